"""Opening a round, and changing which cases it holds."""

from collections.abc import Collection

from django.db.models import Q
from django.utils import timezone

from annie.audit.services import Trail, change
from annie.cases.models import Case
from annie.cases.outcome_kinds import chosen_outcome
from annie.common.errors import NotFound, Refused, Stale
from annie.placements.board.board import load_board
from annie.placements.board.state import Patch, Position, seat_key, seat_patch, write_patch
from annie.placements.models import Round, Seat
from annie.placements.rules import RoundRules
from annie.placements.selectors import waiting_cases
from annie.placements.services.board_editor import BoardChange, BoardEditor, edit_board
from annie.placements.services.scoring import refresh_scores, score_seats
from annie.scoring.selectors import active_scorer
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

MOST_CASES = 20_000


def open_round(
    *,
    actor: Actor,
    name: str,
    fiscal_year: int,
    case_ids: Collection[int],
    rules: RoundRules | None = None,
) -> Round:
    rules = rules or RoundRules.usual(actor.agency)
    with change(actor, Permission.WORK_BOARD) as trail:
        rules.validate(actor.agency)
        if not 0 < len(name.strip()) <= 100:
            raise Refused("Give the round a name of up to 100 characters.", field="name")
        if abs(fiscal_year - actor.agency.fiscal_year(timezone.localdate())) > 1:
            raise Refused("Choose last year, this year or next year.", field="fiscal_year")
        joining = _with_cross_references(case_ids)
        round_ = Round.objects.create(
            outcome_key=chosen_outcome().key,
            name=name,
            fiscal_year=fiscal_year,
            first_rules=rules.to_json(),
            created_by=actor.user,
        )
        patch: Patch = {"rules": rules.to_json(), **seat_patch(dict.fromkeys(joining, Position()))}
        if scorer := active_scorer():
            patch["scoring"] = [scorer.pk, 1]
        write_patch(round_, {}, patch)
        score_seats(round_, scorer)
        after = {"board": patch, "fiscal_year": fiscal_year}
        trail.record("round.opened", round_, after=after, cases=joining)
        return round_


def add_cases(*, actor: Actor, round_: Round, case_ids: Collection[int]) -> None:
    with edit_board(actor, round_) as editor:
        patch = seat_patch(dict.fromkeys(_with_cross_references(case_ids), Position()))
        editor.commit("round.cases_added", patch, undoable=False)
        refresh_scores(editor.trail, editor.board.round)


def remove_case(*, actor: Actor, round_: Round, case_id: int, key: str = "") -> BoardChange:
    """Leave a case, and those cross-referenced with it, for a later round."""
    with edit_board(actor, round_, key=key) as editor:
        if editor.already_done:
            return editor.unchanged()
        patch = {seat_key(pk): None for pk in editor.board.group(case_id)}
        return editor.commit("round.cases_removed", patch, undoable=False)


def withdraw_cases(trail: Trail, case_ids: Collection[int]) -> None:
    """A cancelled case leaves even a submitted round, whose supervisor must then look again."""
    seats = Seat.objects.filter(undecided=True, case__in=case_ids)
    for round_ in Round.objects.filter(pk__in=seats.values("round")):
        editor = BoardEditor(trail, load_board(trail.actor, round_))
        patch = {seat_key(pk): None for pk in case_ids if pk in editor.board.positions}
        editor.commit("round.cases_removed", patch, undoable=False)


def _with_cross_references(case_ids: Collection[int]) -> list[int]:
    """These cases, with every waiting case that is cross-referenced with one of them."""
    if not 0 < len(case_ids) <= MOST_CASES:
        raise Refused(f"Choose from 1 to {MOST_CASES:,} cases.", field="cases")
    chosen = Case.objects.filter(pk__in=case_ids)
    if chosen.count() != len(set(case_ids)):
        raise NotFound
    if taken := chosen.exclude(pk__in=waiting_cases()).first():
        why = "already in a round" if taken.status == Case.Status.RECEIVED else taken.status
        raise Stale(f"Case {taken} is {why.replace('_', ' ')}.", field="cases")
    together = waiting_cases().filter(Q(pk__in=chosen) | Q(group__in=chosen.values("group")))
    return list(together.order_by("pk").values_list("pk", flat=True))
