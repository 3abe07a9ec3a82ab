from collections.abc import Callable, Mapping
from typing import Any

from annie.affiliates.models import Affiliate
from annie.affiliates.services.saving import require_valid, save_changes
from annie.audit.services import change
from annie.common.errors import Refused, Stale
from annie.fields.selectors import own_fields
from annie.records.own_fields import Holder, laid_over, value_faults
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.vocabulary.conditions import condition_name
from annie.vocabulary.countries import country_code
from annie.vocabulary.languages import language_name

PERSONAL_FIELDS = ("contact_name", "contact_email", "contact_phone")
FIELDS = (
    "name",
    "spellings",
    "status",
    "languages",
    "nationalities",
    "medical_needs",
    "single_parents",
    "large_families",
    "city",
    "region",
    *PERSONAL_FIELDS,
    "own_values",  # A key that is left out keeps its value, and None clears one.
)


def save_affiliate(
    *, actor: Actor, affiliate: Affiliate | None = None, revision: int | None = None, **values: Any
) -> Affiliate:
    """Add an affiliate or change some of its `FIELDS`. `revision` is the one the user saw."""
    if unknown := set(values) - set(FIELDS):
        raise TypeError(f"Not fields of an affiliate: {sorted(unknown)}")
    with change(actor, Permission.EDIT_AFFILIATES, affiliate) as trail:
        row = Affiliate.objects.get(pk=affiliate.pk) if affiliate else Affiliate()
        if affiliate and revision not in (None, row.revision):
            raise Stale("Someone else has just changed this affiliate. Reload it and try again.")
        values = values_to_store(row, values)
        # A field of text may name somebody, and nothing can be erased from the trail.
        save_changes(trail, row, values, _check, personal=(*PERSONAL_FIELDS, "own_values"))
        return row


def values_to_store(row: Affiliate, given: Mapping[str, Any]) -> dict[str, Any]:
    values = {key: _normalised(key, value) for key, value in given.items()}
    if "own_values" in values:
        values["own_values"] = _own_values(row, values["own_values"])
    return values


def _own_values(row: Affiliate, given: Mapping[str, Any]) -> dict[str, Any]:
    values, fields = laid_over(row.own_values, given), own_fields(with_retired=True)
    for name, fault in value_faults(fields, Holder.AFFILIATE, row.own_values, values):
        raise Refused(f"{fault[0].upper()}{fault[1:]}.", field=name)
    return values


def _normalised(field: str, value: Any) -> Any:
    """Supports are spelled as cases spell them, or no need would meet its support."""
    spellers: dict[str, Callable[[str], str]] = {
        "spellings": str,
        "languages": language_name,
        "nationalities": _nationality,
        "medical_needs": condition_name,
    }
    if field == "name":
        return " ".join(value.split())
    if field not in spellers or value is None:
        return [] if field == "spellings" else value
    if isinstance(value, str) or not all(isinstance(each, str) for each in value):
        raise Refused("Give a list of names.", field=field)
    names = (" ".join(each.split()) for each in value)
    return list(dict.fromkeys(spellers[field](name) for name in names if name))


def _nationality(text: str) -> str:
    if code := country_code(text):
        return code
    raise Refused(
        f"Annie cannot tell which country “{text}” is. Give its full name.", field="nationalities"
    )


def _check(affiliate: Affiliate) -> None:
    """No two affiliates may share a name or spelling, or a file could mean either."""
    if not affiliate.name.strip():
        raise Refused("An affiliate needs a name.", field="name")
    others = Affiliate.objects.exclude(pk=affiliate.pk).values_list("name", "spellings")
    taken = {_folded(each): name for name, spellings in others for each in (name, *spellings)}
    for field, names in (("name", [affiliate.name]), ("spellings", affiliate.spellings)):
        for name in names:
            if owner := taken.get(_folded(name)):
                raise Refused(f"“{name}” already stands for {owner}.", field=field)
    require_valid(affiliate)


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())
