"""Planning records, and saving the plan under the lock."""

from collections.abc import Callable, Collection, Sequence

from annie.audit.services import change
from annie.cases.lookup import find_cases
from annie.cases.models import Case
from annie.cases.services.intake.plan import Plan, make_plan
from annie.cases.services.intake.writing import PlanWriter
from annie.common.batches import batches
from annie.common.errors import Refused, Stale
from annie.records.cases import CaseRecord
from annie.records.own_fields import OwnField
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.scope import agency_scope

_MAX_ERRORS_LISTED = 10


def plan_cases(
    *,
    actor: Actor,
    records: Sequence[CaseRecord],
    columns: Collection[str] | None = None,
    must_be_new: bool = False,
    own_fields: Sequence[OwnField] | None = None,
) -> Plan:
    """What saving would do to each case: its verdict, changes, notes and errors.

    Give `columns`, the keys of those it has, for records from a file. What it lacks or leaves
    empty then wipes nothing, and what it may not do is noted and passed over. Without them each
    record is a deliberate edit of the whole case, in which that is an error. `own_fields` stand
    in for the stored definitions, for an import that will add to them.
    """
    actor.require(Permission.VIEW_CASES)
    with agency_scope(actor.agency):
        return make_plan(records, columns, must_be_new, own_fields)


def save_cases(
    *,
    actor: Actor,
    records: Sequence[CaseRecord],
    columns: Collection[str] | None = None,
    must_be_new: bool = False,
    revision: int | None = None,
) -> list[Case]:
    """Save all the records or none, and return their cases. `revision` is what the user saw."""
    if revision is not None and len(records) != 1:
        raise TypeError("A revision belongs to a single case.")
    with change(actor, Permission.EDIT_CASES) as trail:
        plan = make_plan(records, columns, must_be_new)
        if revision is not None and revision != getattr(plan.cases[0].case, "revision", None):
            raise Stale("Someone else has just changed this case. Reload it and try again.")
        _refuse_errors(plan)
        PlanWriter(plan, actor.agency).write(trail)
        found = find_cases([each.number for each in plan.cases])
        ids = [found[each.number].id for each in plan.cases]
        cases = {
            case.pk: case for batch in batches(ids) for case in Case.objects.filter(pk__in=batch)
        }
        return [cases[pk] for pk in ids]


def prepare_saving(*, actor: Actor, plan: Plan) -> Callable[[], None]:
    """`save_cases` in two steps, so that a large batch holds the lock only while it is written.

    What it returns saves the plan, or raises `Stale` if one of its cases has changed since.
    """
    _refuse_errors(plan)
    writer = PlanWriter(plan, actor.agency)

    def save() -> None:
        with change(actor, Permission.EDIT_CASES) as trail:
            if not plan.is_current():
                raise Stale("Some of these cases have just changed. Check them again.")
            writer.write(trail)

    return save


def _refuse_errors(plan: Plan) -> None:
    errors = [(each.number, error) for each in plan.cases for error in each.errors]
    if not errors:
        return
    several = len(plan.cases) > 1
    messages = [
        f"{f'Case {number}: ' * several}{error.message} {error.remedy}".strip()
        for number, error in errors[:_MAX_ERRORS_LISTED]
    ]
    if len(errors) > _MAX_ERRORS_LISTED:
        messages.append(f"There are {len(errors) - _MAX_ERRORS_LISTED:,} more errors.")
    raise Refused(" ".join(messages), field=errors[0][1].field if len(errors) == 1 else None)
