"""Moving a placed case to another affiliate before it arrives."""

from collections.abc import Collection

from annie.affiliates.models import Affiliate
from annie.audit.services import change
from annie.cases.fit import Prospects
from annie.cases.models import Case
from annie.cases.selectors import relatives_of, year_to_spend
from annie.cases.services import steps
from annie.tenancy.actor import Actor
from annie.tenancy.errors import Refused, Stale
from annie.tenancy.roles import Permission


def moving_with(case: Case) -> list[Case]:
    """The case, and those cross-referenced with it that are placed at the same affiliate."""
    beside = [
        relative
        for relative in relatives_of(case)
        if relative.status == Case.Status.PLACED and relative.affiliate_id == case.affiliate_id
    ]
    return [case, *beside]


def transfer_case(
    *,
    actor: Actor,
    case: Case,
    to: Affiliate,
    note: str,
    accepted: Collection[str] = (),
    revision: int | None = None,
) -> list[Case]:
    """Returns the cases moved. `accepted` are the messages of the obstacles a supervisor accepts.

    They are matched word for word, so an obstacle that has grown since must be accepted anew.
    """
    with change(
        actor, Permission.APPROVE_ROUNDS if accepted else Permission.EDIT_CASES, case, to
    ) as trail:
        case = steps.current(case, revision)
        require_transferable(case)
        if to.pk == case.affiliate_id:
            raise Refused(f"Case {case} is already at {to}.", field="to")
        cases, year = moving_with(case), year_to_spend(case)
        obstacles = Prospects(cases, year).at(to.pk, cases).obstacles
        if bars := [each.message for each in obstacles if each.absolute]:
            raise Refused(" ".join(bars), field="to")
        if standing := [each.message for each in obstacles if each.message not in accepted]:
            raise Refused(f"A supervisor must accept this: {' '.join(standing)}", field="accepted")
        steps.require_note(note, "Say why the case is transferred.")
        steps.revise(cases, affiliate=to, fiscal_year=year)
        steps.record(
            trail,
            "cases.transferred",
            cases,
            note=note,
            before={"affiliate": case.affiliate_id, "fiscal_year": case.fiscal_year},
            affiliate=to.pk,
            fiscal_year=year,
            accepted=sorted({each.kind for each in obstacles}),
        )
        return cases


def require_transferable(case: Case) -> None:
    if case.status != Case.Status.PLACED:
        raise Stale("Only a case that is placed and has not arrived can be transferred.")
