from collections.abc import Mapping, Sequence
from typing import Any

from annie.affiliates.models import PEOPLE, Affiliate, CapacityApproval, Service
from annie.affiliates.selectors import approved_capacity
from annie.affiliates.services.capacity import Figure, request_capacity
from annie.cases.services.intake import Verdict
from annie.common.limits import FISCAL_YEARS
from annie.files.layouts import CAPACITIES, CapacityRecord, Reading
from annie.files.layouts.capacity_columns import YEARLY
from annie.files.tables import Fault
from annie.imports.field_labels import format_change
from annie.imports.kinds import Assessment, Item, import_kind
from annie.tenancy.actor import Actor


@import_kind(
    CAPACITIES,
    nouns="capacity,capacities",
    order=20,
    then=("See the requests", "affiliates:requests"),
    caution="Imported figures are requests. They bind only once they are approved.",
)
def assess(actor: Actor, reading: Reading[CapacityRecord]) -> Assessment:
    requests = CapacityRequests(reading, reading.records)
    items = []
    for entry in reading.entries:
        record, row = entry.record, entry.rows[0]
        verdict, details = requests.add(record, row)
        label = f"{record.affiliate}, fiscal year {record.fiscal_year}"
        items.append(Item(verdict, row, label, details))
    return Assessment(
        items=items, errors=requests.errors, notes=requests.notes, save=lambda: requests.save(actor)
    )


class CapacityRequests:
    """Collects the figures of a file that differ from those which bind or wait."""

    def __init__(self, reading: Reading[Any], records: Sequence[CapacityRecord]) -> None:
        self._ids = dict(Affiliate.objects.values_list("name", "pk"))
        self._services = {service.name: service for service in Service.objects.all()}
        years = {record.fiscal_year for record in records}
        self._current = _current_figures(years)
        self._wanted: list[tuple[CapacityRecord, int, Service | None]] = []
        self.errors: list[Fault] = []
        self.notes: list[Fault] = []
        if years and not any(key.startswith((YEARLY, "fiscal_year")) for key in reading.columns):
            message = f"The file names no fiscal year, so its figures are for {max(years)}."
            remedy = "For another year, add a Fiscal Year column."
            self.notes.append(Fault(message=message, remedy=remedy))

    def add(self, record: CapacityRecord, row: int) -> tuple[Verdict, list[str]]:
        """Take one affiliate's figures for one year, and say what they would change."""
        year = record.fiscal_year
        if year not in FISCAL_YEARS:
            message, remedy = "This is not a fiscal year.", "Write the year in which it ends."
            self.errors.append(
                Fault(
                    row=row, column="Fiscal Year", value=str(year), message=message, remedy=remedy
                )
            )
            return Verdict.WRONG, []
        details, known = [], False
        for name, amount in {PEOPLE: record.people, **record.services}.items():
            if amount is None:
                continue
            service = self._services.get(name)
            key = year, self._ids.get(record.affiliate, 0), service.key if service else PEOPLE
            before, state = self._current.get(key, (None, ""))
            known = known or before is not None
            if amount != before:
                was = "no figure" if before is None else f"{before:,} {state}"
                details.append(format_change(name, was, f"{amount:,}"))
                self._wanted.append((record, amount, service))
        verdict = Verdict.NEW if not known else Verdict.CHANGED if details else Verdict.UNCHANGED
        return verdict, details

    def save(self, actor: Actor) -> None:
        """Request the figures. Their affiliates must have been saved by now."""
        affiliates = {affiliate.name: affiliate for affiliate in Affiliate.objects.all()}
        figures = [
            Figure(affiliates[r.affiliate], r.fiscal_year, amount, service, r.reference, r.reason)
            for r, amount, service in self._wanted
        ]
        if figures:
            request_capacity(actor=actor, figures=figures)


def _current_figures(years: set[int]) -> Mapping[tuple[int, int, str], tuple[int, str]]:
    """Return the requested figure, or else the approved one, by year, affiliate and service."""
    waiting = CapacityApproval.objects.filter(state=CapacityApproval.State.REQUESTED)
    return {
        (year, *key): (amount, "approved")
        for year in years
        for key, amount in approved_capacity(year).items()
    } | {
        (each.fiscal_year, each.affiliate_id, each.service_key): (each.amount, "requested")
        for each in waiting
    }
