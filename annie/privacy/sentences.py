from annie.audit.models import Entry
from annie.audit.sentences import Say, plain_wording, subject, wording
from annie.audit.verification import NOTES_ERASED
from annie.ui.templatetags.ui import counted

plain_wording("case.exported", "Case exported in full", "exported all that is held about {}")
plain_wording("account.erased", "Former member erased", "erased the name and address of {}")
plain_wording("archive.made", "Agency exported", "made an archive of the whole agency")
plain_wording("archive.downloaded", "Archive downloaded", "downloaded the whole agency's archive")
plain_wording("archive.expired", "Archive expired", "deleted the agency's expired archive")


@wording("cases.erased", "Cases erased")
def _cases(entry: Entry, case_id: int | None) -> Say:
    count, years = entry.after["count"], entry.after["years"]
    which = "this case" if case_id else subject(entry) if count == 1 else counted(count, "case")
    why = f", as the agency keeps cases for {counted(years, 'year')}" if years else ""
    return Say("erased {}{}", which, why)


@wording("member.erased", "Member of a case erased")
def _member(entry: Entry, case_id: int | None) -> Say:
    which = "this case" if case_id else subject(entry)
    return Say("erased member {} of {}", entry.after["seq"], which)


@wording(NOTES_ERASED, "Notes erased")
def _notes(entry: Entry, case_id: int | None) -> Say:
    return Say("erased {} from the trail", counted(len(entry.after["entries"]), "note"))


@wording("retention.set", "Retention changed")
def _retention(entry: Entry, case_id: int | None) -> Say:
    if years := entry.after["years"]:
        return Say("set cases to be erased after {}", counted(years, "year"))
    return Say("turned off the erasing of old cases")
