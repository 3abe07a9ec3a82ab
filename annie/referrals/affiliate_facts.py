"""What an affiliate's staff may see of their affiliate and propose to change, also in words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from annie.affiliates.models import Affiliate, CapacityApproval, SupportDefinition
from annie.affiliates.selectors import approved_capacity, counted_services
from annie.cases.selectors import this_fiscal_year
from annie.fields.models import FieldDefinition
from annie.records.field_types import yes_no
from annie.records.own_fields import FieldType, OwnField
from annie.referrals.proposal_models import Proposal
from annie.vocabulary.countries import country_name

SUPPORT_LABELS = {
    "languages": "Languages",
    "nationalities": "Nationalities",
    "medical_needs": "Medical needs",
    "single_parents": "Single parents",
    "large_families": "Large families",
}


@dataclass(frozen=True)
class Difference:
    label: str
    before: str
    after: str
    now: str
    summary: str  # For a list, it names what would be added and removed.
    outdated: bool  # The agency has since set this fact to something else.


def offer_fields() -> list[OwnField]:
    """The agency's fields that hold an offer of a support. Staff see none of its others."""
    in_use = SupportDefinition.objects.filter(retired=False).values("offered_in")
    rows = FieldDefinition.objects.filter(pk__in=in_use, retired=False).order_by("pk")
    return [row.as_field() for row in rows]


def facts_of(affiliate: Affiliate, offers: Sequence[OwnField]) -> dict[str, Any]:
    built_in = {name: getattr(affiliate, name) for name in ("status", *SUPPORT_LABELS)}
    return built_in | {field.name: affiliate.own_values.get(field.key) for field in offers}


def as_values(facts: Mapping[str, Any], offers: Sequence[OwnField]) -> dict[str, Any]:
    """Turn facts into the arguments of `save_affiliate`."""
    values = dict(facts)
    own = {field.key: values.pop(field.name) for field in offers if field.name in values}
    return {**values, "own_values": own}


def supports_in_words(affiliate: Affiliate, offers: Sequence[OwnField]) -> list[tuple[str, str]]:
    facts = facts_of(affiliate, offers)
    return [(label, _words(name, facts[name], offers)) for name, label in _labels(offers).items()]


def approved_figures(affiliate: Affiliate) -> list[CapacityApproval]:
    """This fiscal year's and the next one's, as unsaved rows."""
    year, services = this_fiscal_year(), counted_services()
    approved = {each: approved_capacity(each) for each in (year, year + 1)}
    return [
        CapacityApproval(fiscal_year=each, amount=amount, service=service if service.pk else None)
        for each, figures in approved.items()
        for service in services
        if (amount := figures.get((affiliate.pk, service.key))) is not None
    ]


def differences(proposal: Proposal, offers: Sequence[OwnField]) -> list[Difference]:
    """An offer of a support that the agency has since retired is left out."""
    facts, found = facts_of(proposal.affiliate, offers), []
    for name, label in {"status": "New cases", **_labels(offers)}.items():
        if name in proposal.after:
            values = before, after, now = proposal.before[name], proposal.after[name], facts[name]
            was, asked, held = (_words(name, value, offers) for value in values)
            summary = _list_change(name, before, after) if name in SUPPORT_LABELS else ""
            outdated = not same(now, before) and not same(now, after)
            found.append(Difference(label, was, asked, held, summary, outdated))
    return found


def same(one: Any, other: Any) -> bool:
    if isinstance(one, list) and isinstance(other, list):
        return set(one) == set(other)
    return bool(one == other)


def _labels(offers: Sequence[OwnField]) -> dict[str, str]:
    return SUPPORT_LABELS | {field.name: field.label for field in offers}


def _words(name: str, value: Any, offers: Sequence[OwnField]) -> str:
    if field := next((each for each in offers if each.name == name), None):
        blank = "No limit" if field.type == FieldType.NUMBER else "Not offered"
        return field.display(value) or blank
    if name == "status":
        return "Taken" if value == Affiliate.Status.ACTIVE else Affiliate.Status(value).label
    if isinstance(value, bool):
        return yes_no(value)
    if value is None:
        return "Any"
    names = map(country_name, value) if name == "nationalities" else value
    return ", ".join(sorted(names)) or "None"


def _list_change(name: str, before: Any, after: Any) -> str:
    if not (isinstance(before, list) and isinstance(after, list)):
        return ""
    parts = {"Adds": set(after) - set(before), "Removes": set(before) - set(after)}
    return " ".join(f"{verb} {_words(name, each, ())}." for verb, each in parts.items() if each)
