from annie.affiliates.models import Affiliate, Service
from annie.audit.models import Entry
from annie.audit.sentences import Name, Ref, Say, namer, plain_wording, subject, wording
from annie.tenancy.actor import Actor
from annie.tenancy.pages import agency_url
from annie.tenancy.roles import Permission

_STATUS_VERBS = {"active": "resumed", "paused": "paused", "retired": "retired"}
_FIELD_WORDS = {
    "spellings": "other spellings",
    "single_parents": "support for single parents",
    "large_families": "support for large families",
    "age_from": "youngest age",
    "age_to": "oldest age",
}


@namer("affiliate")
def _affiliates(actor: Actor, ids: set[int]) -> dict[int, Name]:
    names = Affiliate.objects.filter(pk__in=ids).values_list("pk", "name")
    linked = actor.can(Permission.VIEW_AFFILIATES)
    return {
        pk: Name(name, agency_url("cases:affiliate", pk) if linked else "") for pk, name in names
    }


@namer("service")
def _services(actor: Actor, ids: set[int]) -> dict[int, Name]:
    names = Service.objects.filter(pk__in=ids).values_list("pk", "name")
    return {pk: Name(name) for pk, name in names}


plain_wording("affiliate.added", "Affiliate added", "added the affiliate {}")
plain_wording("service.added", "Counted service added", "began to count {}")


@wording("affiliate.changed", "Affiliate changed")
def _affiliate_changed(entry: Entry, case_id: int | None) -> Say:
    if list(entry.after) == ["status"]:
        return Say(_STATUS_VERBS[entry.after["status"]] + " {}", subject(entry))
    if list(entry.after) == ["name"]:
        return Say("renamed {} to {}", entry.before["name"], entry.after["name"])
    return Say("changed {}: {}", subject(entry), _fields(entry))


@wording("service.changed", "Counted service changed")
def _service_changed(entry: Entry, case_id: int | None) -> Say:
    if list(entry.after) == ["retired"]:
        pattern = "stopped counting {}" if entry.after["retired"] else "began to count {} again"
        return Say(pattern, subject(entry))
    return Say("changed how {} are counted: {}", subject(entry), _fields(entry))


@wording("capacity.requested", "Capacity requested")
def _requested(entry: Entry, case_id: int | None) -> Say:
    return _figure("asked for", entry)


@wording("capacity.approved", "Capacity approved")
def _approved(entry: Entry, case_id: int | None) -> Say:
    return _figure("approved", entry, ", their own request" * entry.after["own_request"])


@wording("capacity.rejected", "Capacity rejected")
def _rejected(entry: Entry, case_id: int | None) -> Say:
    return _figure("rejected", entry)


@wording("capacity.withdrawn", "Capacity request withdrawn")
def _withdrawn(entry: Entry, case_id: int | None) -> Say:
    return _figure("withdrew their request for", entry)


def _figure(verb: str, entry: Entry, tail: str = "") -> Say:
    after, former = entry.after, entry.before["amount"]
    return Say(
        verb + " a capacity of {} {} at {} for fiscal year {}{}" + tail,
        f"{after['amount']:,}",
        Ref("service", after["service"]) if after["service"] else "people",
        subject(entry),
        after["fiscal_year"],
        "" if former is None else f", in place of {former:,}",
    )


def _fields(entry: Entry) -> str:
    return ", ".join(_FIELD_WORDS.get(key, key.replace("_", " ")) for key in entry.after)
