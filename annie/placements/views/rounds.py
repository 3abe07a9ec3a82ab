"""The list of rounds, and setting up, exporting or discarding one."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import Case, Count, F, OuterRef, Q, Subquery, Sum, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.affiliates.fields import chosen_year
from annie.cases.names import case_names
from annie.cases.services.browsing import record_browsing
from annie.placements.board.board import load_board
from annie.placements.exports import export_placements
from annie.placements.forms import RoundForm, RulesForm
from annie.placements.models import Override, Round, Seat
from annie.placements.selectors import find_round, waiting_cases
from annie.placements.services import board_actions, optimising, review, rounds
from annie.placements.services.board_editor import still_open
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, POST, agency_view, redirect_to
from annie.ui.forms import refusals_on
from annie.ui.pagination import page_of

_MOST_LISTED = 2000


@agency_view(Permission.VIEW_ROUNDS)
def index(request: HttpRequest, actor: Actor) -> HttpResponse:
    seats = Seat.objects.filter(round=OuterRef("pk")).values("round")
    overrides = Override.objects.filter(round=OuterRef("pk"), standing=True).values("round")
    listed = Round.objects.select_related("submitted_by", "decided_by", "created_by").annotate(
        cases=Subquery(seats.annotate(n=Count("pk")).values("n")),
        people=Subquery(seats.annotate(n=Sum("case__size")).values("n")),
        unplaced=Subquery(seats.annotate(n=Count("pk", filter=Q(affiliate=None))).values("n")),
        override_count=Subquery(overrides.annotate(n=Count("pk")).values("n")),
    )
    # Those that wait for a decision come first, then the open ones, then the latest closed.
    order = Case(
        When(state=Round.State.SUBMITTED, then=0), When(state=Round.State.OPEN, then=1), default=2
    )
    # Paged first, or the database would count every round's cases before it sorted them.
    page = page_of(request, Round.objects.order_by(order, "-pk").values_list("pk", flat=True), 25)
    context = {
        "page": page,
        "rounds": listed.filter(pk__in=list(page)).order_by(order, "-pk"),
        "waiting": waiting_cases().count(),
    }
    return render(request, "placements/list.html", context)


@agency_view(Permission.WORK_BOARD, FORM)
def create(request: HttpRequest, actor: Actor) -> HttpResponse:
    """A list elsewhere may post its chosen cases with `choose`, to start from those."""
    saving = request.method == "POST" and "choose" not in request.POST
    form = RoundForm(request.POST if saving else None, chosen_year(request))
    if form.is_valid():
        with refusals_on(form), transaction.atomic():
            round_ = rounds.open_round(
                actor=actor,
                name=form.cleaned_data["name"],
                fiscal_year=form.cleaned_data["fiscal_year"],
                case_ids=_chosen(request),
                rules=form.rules,
            )
            optimising.request_optimisation(actor=actor, round_=round_)
            return redirect_to("placements:board", round_.pk)
    return render(request, "placements/create.html", {"form": form, **_picker(request, actor)})


@agency_view(Permission.WORK_BOARD, FORM)
def add_cases(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    round_ = still_open(find_round(pk))
    if request.method == "POST":
        rounds.add_cases(actor=actor, round_=round_, case_ids=_chosen(request))
        return redirect_to("placements:board", pk)
    return render(
        request, "placements/add_cases.html", {"round": round_, **_picker(request, actor)}
    )


@agency_view(Permission.WORK_BOARD, FORM)
def rules(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    round_ = still_open(find_round(pk))
    board = load_board(actor, round_)
    form = RulesForm(request.POST or None, board.rules, ask_keep=board.trades_off)
    if form.is_valid():
        with refusals_on(form):
            board_actions.change_rules(actor=actor, round_=round_, rules=form.rules)
            return redirect_to("placements:board", pk)
    context = {
        "form": form,
        "title": "Change the rules",
        "lead": "A change is on record, and needs a reason when the round is submitted.",
        "crumb": round_.name,
        "submit": "Save rules",
        "cancel_url": agency_url("placements:board", pk),
        "section": "rounds",
    }
    return render(request, "ui/form_page.html", context)


@agency_view(Permission.WORK_BOARD, FORM)
def discard(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    round_ = still_open(find_round(pk))
    if request.method == "POST":
        review.discard_round(actor=actor, round_=round_)
        messages.success(request, f"“{round_}” was discarded. Its cases wait for another round.")
        return redirect_to("placements:list")
    return render(request, "placements/discard.html", {"round": round_})


@agency_view(Permission.WORK_BOARD, POST)
def take_back(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    review.take_back_round(actor=actor, round_=find_round(pk))
    return redirect_to("placements:board", pk)


@agency_view(Permission.VIEW_ROUNDS)
def export(request: HttpRequest, actor: Actor, pk: int, format: str) -> HttpResponse:
    return export_placements(actor=actor, round_=find_round(pk), format=format)


def _chosen(request: HttpRequest) -> set[int]:
    given = (request.POST if request.method == "POST" else request.GET).getlist("case")
    return {int(text) for text in given if text.isascii() and text.isdigit() and len(text) < 18}


def _picker(request: HttpRequest, actor: Actor) -> dict[str, Any]:
    """Declined cases come first, then the longest waiting. All are ticked unless some are."""
    record_browsing(actor=actor, where="the list of waiting cases")
    chosen = _chosen(request)
    order = (F("declined_on").asc(nulls_last=True), "allocated_on", "pk")
    waiting = waiting_cases().select_related("tied_to").order_by(*order)
    cases = list(waiting[:_MOST_LISTED])
    cases += waiting.filter(pk__in=chosen - {case.pk for case in cases})
    names = case_names(case.pk for case in cases)
    left_out = Seat.objects.filter(round__state=Round.State.APPROVED, affiliate=None)
    return {
        "cases": cases,
        "rows": [(case, names.get(case.pk, "")) for case in cases],
        "chosen": chosen if chosen or request.method == "POST" else {case.pk for case in cases},
        "carried_over": set(
            left_out.filter(case__in=waiting_cases()).values_list("case", flat=True)
        ),
        "any_allocated": any(case.allocated_on for case in cases),
        "any_assurance": any(case.assurance_due for case in cases),
        "any_linked": any(case.group for case in cases),
        "unlisted": waiting.count() - len(cases),
    }
