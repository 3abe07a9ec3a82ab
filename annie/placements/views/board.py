"""The board page, and the two requests that keep it current: an act, and a poll."""

import re
from datetime import timedelta
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.audit.selectors import last_change_number
from annie.cases.services.browsing import record_browsing
from annie.common.errors import Refused
from annie.jobs.kinds import KINDS
from annie.jobs.models import Job
from annie.jobs.selectors import latest_job
from annie.placements.board.board import Board, load_board
from annie.placements.display.announcement import announcement
from annie.placements.display.page import board_context, changed_parts, remember_sent
from annie.placements.forms import ActForm
from annie.placements.models import Act, Round
from annie.placements.selectors import changed_since, find_round
from annie.placements.services import board_actions, optimising, rounds, scoring
from annie.placements.services.board_editor import BoardChange
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import POST, agency_view

_UNKNOWN_ACT = "That is not something a board can do."
_MARK = re.compile(r"(?P<change>[0-9]{1,18})-(?P<job>[a-z]*)")


@agency_view(Permission.VIEW_ROUNDS)
def page(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    record_browsing(actor=actor, where="the pages of", round_id=find_round(pk).pk)
    # Taken before the board is read, so that a change in between is fetched by the next poll.
    change, job = last_change_number(), latest_job(Round(pk=pk).job_subject)
    board = load_board(actor, find_round(pk))
    context = {**_context(request, actor, board, job), "mark": _mark(job, change)}
    remember_sent(board, context)
    return render(request, "placements/board.html", context)


@agency_view(Permission.VIEW_ROUNDS)
def poll(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    """Answers without reading the board while the page is current."""
    known, subject = _MARK.fullmatch(request.GET.get("mark", "")), Round(pk=pk).job_subject
    if known and not changed_since(int(known["change"]), round_id=pk):
        # No job can have started either, since that is on the trail.
        if not known["job"]:
            return HttpResponse(status=204)
        if known[0] == _mark(job := latest_job(subject), int(known["change"])):
            return render(request, "placements/board/job.html", _job_context(actor, job))
    change, job = last_change_number(), latest_job(subject)
    return _update(request, actor, load_board(actor, find_round(pk)), job, _mark(job, change))


@agency_view(Permission.WORK_BOARD, POST)
def act(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    round_, form = find_round(pk), ActForm(request.POST)
    if not form.is_valid():
        return HttpResponseBadRequest(_UNKNOWN_ACT)
    data, job = form.cleaned_data, None
    if data["action"] == "optimise":
        # The reply shows the job as queued even if it ends first, so the page asks for its result.
        keep = data["moves"] != "release"
        job = optimising.request_optimisation(actor=actor, round_=round_, keep_moves=keep)
        board = load_board(actor, find_round(pk))
        result: BoardChange | None = BoardChange(board, board)
    else:
        result = _perform(request, actor, round_, data)
    if result is None:
        return HttpResponseBadRequest(_UNKNOWN_ACT)
    announced = announcement(data["action"], result)
    job = job or latest_job(round_.job_subject)
    # Without a mark the next poll reads the board again, as it must if others have acted since.
    change = last_change_number(if_made_by=actor.request_id)
    mark = _mark(job, change) if change else ""
    return _update(request, actor, result.after, job, mark, announced, earlier=result.before)


def _perform(
    request: HttpRequest, actor: Actor, round_: Round, data: dict[str, Any]
) -> BoardChange | None:
    common: dict[str, Any] = {"actor": actor, "round_": round_, "key": data["key"]}
    case: dict[str, Any] = {"case_id": data["case"] or 0, "seen_at": data["at"]}
    match action := data["action"]:
        case "move":
            return board_actions.move_case(**common, **case, to=data["to"])
        case "lock" | "unlock":
            return board_actions.set_lock(**common, **case, locked=action == "lock")
        case "lock_all" | "unlock_all":
            return board_actions.set_locks_at(
                **common, affiliate=_affiliate(data), locked=action == "lock_all"
            )
        case "limits":
            limits, seen = _posted_limits(request, "limit_"), _posted_limits(request, "was_")
            seen_limits = seen if seen.keys() == limits.keys() else None
            return board_actions.set_limits(
                **common, affiliate=_affiliate(data), limits=limits, seen=seen_limits
            )
        case "remove":
            return rounds.remove_case(**common, case_id=case["case_id"])
        case "rescore":
            return scoring.rescore(**common)
        case "restore":
            return board_actions.restore_recommendation(**common)
        case "undo":
            return board_actions.undo(**common)
        case "redo":
            return board_actions.redo(**common)
    return None


def _affiliate(data: dict[str, Any]) -> Affiliate:
    return get_object_or_404(Affiliate, pk=data["to"] or 0)


def _posted_limits(request: HttpRequest, prefix: str) -> dict[str, int | None]:
    """The numbers in the posted fields that start with `prefix`, by service key."""
    fields = {
        name.removeprefix(prefix): str(text)
        for name, text in request.POST.items()
        if name.startswith(prefix)
    }
    try:
        return {key: int(text) if text.strip() else None for key, text in fields.items()}
    except ValueError:
        raise Refused("A capacity must be a whole number.") from None


def _mark(job: Job | None, change: int) -> str:
    """A token that the page sends with each poll. While it is current, the board is unchanged."""
    return f"{change}-{job.state if job and job.active else ''}"


def _update(
    request: HttpRequest,
    actor: Actor,
    board: Board,
    job: Job | None,
    mark: str,
    announced: str = "",
    earlier: Board | None = None,
) -> HttpResponse:
    """Send what differs from the board that the page shows, or all of it if that is unknown."""
    context = {**_context(request, actor, board, job), "announcement": announced}
    seen = request.POST.get("seen") or request.GET.get("seen", "")
    context.update(changed_parts(board, context, seen, earlier))
    html = render_to_string("placements/board/update.html", context, request)
    return HttpResponse(html, headers={"Annie-Mark": mark, "Annie-Board": board.digest})


def _context(request: HttpRequest, actor: Actor, board: Board, job: Job | None) -> dict[str, Any]:
    editable = board.round.is_open and actor.can(Permission.WORK_BOARD)
    mine = Act.objects.filter(round=board.round, user=actor.user)
    standings = mine.values_list("standing", flat=True).distinct()
    return {
        **board_context(board, request.GET, editable=editable),
        **_job_context(actor, job),
        "newer_scorer": scoring.newer_scorer(board) if editable else None,
        "act_standings": set(standings) if editable else set(),
    }


def _job_context(actor: Actor, job: Job | None) -> dict[str, Any]:
    if job is None or not actor.can(Permission.WORK_BOARD):
        return {}
    fresh = job.finished_at is not None and timezone.now() - job.finished_at < timedelta(seconds=30)
    return {
        "job": job,
        "kind": KINDS[job.kind],
        "job_failed": fresh and job.state == Job.State.FAILED,
    }
