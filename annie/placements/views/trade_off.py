"""The page on which a round's wishes are weighed against its score."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.common.errors import Refused
from annie.jobs.selectors import latest_job
from annie.placements.board.board import load_board
from annie.placements.board.trade_off import stored_trade_off
from annie.placements.display.trade_off import chart, share_choices
from annie.placements.models import Round
from annie.placements.selectors import find_round
from annie.placements.services import trade_off
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, POST, agency_view, redirect_to
from annie.ui.forms import refusals_on


class ShareForm(forms.Form):
    keep = forms.TypedChoiceField(
        label="Share of the best predicted score to keep", coerce=int, widget=forms.RadioSelect
    )

    def __init__(self, data: Any, shares: list[tuple[int, str]], keep: int) -> None:
        super().__init__(data, initial={"keep": keep})
        field: Any = self.fields["keep"]
        field.choices = shares


@agency_view(Permission.WORK_BOARD, FORM)
def page(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    round_ = find_round(pk)
    board = load_board(actor, round_)
    curve = stored_trade_off(board)
    shares = share_choices(curve, round_.outcome) if curve else []
    form = ShareForm(request.POST or None, shares, board.rules.keep)
    if form.is_valid():
        with refusals_on(form):
            return _choose(request, actor, round_, form.cleaned_data["keep"])
    job = latest_job(trade_off.job_subject(round_))
    context = {
        "board": board,
        "round": round_,
        "undecided": round_.closing_room is None,
        "curve": curve,
        "chart": chart(curve) if curve else None,
        "form": form,
        "job": job if job and job.active else None,
    }
    return render(request, "placements/trade_off.html", context)


@agency_view(Permission.WORK_BOARD, POST)
def work_out(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    job = trade_off.request_trade_off(actor=actor, round_=find_round(pk))
    return redirect_to("jobs:detail", job.pk)


@transaction.atomic
def _choose(request: HttpRequest, actor: Actor, round_: Round, keep: int) -> HttpResponse:
    scope = request.POST.get("use_for")
    if scope not in ("round", "usual", "both"):
        raise Refused("Say whether the share is for this round or for new ones.")
    if scope != "usual":
        trade_off.choose_share(actor=actor, round_=round_, keep=keep)
    if scope != "round":
        trade_off.set_usual_share(actor=actor, keep=keep)
        messages.success(request, f"New rounds will keep {keep}% of the best predicted score.")
    return redirect_to(f"placements:{'trade_off' if scope == 'usual' else 'board'}", round_.pk)
