"""What opens beside the board: one case, one affiliate, and a dragged case's scores."""

from django.contrib.humanize.templatetags.humanize import ordinal
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

from annie.cases.models import Case
from annie.cases.services.notes import record_view
from annie.common.formatting import score, signed
from annie.placements.board.board import Board, load_board
from annie.placements.display.choices import choices_for
from annie.placements.display.lanes import lanes_of
from annie.placements.display.tiles import tiles_of
from annie.placements.reasons.why_here import why_here
from annie.placements.selectors import find_round
from annie.scoring.scores import intervals
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view
from annie.vocabulary.countries import country_name


@agency_view(Permission.VIEW_ROUNDS)
def case(request: HttpRequest, actor: Actor, pk: int, case_id: int) -> HttpResponse:
    board = load_board(actor, find_round(pk))
    choices = choices_for(board, case_id)
    if board.personal:
        record_view(actor=actor, case=board.facts.cases[case_id])
    ranges = _intervals(board, case_id)
    needs = board.problem.case(str(case_id)).needs
    context = {
        "tile": tiles_of(board)[case_id],
        "case": board.facts.cases[case_id],
        "why": why_here(board, case_id),
        "needs": [(s.name, needs[s.name]) for s in board.facts.services[1:] if needs[s.name]],
        "choices": [(choice, ranges.get(choice.id)) for choice in choices],
        "explainable": bool(ranges) and board.personal,
        "together": len(board.group(case_id)) > 1,
        "scored": any(choice.score is not None for choice in choices),
    }
    return _panel(request, actor, board, "case", context)


@agency_view(Permission.VIEW_ROUNDS)
def affiliate(request: HttpRequest, actor: Actor, pk: int, affiliate_id: int) -> HttpResponse:
    board = load_board(actor, find_round(pk))
    lane = lanes_of(board).get(affiliate_id)
    if lane is None:
        raise Http404
    row = board.facts.affiliates[affiliate_id]
    context = {
        "lane": lane,
        "affiliate": row,
        "nationalities": sorted(map(country_name, row.nationalities or ())),
        "services": [
            (gauge, board.facts.balances[affiliate_id][gauge.key]) for gauge in lane.gauges
        ],
    }
    return _panel(request, actor, board, "affiliate", context)


@agency_view(Permission.WORK_BOARD)
def preview(request: HttpRequest, actor: Actor, pk: int, case_id: int) -> HttpResponse:
    choices = choices_for(load_board(actor, find_round(pk)), case_id)
    return JsonResponse(
        {
            str(choice.id): {
                "score": "" if choice.score is None else score(choice.score),
                "change": "" if choice.change is None or choice.current else signed(choice.change),
                "rank": ordinal(choice.rank) if choice.rank else "",
                "verdict": "Here now" if choice.current else choice.verdict,
                "tone": "info" if choice.current else "good" if choice.fits else "bad",
            }
            for choice in choices
        }
    )


def _intervals(board: Board, case_id: int) -> dict[int, tuple[float, float]]:
    """The range of the score at each affiliate. Supplied scores have no range."""
    group = board.group(case_id)
    cases = [board.facts.cases[pk] for pk in group]
    scored = all(pk in board.facts.scores for pk in group)
    if not board.round.scorer or not scored or any(c.supplied_scores is not None for c in cases):
        return {}
    affiliates = [board.facts.affiliates[int(each.id)] for each in board.problem.affiliates]
    return intervals(board.round.scorer, Case.objects.filter(pk__in=group), affiliates)


def _panel(
    request: HttpRequest, actor: Actor, board: Board, name: str, context: dict[str, object]
) -> HttpResponse:
    """A fragment for the board's drawer, or a page of its own when opened in a new tab."""
    drawer = "HX-Request" in request.headers
    editable = drawer and board.round.is_open and actor.can(Permission.WORK_BOARD)
    fragment = f"placements/board/{name}_panel.html"
    context |= {"board": board, "round": board.round, "editable": editable, "fragment": fragment}
    return render(request, fragment if drawer else "placements/panel_page.html", context)
