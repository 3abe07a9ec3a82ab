"""An affiliate proposes a change to its own facts, and the agency decides."""

from collections.abc import Mapping, Sequence
from typing import Any

from annie.accounts.selectors import members_who_can
from annie.accounts.services.notifications import notify
from annie.affiliates.models import Affiliate, CapacityApproval
from annie.affiliates.services import capacity
from annie.affiliates.services.affiliates import save_affiliate, values_to_store
from annie.audit.services import Trail, change
from annie.cases.selectors import this_fiscal_year
from annie.common.errors import Refused, Stale
from annie.records.field_types import is_plain_text
from annie.referrals.affiliate_facts import (
    SUPPORT_LABELS,
    as_values,
    differences,
    facts_of,
    offer_fields,
    same,
)
from annie.referrals.proposal_models import Proposal
from annie.referrals.proposals import waiting_proposals
from annie.tenancy.actor import Actor
from annie.tenancy.affiliate_scope import whole_agency
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission

Kind, State, Status = Proposal.Kind, Proposal.State, Affiliate.Status
MOST_NAMES, LONGEST_NAME = 500, 200
_KIND_OF_STATUS: dict[str, str] = {Status.PAUSED: Kind.PAUSE, Status.ACTIVE: Kind.RESUME}


def propose_capacity(*, actor: Actor, figures: Sequence[capacity.Figure]) -> list[CapacityApproval]:
    """Make capacity requests, which a supervisor decides as they do the agency's own."""
    rows = [row for figure in figures for row in (figure.affiliate, figure.service)]
    with change(actor, Permission.PROPOSE_CHANGES, *rows) as trail:
        year = this_fiscal_year()
        for figure in figures:
            _not_retired(figure.affiliate)
            _require_reason(figure.reason)
            if figure.fiscal_year not in (year, year + 1):
                raise Refused(f"Choose fiscal year {year} or {year + 1}.", field="fiscal_year")
        with whole_agency():
            made = capacity.add_requests(trail, figures)
        if not made:
            raise Refused("These figures are already approved, or already wait.")
        return list(CapacityApproval.objects.filter(pk__in=[row.pk for row in made]).order_by("pk"))


def withdraw_proposed_capacity(*, actor: Actor, requests: Sequence[CapacityApproval]) -> None:
    """Any of the affiliate's staff may. The agency's waiting requests lie outside their scope."""
    with change(actor, Permission.PROPOSE_CHANGES, *requests) as trail, whole_agency():
        capacity.record_decision(trail, capacity.still_waiting(requests), State.WITHDRAWN)


def propose_change(
    *,
    actor: Actor,
    affiliate: Affiliate,
    facts: Mapping[str, Any],
    reason: str,
    revision: int | None = None,
) -> Proposal:
    """Propose supports, or else a `status`. It replaces a waiting proposal of the same sort."""
    with change(actor, Permission.PROPOSE_CHANGES, affiliate) as trail:
        row, offers = _not_retired(affiliate), offer_fields()
        if revision not in (None, row.revision):
            raise Stale("The agency has just changed this affiliate. Reload it and try again.")
        _require_reason(reason)
        before = facts_of(row, offers)
        if unknown := sorted(set(facts) - set(before)):
            raise Refused(f"“{unknown[0]}” is not something that you can propose.")
        kind = _kind_of(facts)
        _require_right_types(facts)
        changed = Affiliate(**_stored(row, as_values(facts, offers)))
        asked = facts_of(changed, offers)
        after = {name: asked[name] for name in facts if not same(asked[name], before[name])}
        if not after:
            raise Refused("This would change nothing.")
        kinds = [kind] if kind == Kind.SUPPORTS else _KIND_OF_STATUS.values()
        waiting_proposals().filter(affiliate=row, kind__in=kinds).update(state=State.REPLACED)
        proposal = Proposal.objects.create(
            affiliate=row,
            kind=kind,
            before={name: before[name] for name in after},
            after=after,
            reason=reason.strip(),
            requested_by=actor.user,
        )
        _record(trail, proposal, proposal.reason)
        with whole_agency():
            deciders = members_who_can(Permission.EDIT_AFFILIATES)
            url = agency_url("referrals:proposal", proposal.pk)
            notify(trail, deciders, f"A proposal from {row} waits for a decision.", url)
        return proposal


