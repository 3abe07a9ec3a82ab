"""The board page, and the two requests that keep it current: an act, and a poll."""

from datetime import timedelta
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.audit.selectors import last_change
from annie.cases.services.browsing import record_browsing
from annie.common.errors import Refused
from annie.jobs.kinds import KINDS
from annie.jobs.models import Job
from annie.jobs.selectors import latest_job
from annie.placements.board.board import Board, load_board
from annie.placements.display.announcement import announcement
from annie.placements.display.page import board_context, changed_parts, note_as_sent
from annie.placements.forms import ActForm
from annie.placements.models import Act, Round
from annie.placements.selectors import access_round
from annie.placements.services import board_actions, optimising, rounds, scoring
from annie.placements.services.board_editor import BoardChange
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import POST, agency_view


@agency_view(Permission.VIEW_ROUNDS)
def page(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    record_browsing(actor=actor, where="the pages of", round_id=access_round(pk).pk)
    # Taken before the board is read, so that a change in between is fetched by the next poll.
    change, job = last_change(), latest_job(Round(pk=pk).job_subject)
    board = load_board(actor, access_round(pk))
    context = {**_context(request, actor, board, job), "mark": _mark(job, change)}
    note_as_sent(board, context)
    return render(request, "placements/board.html", context)


@agency_view(Permission.VIEW_ROUNDS)
def poll(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    """Answers 204 without reading the board when nothing in the agency has changed."""
    known, change = request.GET.get("mark"), last_change()
    # No job can have started either, since that is on the trail.
    if known == _mark(None, change):
        return HttpResponse(status=204)
    job = latest_job(Round(pk=pk).job_subject)
    if known == (mark := _mark(job, change)):
        return render(request, "placements/board/job.html", _job_context(actor, job))
    return _update(request, actor, load_board(actor, access_round(pk)), job, mark)


@agency_view(Permission.WORK_BOARD, POST)
def act(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    round_, form = access_round(pk), ActForm(request.POST)
    outcome = _perform(request, actor, round_, form.cleaned_data) if form.is_valid() else None
    if outcome is None:
        return HttpResponseBadRequest("That is not something a board can do.")
    said = announcement(form.cleaned_data["action"], outcome)
    # Without a mark the next poll reads the board again, as it must if others have acted since.
    job, change = latest_job(round_.job_subject), last_change(if_made_by=actor.request_id)
    mark = _mark(job, change) if change else ""
    return _update(request, actor, outcome.after, job, mark, said, earlier=outcome.before)


def _perform(
    request: HttpRequest, actor: Actor, round_: Round, given: dict[str, Any]
) -> BoardChange | None:
    on: dict[str, Any] = {"actor": actor, "round_": round_, "key": given["key"]}
    case: dict[str, Any] = {"case_id": given["case"] or 0, "seen_at": given["at"]}
    match action := given["action"]:
        case "move":
            return board_actions.move_case(**on, **case, to=given["to"])
        case "lock" | "unlock":
            return board_actions.set_lock(**on, **case, locked=action == "lock")
        case "lock_all" | "unlock_all":
            return board_actions.set_locks_at(
                **on, affiliate=_affiliate(given), locked=action == "lock_all"
            )
        case "limits":
            limits, seen = _figures(request, "limit_"), _figures(request, "was_")
            seen_limits = seen if seen.keys() == limits.keys() else None
            return board_actions.set_limits(
                **on, affiliate=_affiliate(given), limits=limits, seen=seen_limits
            )
        case "remove":
            return rounds.remove_case(**on, case_id=case["case_id"])
        case "rescore":
            return scoring.rescore(**on)
        case "restore":
            return board_actions.restore_recommendation(**on)
        case "undo":
            return board_actions.undo(**on)
        case "redo":
            return board_actions.redo(**on)
        case "optimise":
            keep = given["moves"] != "release"
            optimising.request_optimisation(actor=actor, round_=round_, keep_moves=keep)
            board = load_board(actor, Round.objects.get(pk=round_.pk))
            return BoardChange(board, board)
    return None


def _affiliate(given: dict[str, Any]) -> Affiliate:
    return get_object_or_404(Affiliate, pk=given["to"] or 0)


def _figures(request: HttpRequest, prefix: str) -> dict[str, int | None]:
    """By service key."""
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
    return f"{change}-{job.state if job and job.active else ''}"


def _update(
    request: HttpRequest,
    actor: Actor,
    board: Board,
    job: Job | None,
    mark: str,
    said: str = "",
    earlier: Board | None = None,
) -> HttpResponse:
    """Only what differs from the board that the page shows; all of it if that is not known."""
    context = {**_context(request, actor, board, job), "said": said}
    seen = request.POST.get("seen") or request.GET.get("seen", "")
    context.update(changed_parts(board, context, seen, earlier))
    html = render_to_string("placements/board/update.html", context, request)
    return HttpResponse(html, headers={"Annie-Mark": mark, "Annie-Board": board.digest})


def _context(request: HttpRequest, actor: Actor, board: Board, job: Job | None) -> dict[str, Any]:
    editable = board.round.is_open and actor.can(Permission.WORK_BOARD)
    mine = Act.objects.filter(round=board.round, user=actor.user)
    return {
        **board_context(board, request.GET, editable=editable),
        **_job_context(actor, job),
        "newer_scorer": scoring.newer_scorer(board) if editable else None,
        "steps": set(mine.values_list("standing", flat=True).distinct()) if editable else set(),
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
