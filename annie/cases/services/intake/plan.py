"""What a batch of records would do, worked out without writing or locking anything."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.cases.conversion import records_of
from annie.cases.lookup import Found, find_cases
from annie.cases.models import Case
from annie.cases.services.intake.case_plan import CasePlan, PlanContext
from annie.cases.services.intake.checks import Remark
from annie.common.batches import batches
from annie.fields.selectors import own_fields
from annie.records.cases import CaseRecord
from annie.records.own_fields import OwnField
from annie.tenancy.models import Agency
from annie.tenancy.scope import current_agency


@dataclass(frozen=True)
class Plan:
    """`cases` are in the order of the records. The rest is what the plan rests on."""

    cases: list[CasePlan]
    agency_id: int
    numbers: Collection[str]
    found: Mapping[str, Found]
    affiliates: Mapping[str, int]

    def is_current(self) -> bool:
        return (self.agency_id, self.found, self.affiliates) == (
            current_agency().pk,
            find_cases(self.numbers),
            _affiliates(),
        )


def make_plan(
    records: Sequence[CaseRecord],
    columns: Collection[str] | None,
    must_be_new: bool,
    fields: Sequence[OwnField] | None = None,
) -> Plan:
    numbers = {number for each in records for number in (each.number, *each.cross_references)}
    found, affiliates = find_cases(numbers), _affiliates()
    cases: dict[int, Case] = {}
    stored: dict[int, CaseRecord] = {}
    for batch in batches({each.id for each in found.values()}):
        cases.update((case.pk, case) for case in Case.objects.filter(pk__in=batch))
        stored.update(records_of(Case.objects.filter(pk__in=batch), names=True))
    erased = {number for number, each in found.items() if cases[each.id].erased_at}
    context = PlanContext(
        columns=columns,
        affiliates=affiliates,
        names={pk: name for name, pk in affiliates.items()},
        numbers={
            number.casefold(): number
            for number in (
                *(each.number for each in records if each.number not in erased),
                *(case.number for case in cases.values() if not case.erased_at),
            )
        },
        today=timezone.localdate(),
        keeps_names=Agency.objects.get(pk=current_agency().pk).keeps_names,
        own_fields=own_fields(with_retired=True) if fields is None else fields,
    )
    repeats = Counter(record.number.casefold() for record in records)
    plans = []
    for record in records:
        pk = found[record.number].id if record.number in found else 0
        if must_be_new and record.number in erased and record.number != cases[pk].number:
            pk = 0  # Someone has chosen to add the erased family again.
        plan = CasePlan(record, cases.get(pk), stored.get(pk), context)
        if repeats[record.number.casefold()] > 1:
            plan.errors.append(Remark("number", "It is given more than once.", "Keep one."))
        if must_be_new and plan.case:
            plan.errors[:] = [Remark("number", f"There is already a case {plan.number}.")]
        plans.append(plan)
    return Plan(plans, current_agency().pk, numbers, found, affiliates)


def _affiliates() -> dict[str, int]:
    return dict(Affiliate.objects.values_list("name", "pk"))
