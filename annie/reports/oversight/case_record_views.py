"""The view of a case's printable record, which says why it was placed there and who decided."""

from dataclasses import replace

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annie.audit.descriptions import describe_entries
from annie.audit.selectors import entries_for_case
from annie.cases.models import Case
from annie.placements.board.board import load_board
from annie.placements.display.choices import choices_for
from annie.placements.display.tiles import tiles_of
from annie.placements.models import Round, Seat
from annie.placements.reasons.why_here import why_here
from annie.placements.selectors import standing_overrides
from annie.placements.transfers import transfers_of
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view

_DECIDING = r"^round\.|transfer|cancel|rebook|waiting_again|^intake\.arrived"


@agency_view(Permission.VIEW_ROUNDS)
def case_record(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    """Show the record without needs or notes, whoever asks, since it is printed and handed on."""
    case = get_object_or_404(Case.objects.select_related("affiliate", "tied_to"), pk=pk)
    seats = Seat.objects.filter(case=case).exclude(round__state=Round.State.DISCARDED)
    seat = seats.select_related("round__submitted_by", "round__decided_by").order_by("pk").last()
    decisions = entries_for_case(pk).filter(action__regex=_DECIDING)
    lines = [
        replace(line, note="") for line in describe_entries(actor, decisions.reverse(), case_id=pk)
    ]
    context: dict[str, object] = {"case": case, "lines": lines, "transfers": transfers_of(case)}
    if seat:
        board = load_board(actor, seat.round, personal=False)
        # List the five best affiliates, and the chosen and recommended ones wherever they rank.
        ranked = [
            (rank, choice)
            for rank, choice in enumerate(choices_for(board, pk), start=1)
            if rank <= 5 or choice.current or choice.recommended
        ]
        context.update(
            round=seat.round,
            tile=tiles_of(board)[pk],
            why=why_here(board, pk),
            override=standing_overrides(seat.round).filter(case=case).first(),
            rules=board.rules.described(),
            choices=ranked,
            scored=pk in board.facts.scores,
            moved_since=seat.round.state == Round.State.APPROVED
            and case.affiliate_id != seat.affiliate_id,
        )
    return render(request, "reports/case_record.html", context)
