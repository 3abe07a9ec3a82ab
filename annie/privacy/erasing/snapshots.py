"""Erasing what seats and solver runs remember of a case.

Scores follow from a person's details, and could be worked back to them. So a case keeps one
rounded score, that of the place it was given, for every affiliate. Rounds' totals then hold.
"""

from collections.abc import Mapping
from typing import Any

from annie.cases.models import Case
from annie.placements.models import Round, Run, Seat
from annie.privacy.case_numbers import Numbers
from annie.privacy.selectors import rounds_that_held

_GONE = "This was about a case that has since been erased."
_OF_MEMBERS: dict[str, Any] = {"member_scores": {}, "unmet": {}}
_OF_THE_CASE: dict[str, Any] = {"excluded": [], "tied_to": None, "urgent": False, "waiting_days": 0}


def blur_snapshots(cases: list[Case], *, entire_case: bool) -> None:
    """`cases` carry the numbers that they had. Call it once their own rows are erased."""
    ids = [case.pk for case in cases]
    seats = list(Seat.objects.filter(case__in=ids, undecided=False))
    for seat in seats:
        seat.member_scores = None
        if seat.closing_scores is not None:
            seat.closing_scores = _levelled(seat.closing_scores, str(seat.affiliate_id))
    Seat.objects.bulk_update(seats, ["member_scores", "closing_scores"], batch_size=200)
    if entire_case:
        Seat.objects.filter(case__in=ids).update(closing_wishes=None)
        Round.objects.filter(pk__in=rounds_that_held(ids)).update(trade_off=None)

    names = {
        str(pk): now for pk, now in Case.objects.filter(pk__in=ids).values_list("pk", "number")
    }
    numbers = Numbers(case.number for case in cases)
    # Runs are loaded one at a time, because a whole year's run is some megabytes.
    runs = Run.objects.filter(round__in=rounds_that_held(ids))
    for pk in list(runs.values_list("pk", flat=True)):
        run = Run.objects.get(pk=pk)
        if any(case["id"] in names for case in run.problem["cases"]):
            _blur_problem(run, names, entire_case)
            _blur_groups(run, names)
            if entire_case:
                _blur_wishes(run, names)
            _blur_messages(run, names, numbers)
            run.save(update_fields=["problem", "options", "solution", "summary"])


def _levelled(scores: Mapping[str, float], place: str | None) -> dict[str, float]:
    return dict.fromkeys(scores, round(scores.get(place or "", 0.0), 2))


def _blur_problem(run: Run, names: Mapping[str, str], entire_case: bool) -> None:
    for case in run.problem["cases"]:
        if case["id"] in names:
            scores = _levelled(case["scores"], run.solution["placements"].get(case["id"]))
            case.update(_OF_MEMBERS, name=names[case["id"]], scores=scores)
            if entire_case:
                case.update(_OF_THE_CASE)
    if entire_case:
        groups = (
            [pk for pk in each if pk not in names] for each in run.problem["cross_references"]
        )
        run.problem["cross_references"] = [group for group in groups if len(group) > 1]


def _blur_groups(run: Run, names: Mapping[str, str]) -> None:
    """The other members of a group would tell what this family had in common with them."""
    if groups := run.problem.get("groups"):
        for group in groups:
            group["case_ids"] = [pk for pk in group["case_ids"] if pk not in names]
        # The groups' order and totals would each show which of them had lost a case.
        left = (group for group in groups if group["case_ids"])
        run.problem["groups"] = sorted(left, key=lambda group: (group["case_ids"], group["name"]))
        run.solution.pop("groups", None)


def _blur_wishes(run: Run, names: Mapping[str, str]) -> None:
    for pk in names:
        run.problem.get("wishes", {}).pop(pk, None)
        # A case without scores starts at its best wish.
        run.options.get("start", {}).pop(pk, None)
    # Less the wishes that remain, a total would give this family's.
    for total in ("wish_points", "first_choices"):
        run.solution.pop(total, None)


def _blur_messages(run: Run, names: Mapping[str, str], numbers: Numbers) -> None:
    def tells(item: Mapping[str, Any]) -> bool:
        text = f"{item['message']} {item.get('remedy', '')}"
        about = [item.get("case_id"), *item.get("case_ids", ())]
        return any(pk in names for pk in about) or numbers.named_in(text, loosely=True)

    def cleared(messages: list[str]) -> list[str]:
        return [_GONE if numbers.named_in(each, loosely=True) else each for each in messages]

    solution = run.solution
    solution["unplaced"] = {pk: why for pk, why in solution["unplaced"].items() if not tells(why)}
    solution["breaches"] = [breach for breach in solution["breaches"] if not tells(breach)]
    if diagnosis := solution["diagnosis"]:
        diagnosis.update({key: cleared(diagnosis[key]) for key in ("conflicts", "remedies")})
    run.summary["diagnosis"] = cleared(run.summary["diagnosis"])