def withdraw_proposal(*, actor: Actor, proposal: Proposal) -> None:
    with change(actor, Permission.PROPOSE_CHANGES, proposal) as trail:
        (row,) = capacity.still_waiting([proposal])
        row.close(State.WITHDRAWN, actor.user)
        _record(trail, row)


def decide_proposal(
    *, actor: Actor, proposal: Proposal, approve: bool, note: str = "", revision: int | None = None
) -> None:
    """To approve an outdated proposal, give the `revision` of the affiliate that it overwrites."""
    with change(actor, Permission.EDIT_AFFILIATES, proposal) as trail:
        (row,) = capacity.still_waiting([proposal])
        if approve:
            _apply(actor, row, revision)
        elif not note.strip():
            raise Refused("Say why the proposal is turned down.", field="note")
        row.close(State.APPROVED if approve else State.REJECTED, actor.user, note.strip())
        _record(trail, row, row.decision_note)
        capacity.tell_proposers(trail, [row.affiliate_id], row.state)


def _apply(actor: Actor, proposal: Proposal, revision: int | None) -> None:
    affiliate, offers = _not_retired(proposal.affiliate), offer_fields()
    if set(proposal.after) - set(facts_of(affiliate, offers)):
        raise Stale("This names a support that no longer applies, so it can only be turned down.")
    outdated = [each.label for each in differences(proposal, offers) if each.outdated]
    if outdated and revision != affiliate.revision:
        raise Stale(
            f"The agency has changed “{outdated[0]}” since this was proposed. "
            "Check what approving would overwrite."
        )
    save_affiliate(actor=actor, affiliate=affiliate, **as_values(proposal.after, offers))


def _stored(row: Affiliate, values: dict[str, Any]) -> dict[str, Any]:
    """Check and spell the values as saving would. Only those that were proposed are shown."""
    with whole_agency():
        return values_to_store(row, values)


def _require_right_types(facts: Mapping[str, Any]) -> None:
    """The API hands over any JSON. Saving checks the agency's own fields, but not these."""
    for name in SUPPORT_LABELS.keys() & facts.keys():
        value = facts[name]
        if name in ("single_parents", "large_families"):
            if not isinstance(value, bool):
                raise Refused(f"{SUPPORT_LABELS[name]}: give true or false.", field=name)
        elif value is not None and not (
            isinstance(value, list)
            and len(value) <= MOST_NAMES
            and all(isinstance(each, str) and is_plain_text(each, LONGEST_NAME) for each in value)
        ):
            raise Refused(
                f"{SUPPORT_LABELS[name]}: give at most {MOST_NAMES} names, "
                f"each of at most {LONGEST_NAME} characters.",
                field=name,
            )


def _kind_of(facts: Mapping[str, Any]) -> str:
    if "status" not in facts:
        return Kind.SUPPORTS
    if len(facts) > 1 or str(facts["status"]) not in _KIND_OF_STATUS:
        raise Refused("Propose a pause, or its end, apart from any other change.", field="status")
    return _KIND_OF_STATUS[facts["status"]]


def _not_retired(affiliate: Affiliate) -> Affiliate:
    row = Affiliate.objects.get(pk=affiliate.pk)
    if row.retired:
        raise Stale(f"{row} is retired, so no proposal can change it.")
    return row


def _require_reason(reason: str) -> None:
    if not reason.strip():
        raise Refused("Say why you propose this.", field="reason")


def _record(trail: Trail, proposal: Proposal, note: str = "") -> None:
    after = {"proposal": proposal.pk, "kind": proposal.kind}
    trail.record(f"proposal.{proposal.state}", proposal.affiliate, after=after, note=note)
