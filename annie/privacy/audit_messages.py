from annie.audit.descriptions import Message, audit_message, plain_audit_message, subject
from annie.audit.models import Entry
from annie.audit.verification import NOTES_ERASED
from annie.common.formatting import counted

plain_audit_message("case.exported", "Case exported in full", "exported all that is held about {}")
plain_audit_message("account.erased", "Former member erased", "erased the name and address of {}")
plain_audit_message("archive.made", "Agency exported", "made an archive of the whole agency")
plain_audit_message(
    "archive.downloaded", "Archive downloaded", "downloaded the whole agency's archive"
)
plain_audit_message("archive.expired", "Archive expired", "deleted the agency's expired archive")


@audit_message("cases.erased", "Cases erased")
def _cases(entry: Entry, case_id: int | None) -> Message:
    count, years = entry.after["count"], entry.after["years"]
    which = "this case" if case_id else subject(entry) if count == 1 else counted(count, "case")
    why = f", as the agency keeps cases for {counted(years, 'year')}" if years else ""
    return Message("erased {}{}", which, why)


@audit_message("member.erased", "Member of a case erased")
def _member(entry: Entry, case_id: int | None) -> Message:
    which = "this case" if case_id else subject(entry)
    return Message("erased member {} of {}", entry.after["seq"], which)


@audit_message("names.erased", "All names erased")
def _names(entry: Entry, case_id: int | None) -> Message:
    people = counted(entry.after["count"], "person,people")
    return Message("erased the names and contact details of {}", people)


@audit_message(NOTES_ERASED, "Notes erased")
def _notes(entry: Entry, case_id: int | None) -> Message:
    return Message("erased {} from the trail", counted(len(entry.after["entries"]), "note"))


@audit_message("retention.set", "Retention changed")
def _retention(entry: Entry, case_id: int | None) -> Message:
    if years := entry.after["years"]:
        return Message("set cases to be erased after {}", counted(years, "year"))
    return Message("turned off the erasing of old cases")
