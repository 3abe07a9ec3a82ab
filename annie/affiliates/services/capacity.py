from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import TypeVar

from annie.accounts.selectors import affiliate_staff, members_who_can
from annie.accounts.services.notifications import notify
from annie.affiliates.models import (
    MOST_CAPACITY,
    PEOPLE,
    Affiliate,
    CapacityApproval,
    ChangeRequest,
    Service,
)
from annie.affiliates.selectors import approved_capacity
from annie.audit.services import Trail, change
from annie.common.errors import Refused, Stale
from annie.common.limits import FISCAL_YEARS, max_length
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission

State = CapacityApproval.State
Request = TypeVar("Request", bound=ChangeRequest)


@dataclass(frozen=True)
class Figure:
    affiliate: Affiliate
    fiscal_year: int
    amount: int
    service: Service | None = None  # A figure for people has no service.
    reference: str = ""
    reason: str = ""

    @property
    def key(self) -> tuple[int, str]:
        """The figure's key in the result of `approved_capacity`."""
        return self.affiliate.pk, self.service.key if self.service else PEOPLE


def request_capacity(*, actor: Actor, figures: Sequence[Figure]) -> list[CapacityApproval]:
    """Ask for new figures. One that already binds or already waits is passed over."""
    rows = [row for figure in figures for row in (figure.affiliate, figure.service)]
    with change(actor, Permission.REQUEST_CAPACITY, *rows) as trail:
        return add_requests(trail, figures)


def add_requests(trail: Trail, figures: Sequence[Figure]) -> list[CapacityApproval]:
    """The agency's request replaces an affiliate's that waits, but never the other way round."""
    actor, proposed = trail.actor, trail.actor.is_affiliate_staff
    for figure in figures:
        _require_within_limits(figure)
    binding = {year: approved_capacity(year) for year in {f.fiscal_year for f in figures}}
    waiting = {
        (row.fiscal_year, row.affiliate_id, row.service_key): row
        for row in CapacityApproval.objects.filter(state=State.REQUESTED)
    }
    requests, overruled = [], set()
    for figure in figures:
        request = CapacityApproval(**vars(figure), requested_by=actor.user, by_affiliate=proposed)
        key = (figure.fiscal_year, *figure.key)
        current, earlier = binding[figure.fiscal_year].get(figure.key), waiting.get(key)
        if proposed and earlier and not earlier.by_affiliate:
            if figure.amount == current:
                continue
            raise Refused(
                f"The agency is already reviewing the figure for {figure.service or PEOPLE}. "
                "Try again once it has decided."
            )
        if figure.amount == (earlier.amount if earlier else current):
            continue
        if earlier:
            earlier.state = State.REPLACED
            earlier.save(update_fields=["state"])
            if earlier.by_affiliate and not proposed:
                overruled.add(earlier.affiliate_id)
        request.save()
        waiting[key] = request
        requests.append(request)
        trail.record(
            "capacity.requested",
            figure.affiliate,
            before={"amount": current},
            after=_audit_fields(request),
            note=figure.reason,
        )
    if requests:
        text = f"{actor.user or 'Annie'} asked for capacity to be approved."
        approvers = members_who_can(Permission.APPROVE_CAPACITY)
        notify(trail, approvers, text, agency_url("affiliates:requests"))
        tell_proposers(trail, overruled, State.REPLACED)
    else:
        trail.nothing_changed()
    return requests


