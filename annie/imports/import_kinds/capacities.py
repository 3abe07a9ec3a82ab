from collections.abc import Mapping
from functools import partial

from annie.affiliates.models import PEOPLE, Affiliate, CapacityApproval, Service
from annie.affiliates.selectors import approved_capacity
from annie.affiliates.services.capacity import Figure, request_capacity
from annie.cases.services.intake import Verdict
from annie.common.limits import FISCAL_YEARS
from annie.files.layouts import CAPACITIES, CapacityRecord, Reading
from annie.files.tables import Fault
from annie.imports.field_labels import format_change
from annie.imports.kinds import Assessment, Item, import_kind
from annie.tenancy.actor import Actor


@import_kind(
    CAPACITIES,
    nouns="capacity,capacities",
    order=20,
    then=("See the requests", "affiliates:requests"),
    caution="Imported figures are requests. They bind only once a supervisor has approved them.",
)
def assess(actor: Actor, reading: Reading[CapacityRecord]) -> Assessment:
    affiliates = {affiliate.name: affiliate for affiliate in Affiliate.objects.all()}
    services = {service.name: service for service in Service.objects.all()}
    years = {record.fiscal_year for record in reading.records}
    current = _current_figures(years)
    items, figures, errors = [], [], []
    for entry in reading.entries:
        record, row = entry.record, entry.rows[0]
        label = f"{record.affiliate}, fiscal year {record.fiscal_year}"
        if record.fiscal_year not in FISCAL_YEARS:
            message, remedy = "This is not a fiscal year.", "Write the year in which it ends."
            value = str(record.fiscal_year)
            errors.append(
                Fault(row=row, column="Fiscal Year", value=value, message=message, remedy=remedy)
            )
            items.append(Item(Verdict.WRONG, row, label))
            continue
        affiliate = affiliates[record.affiliate]
        details, known = [], False
        for name, amount in {PEOPLE: record.people, **record.services}.items():
            service = services.get(name)
            key = service.key if service else PEOPLE
            before, state = current.get((record.fiscal_year, affiliate.pk, key), (None, ""))
            known = known or before is not None
            if amount != before:
                was = "no figure" if before is None else f"{before:,} {state}"
                details.append(format_change(name, was, f"{amount:,}"))
                justification = record.reference, record.reason
                figures.append(
                    Figure(affiliate, record.fiscal_year, amount, service, *justification)
                )
        verdict = Verdict.NEW if not known else Verdict.CHANGED if details else Verdict.UNCHANGED
        items.append(Item(verdict, row, label, details))
    notes = []
    if years and "fiscal_year" not in reading.columns:
        message = f"The file names no fiscal year, so its figures are for {max(years)}."
        notes.append(Fault(message=message, remedy="For another year, add a Fiscal Year column."))
    save = partial(request_capacity, actor=actor, figures=figures)
    return Assessment(items=items, errors=errors, notes=notes, save=save)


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
