"""Submitting a round, and deciding on it."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.audit.descriptions import describe_entries
from annie.audit.selectors import entries_about
from annie.cases.services.browsing import record_browsing
from annie.placements.board.board import Board, load_board
from annie.placements.board.violations import blocking_reasons, new_faults, overfills
from annie.placements.display.floors import floors_of
from annie.placements.display.page import against_baseline, for_later_families
from annie.placements.display.summary import capacity_lines, override_lines
from annie.placements.display.tiles import tiles_of
from annie.placements.forms import DecisionForm, ReasonsForm
from annie.placements.models import Round
from annie.placements.rules import RoundRules
from annie.placements.selectors import find_round, own_overrides, works_alone
from annie.placements.services import review
from annie.placements.services.board_editor import still_open
from annie.placements.services.overrides import explain_overrides
from annie.placements.transfers import places_now, transfers_in
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, POST, agency_view, redirect_to
from annie.ui.forms import refusals_on

_MILESTONES = ("opened", "submitted", "taken_back", "returned", "approved", "discarded")


@agency_view(Permission.WORK_BOARD, FORM)
def submit(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    round_ = still_open(find_round(pk))
    board = load_board(actor, round_)
    lines, only_saving = override_lines(board), "save" in request.POST
    data = request.POST.copy() if request.method == "POST" else None
    form = ReasonsForm(data, [line.row for line in lines], round_.version, required=not only_saving)
    if data is not None:
        with refusals_on(form):
            if _save_reasons(actor, round_, form, submitting=not only_saving):
                done = "Reasons saved." if only_saving else "Submitted for approval."
                messages.success(request, done)
                return redirect_to("placements:board" if only_saving else "placements:review", pk)
        # The page that goes back shows the round as it now stands.
        data["version"] = str(Round.objects.get(pk=pk).version)
    rows = [(line, form[f"reason_{line.row.pk}"], form[f"note_{line.row.pk}"]) for line in lines]
    context = {"form": form, "rows": rows, "blocked": blocking_reasons(board)}
    return render(request, "placements/submit.html", _summary(actor, board) | context)


def _save_reasons(actor: Actor, round_: Round, form: ReasonsForm, *, submitting: bool) -> bool:
    """Reasons are kept even where submission is then refused, so that nothing typed is lost."""
    valid = form.is_valid()
    explain_overrides(actor=actor, round_=round_, reasons=form.reasons)
    if valid and submitting:
        review.submit_round(actor=actor, round_=round_, version=form.cleaned_data["version"])
    return valid


@agency_view(Permission.VIEW_ROUNDS)
def page(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    return _review_page(request, actor, find_round(pk))


@agency_view(Permission.APPROVE_ROUNDS, POST)
def decide(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    round_, data = find_round(pk), request.POST.copy()
    form = DecisionForm(data)
    if form.is_valid():
        with refusals_on(form):
            if "approve" in request.POST:
                review.approve_round(actor=actor, round_=round_, **form.cleaned_data)
                done = "Approved. The cases are placed and their capacity is spent."
            else:
                comment = form.cleaned_data["comment"]
                review.return_round(actor=actor, round_=round_, comment=comment)
                done = "Returned with your comment."
            messages.success(request, done)
            return redirect_to("placements:review", pk)
    round_.refresh_from_db()
    if data.get("version") != str(round_.version):
        # They acknowledged the overrides that they saw, and there may now be others.
        data.pop("acknowledge_own_overrides", None)
    data["version"] = str(round_.version)
    return _review_page(request, actor, round_, form)


def _review_page(
    request: HttpRequest, actor: Actor, round_: Round, form: DecisionForm | None = None
) -> HttpResponse:
    board = load_board(actor, round_)
    submitted = round_.state == Round.State.SUBMITTED
    milestones = entries_about(round_).filter(action__in=[f"round.{each}" for each in _MILESTONES])
    own = round_.submitted_by == actor.user
    deciding = submitted and actor.can(Permission.APPROVE_ROUNDS)
    own_rows = own_overrides(actor, round_) if deciding else []
    form = form or DecisionForm(initial={"version": round_.version})
    form.name_own_overrides(len(own_rows))
    context = {
        **_summary(actor, board),
        "overrides": override_lines(board),
        "own_overrides": own_rows,
        "works_alone": bool(own_rows) and works_alone(actor),
        "transfers": transfers_in(round_),
        "places_now": places_now(round_),
        "form": form,
        "deciding": deciding,
        "may_take_back": submitted and own and actor.can(Permission.WORK_BOARD),
        "may_approve": not own or actor.agency.allow_self_approval,
        "blocked": new_faults(board) if submitted else [],
        "lines": describe_entries(actor, milestones),
    }
    return render(request, "placements/review.html", context)


def _summary(actor: Actor, board: Board) -> dict[str, Any]:
    record_browsing(actor=actor, where="the pages of", round_id=board.round.pk)
    tiles = sorted(tiles_of(board).values(), key=lambda tile: (not tile.overridden, tile.order))
    usual = RoundRules.usual(actor.agency).described(in_full=True)
    return {
        "board": board,
        "round": board.round,
        "tiles": tiles,
        "unplaced": [tile for tile in tiles if tile.at is None],
        "against_baseline": against_baseline(board),
        "for_later_families": for_later_families(board),
        "overfills": [violation.message for violation in overfills(board).values()],
        "floors": floors_of(board),
        "capacity": capacity_lines(board),
        "rules": [
            (name, text, text != usual[name])
            for name, text in board.rules.described(with_keep=board.trades_off).items()
            # Floors do nothing without scores, so the usual ones are not worth reading then.
            if board.scored or name != "Group floors" or text != usual[name]
        ],
    }
