"""A round's own trail, with the board as it stood at each entry."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annie.audit.descriptions import describe_entries
from annie.audit.selectors import entries_about
from annie.cases.services.browsing import record_browsing
from annie.placements.board.replay import board_at
from annie.placements.board.state import case_ids_in
from annie.placements.display.page import board_context
from annie.placements.selectors import find_round
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view
from annie.ui.pagination import page_of


@agency_view(Permission.VIEW_ROUNDS)
def history(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    round_ = find_round(pk)
    page = page_of(request, entries_about(round_))
    context = {"round": round_, "page": page, "lines": describe_entries(actor, page)}
    return render(request, "placements/history.html", context)


@agency_view(Permission.VIEW_ROUNDS)
def replay(request: HttpRequest, actor: Actor, pk: int, number: int) -> HttpResponse:
    round_ = find_round(pk)
    entries = entries_about(round_)
    entry = get_object_or_404(entries, number=number)
    record_browsing(actor=actor, where="the pages of", round_id=pk)
    numbers = entries.values_list("number", flat=True)
    touched = case_ids_in(entry.after.get("board", {}))
    context = {
        **board_context(board_at(actor, round_, number), request.GET, editable=False),
        "replay": describe_entries(actor, [entry])[0],
        "earlier": numbers.filter(number__lt=number).first(),
        "later": numbers.filter(number__gt=number).last(),
        "touched": touched if len(touched) <= 20 else [],
    }
    return render(request, "placements/replay.html", context)
