from annie.affiliates.models import Affiliate, Service, SupportDefinition
from annie.audit.descriptions import Message, Ref, audit_message, plain_audit_message, subject
from annie.audit.models import Entry
from annie.audit.names import name_by_field
from annie.tenancy.roles import Permission

_STATUS_VERBS = {"active": "resumed", "paused": "paused", "retired": "retired"}
_FIELD_WORDS = {
    "spellings": "other spellings",
    "single_parents": "support for single parents",
    "large_families": "support for large families",
    "own_values": "the agency's own fields",
    "age_from": "youngest age",
    "age_to": "oldest age",
    "at_least": "lowest number",
    "at_most": "highest number",
    "values": "which values count",
}


name_by_field(Affiliate, "name", link=("cases:affiliate", Permission.VIEW_AFFILIATES))
name_by_field(Service, "name")
name_by_field(SupportDefinition, "name", "the support “{}”")

plain_audit_message("affiliate.added", "Affiliate added", "added the affiliate {}")
plain_audit_message("service.added", "Counted service added", "began to count {}")
plain_audit_message("supportdefinition.added", "Support added", "added {}")


@audit_message("affiliate.changed", "Affiliate changed")
def _affiliate_changed(entry: Entry, case_id: int | None) -> Message:
    if list(entry.after) == ["status"]:
        return Message(_STATUS_VERBS[entry.after["status"]] + " {}", subject(entry))
    if list(entry.after) == ["name"]:
        return Message("renamed {} to {}", entry.before["name"], entry.after["name"])
    return Message("changed {}: {}", subject(entry), _fields(entry))


@audit_message("service.changed", "Counted service changed")
def _service_changed(entry: Entry, case_id: int | None) -> Message:
    if list(entry.after) == ["retired"]:
        pattern = "stopped counting {}" if entry.after["retired"] else "began to count {} again"
        return Message(pattern, subject(entry))
    return Message("changed how {} are counted: {}", subject(entry), _fields(entry))


@audit_message("supportdefinition.changed", "Support changed")
def _support_changed(entry: Entry, case_id: int | None) -> Message:
    if list(entry.after) == ["retired"]:
        pattern = "stopped applying {}" if entry.after["retired"] else "began to apply {} again"
        return Message(pattern, subject(entry))
    return Message("changed {}: {}", subject(entry), _fields(entry))


def _capacity_message(action: str, label: str, verb: str) -> None:
    audit_message(action, label)(lambda entry, case_id: _figure(verb, entry))


_capacity_message("capacity.requested", "Capacity requested", "asked for")
_capacity_message("capacity.rejected", "Capacity rejected", "rejected")
_capacity_message("capacity.withdrawn", "Capacity request withdrawn", "withdrew their request for")


@audit_message("capacity.approved", "Capacity approved")
def _approved(entry: Entry, case_id: int | None) -> Message:
    return _figure("approved", entry, ", their own request" * entry.after["own_request"])


def _figure(verb: str, entry: Entry, tail: str = "") -> Message:
    after, former = entry.after, entry.before["amount"]
    return Message(
        verb + " a capacity of {} {} at {} for fiscal year {}{}" + tail,
        f"{after['amount']:,}",
        Ref("service", after["service"]) if after["service"] else "people",
        subject(entry),
        after["fiscal_year"],
        "" if former is None else f", in place of {former:,}",
    )


def _fields(entry: Entry) -> str:
    return ", ".join(_FIELD_WORDS.get(key, key.replace("_", " ")) for key in entry.after)
