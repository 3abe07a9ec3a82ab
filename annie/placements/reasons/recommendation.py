"""Why Annie recommended a place, judged on the run that did so.

A board moves on, and so do its cases and capacity. Only the stored run shows what Annie knew.
"""

from dataclasses import dataclass, replace
from itertools import chain

from django.db.models import Q

import matching
from annie.affiliates.models import PEOPLE, Affiliate
from annie.cases.models import Case
from annie.placements.models import Round, Run
from annie.ui.bidi import isolated_text
from matching import WhyNot

# These rest on other cases' scores and wishes, which erasure blurs in a stored run.
_ABOUT_OTHERS = {
    WhyNot.FULL_TO_PLACE_ALL,
    WhyNot.FULL_FOR_SCORES,
    WhyNot.FULL_FOR_WISHES,
    WhyNot.FULL_FOR_GROUP,
    WhyNot.FULL_FOR_YEAR,
}
_NO_ROOM = {*_ABOUT_OTHERS, WhyNot.FULL, WhyNot.FULL_OF_FIXED, WhyNot.NO_PLACES}


@dataclass(frozen=True)
class Recommendation:
    run: Run
    problem: matching.Problem
    reason: matching.Reason


def recommendation_of(round_: Round, case: Case, affiliate_id: int) -> Recommendation | None:
    """None if no run chose that place freely, or if erasure has blurred what it knew."""
    run = _run_that_chose(round_, str(case.pk), str(affiliate_id))
    if run is None:
        return None
    problem = _problem(run)
    in_run = Case.objects.filter(pk__in=[int(each.id) for each in problem.cases])
    erased = in_run.filter(~Q(erased_at=None) | ~Q(erased_members={}))
    blurred = {str(pk) for pk in erased.values_list("pk", flat=True)}
    if any(each.id in blurred for each in problem.group(str(case.pk))):
        return None
    [reason] = matching.explain_placed(
        problem, run.summary["placements"], [str(case.pk)], chance_of=round_.outcome.chance_of
    ).values()
    if reason.why_not in _NO_ROOM and _paced(run, problem, reason):
        words = "could take no more without getting ahead of an even pace for the year"
        reason = _full(problem, reason, words)
    elif reason.why_not in _ABOUT_OTHERS and any(each.id in blurred for each in problem.cases):
        reason = _full(problem, reason, "had too little room left")
    return Recommendation(run, problem, reason)


def _run_that_chose(round_: Round, case_id: str, place: str) -> Run | None:
    """The board's own run comes first, since an undo can leave later ones behind."""
    runs = Run.objects.filter(round=round_).only("summary").order_by("-pk")
    in_force = (
        run for pk in (round_.run_id, round_.baseline_id) for run in runs.filter(pk=pk or 0)
    )
    for run in chain(in_force, runs.filter(pk__lt=round_.run_id or 0).iterator()):
        placements = run.summary["placements"] or {}
        if placements.get(case_id) == place and case_id not in run.summary["locks"]:
            return run
    return None


def _problem(run: Run) -> matching.Problem:
    """The run's problem, with the names that affiliates have today."""
    names = dict(Affiliate.objects.values_list("pk", "name"))
    affiliates = [
        {**each, "name": isolated_text(names[int(each["id"])])}
        for each in run.problem["affiliates"]
    ]
    return matching.Problem.from_dict({**run.problem, "affiliates": affiliates})


def _paced(run: Run, problem: matching.Problem, reason: matching.Reason) -> bool:
    """Whether it was pacing's limit that the case would have passed at its alternative."""
    place = str(reason.alternative_id)
    limit = (run.summary["plan"] or {}).get("limits", {}).get(place)
    if limit is None or problem.affiliate(place).upper.get(PEOPLE) != limit:
        return False
    there = [case for case in problem.cases if run.summary["placements"][case.id] == place]
    return bool(sum(case.size for case in (*there, *problem.group(reason.case_id))) > limit)


def _full(problem: matching.Problem, reason: matching.Reason, words: str) -> matching.Reason:
    name = problem.affiliate(str(reason.alternative_id)).name
    sentences = (reason.sentences[0], f"The best alternative, {name}, {words}.")
    return replace(reason, why_not=WhyNot.FULL, sentences=sentences)
