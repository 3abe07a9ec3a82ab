"""The sentences that open "Why here?", for any seat on any board."""

from dataclasses import dataclass

from annie.cases.models import Exclusion
from annie.placements.board.board import Board
from annie.placements.board.wishes import usable_ranks
from annie.placements.reasons.recommendation import Recommendation, recommendation_of
from annie.placements.selectors import standing_overrides
from annie.records.rules import SOME_NEEDS
from annie.ui.bidi import isolated_text
from matching import ReasonKind, WhyNot
from matching.wording import listed

_WITHOUT_WISHES = (ReasonKind.TIE, ReasonKind.CROSS_REFERENCE)
_NO_WISH_POSSIBLE = "None of the affiliates that the family asked for could take it."


@dataclass(frozen=True)
class WhyHere:
    sentences: tuple[str, ...]
    by_person: bool = False
    changed_since: bool = False  # The sentences describe the round as Annie optimised it.
    kind: ReasonKind | None = None
    alternative: int | None = None
    why_not: WhyNot | None = None


def why_here(board: Board, case_id: int) -> WhyHere | None:
    """None for an unplaced case. Unless the board is personal, it tells no need and no wish."""
    position = board.position(case_id)
    if position.affiliate is None:
        return None
    case, here = board.facts.cases[case_id], isolated_text(board.place_name(position.affiliate))
    if position.is_override:
        return WhyHere(_chosen_by_a_person(board, case_id, here), by_person=True)
    found = recommendation_of(board.round, case, position.affiliate)
    if found is None:
        return WhyHere((f"Annie recommended {here}. What it went by is no longer on record.",))

    reason, changed = found.reason, _changed_since(board, found)
    # Every reason tells something of a wish, if only that the family had none.
    free = reason.kind not in _WITHOUT_WISHES
    if free and found.run.summary.get("with_wishes") and not board.personal:
        sentences = (
            f"Annie recommended {here} after weighing all the round's families together.",
            "Their wishes had a part, so only officers and supervisors can see the reasons.",
        )
        return WhyHere(sentences, changed_since=changed)

    first, *rest = reason.sentences
    if board.personal:
        stated = board.wishes.get(case_id, {})
        usable = usable_ranks(found.problem, case_id, stated)
        if usable != dict(found.problem.wishes.get(reason.case_id, {})):
            changed = True
        elif free and stated and not usable:
            return WhyHere((first, _NO_WISH_POSSIBLE), False, changed, reason.kind)
    if reason.kind is ReasonKind.TIE and case.group and not case.tied_to_id:
        first = f"The family must settle with a cross-referenced case that was already at {here}."
    if reason.why_not is WhyNot.UNSUPPORTED:
        rest = [each.replace(SOME_NEEDS, _needs(board, found)) for each in rest]
    alternative = int(reason.alternative_id) if reason.alternative_id else None
    cause = board.facts.caseload.exclusions.get(case_id, {}).get(alternative or 0)
    if reason.why_not is WhyNot.EXCLUDED and cause == Exclusion.Cause.DECLINED:
        other = isolated_text(board.place_name(alternative))
        rest = [f"The best alternative, {other}, had declined this family."]
    return WhyHere((first, *rest), False, changed, reason.kind, alternative, reason.why_not)


def _chosen_by_a_person(board: Board, case_id: int, here: str) -> tuple[str, ...]:
    position = board.positions[case_id]
    if not position.advised:
        first = f"A person chose {here} before Annie had made a recommendation."
    elif position.recommended:
        other = isolated_text(board.place_name(position.recommended))
        first = f"A person chose {here}, where Annie had recommended {other}."
    else:
        first = f"A person chose {here}, where Annie had found no place for this family."
    override = standing_overrides(board.round).filter(case=case_id).first()
    if override and override.reason:
        return first, f"The reason that was given is “{override.reason}”."
    return (first,)


def _needs(board: Board, found: Recommendation) -> str:
    """A stored run names no need. The board's needs are the run's only while nothing changes."""
    if not (board.personal and _is_current(board, found)):
        return SOME_NEEDS
    group, place = board.problem.group(found.reason.case_id), str(found.reason.alternative_id)
    return listed(dict.fromkeys(name for case in group for name in case.unmet.get(place, ())))


def _is_current(board: Board, found: Recommendation) -> bool:
    return found.run.basis == board.basis


def _changed_since(board: Board, found: Recommendation) -> bool:
    # Approval itself changes a round's cases, so a decided round is judged by its placements.
    undecided = board.round.closing_room is None
    moved = found.run.summary["placements"] != board.placements
    return moved or (undecided and not _is_current(board, found))