def decide_capacity(
    *, actor: Actor, requests: Sequence[CapacityApproval], approve: bool, note: str = ""
) -> None:
    """A cut below what is already placed is allowed, and moves nobody."""
    with change(actor, Permission.APPROVE_CAPACITY, *requests) as trail:
        if not approve and not note.strip():
            raise Refused("Say why the request is rejected.", field="note")
        actor.agency.refresh_from_db()
        rows = still_waiting(requests)
        for row in rows:
            if approve and _is_own(actor, row) and not actor.agency.allow_self_approval:
                raise Refused(
                    f"You asked for {row.affiliate}'s figure, so someone else must approve it."
                )
        if note.strip():
            _require_one_reader(rows)
        record_decision(trail, rows, State.APPROVED if approve else State.REJECTED, note)
        text = f"{actor.user or 'Annie'} {rows[0].state} your capacity request."
        asked = {row.requested_by for row in rows if not row.by_affiliate}
        # They may since have left the agency, or become an affiliate's staff.
        askers = [user for user in members_who_can(Permission.VIEW_AFFILIATES) if user in asked]
        notify(trail, askers, text, agency_url("affiliates:requests"))
        tell_proposers(trail, {row.affiliate_id for row in rows if row.by_affiliate}, rows[0].state)


def withdraw_capacity(*, actor: Actor, requests: Sequence[CapacityApproval]) -> None:
    """Take back one's own requests before anyone has decided them."""
    with change(actor, Permission.REQUEST_CAPACITY, *requests) as trail:
        rows = still_waiting(requests)
        for row in rows:
            if not _is_own(actor, row):
                raise Refused(f"Only whoever asked for {row.affiliate}'s figure can withdraw it.")
        record_decision(trail, rows, State.WITHDRAWN)


def tell_proposers(trail: Trail, affiliate_ids: Collection[int], state: str) -> None:
    if affiliate_ids:
        text = f"The agency {'turned down' if state == State.REJECTED else state} your proposal."
        notify(trail, affiliate_staff(affiliate_ids), text, agency_url("referrals:own_affiliates"))


def still_waiting(requests: Sequence[Request]) -> list[Request]:
    """The requests as they are now, under the lock."""
    if not requests:
        raise Refused("Tick at least one request first.")
    stored = type(requests[0]).objects.select_related("affiliate", "requested_by")
    rows = list(stored.filter(pk__in=[each.pk for each in requests]).order_by("pk"))
    for row in rows:
        if row.state != State.REQUESTED:
            raise Stale(f"The request for {row.affiliate} was already {row.state}.")
    return rows


def _require_one_reader(rows: Sequence[CapacityApproval]) -> None:
    """An affiliate reads the comment on its proposal, so that must be about nothing else."""
    proposed = [row for row in rows if row.by_affiliate]
    if proposed and len({(row.affiliate_id, row.by_affiliate) for row in rows}) > 1:
        raise Refused(
            f"The staff of {proposed[0].affiliate} would read your comment, which is also about "
            "other requests. Decide what they proposed on its own.",
            field="note",
        )


def _is_own(actor: Actor, request: CapacityApproval) -> bool:
    return actor.user is not None and request.requested_by == actor.user


def record_decision(
    trail: Trail, rows: Sequence[CapacityApproval], state: str, note: str = ""
) -> None:
    binding = {year: approved_capacity(year) for year in {row.fiscal_year for row in rows}}
    for row in rows:
        row.reply = note if row.by_affiliate else ""
        row.close(state, trail.actor.user, note)
        trail.record(
            f"capacity.{state}",
            row.affiliate,
            before={"amount": binding[row.fiscal_year].get((row.affiliate_id, row.service_key))},
            after={**_audit_fields(row), "own_request": _is_own(trail.actor, row)},
            note=note,
        )


def _require_within_limits(figure: Figure) -> None:
    if not 0 <= figure.amount <= MOST_CAPACITY:
        raise Refused(f"A capacity must be from 0 to {MOST_CAPACITY:,}.", field="amount")
    if figure.fiscal_year not in FISCAL_YEARS:
        raise Refused(f"{figure.fiscal_year} is not a fiscal year.", field="fiscal_year")
    if len(figure.reference) > (longest := max_length(CapacityApproval, "reference")):
        raise Refused(f"A reference can have at most {longest} characters.", field="reference")


def _audit_fields(approval: CapacityApproval) -> dict[str, int | None]:
    return {
        "approval": approval.pk,
        "fiscal_year": approval.fiscal_year,
        "service": approval.service_id,
        "amount": approval.amount,
    }
