from annie.audit.descriptions import Message, Ref, audit_message, plain_audit_message, subject
from annie.audit.models import Entry
from annie.audit.names import name_by_field
from annie.cases.audit_messages import case_message, case_or_count
from annie.referrals.checklist_models import ChecklistItem
from annie.referrals.services.deciding import Decision

case_message("referrals.sent", "Cases referred", "referred {} to {}")
case_message("referrals.withdrawn", "Referrals withdrawn", "withdrew the referral of {} to {}")
case_message("referral.accepted", "Referral accepted", "accepted {} for {}")
case_message("referral.declined", "Referral declined", "declined {} for {}")
case_message("cases.returned", "Cases returned by a decline", "returned {} to wait for a place")
case_message("question.asked", "Question asked", "asked a question about {} for {}")
case_message("question.answered", "Question answered", "answered a question about {} from {}")


@audit_message("referral.decided", "Declined tie decided")
def _decided(entry: Entry, case_id: int | None) -> Message:
    again = entry.after["decision"] == Decision.ASK_AGAIN
    pattern = "decided to refer {} to {} again" if again else "decided to place {} away from {}"
    affiliate = Ref("affiliate", entry.after["affiliate"])
    return Message(pattern, case_or_count(entry, case_id), affiliate)


name_by_field(ChecklistItem, "title", "“{}”")
audit_message("checklist.started", "Checklist started")(
    lambda entry, case_id: Message("started the checklist with the typical items")
)
plain_audit_message("checklist.item_added", "Checklist item added", "added {} to the checklist")
plain_audit_message(
    "checklist.item_removed", "Checklist item removed", "removed {} from the checklist"
)


@audit_message("checklist.item_changed", "Checklist item changed")
def _item_changed(entry: Entry, case_id: int | None) -> Message:
    if entry.before == entry.after:
        return Message("reworded {} on the checklist", subject(entry))
    was, now = (ChecklistItem(**each).timing.lower() for each in (entry.before, entry.after))
    return Message("made {} due {}, rather than {}", subject(entry), now, was)


@audit_message("task.marked", "Task ticked or unticked")
def _task_marked(entry: Entry, case_id: int | None) -> Message:
    pattern = "ticked off {} for {}" if entry.after["ticked"] else "reopened {} for {}"
    item = Ref("checklistitem", entry.after["item"])
    return Message(pattern, item, case_or_count(entry, case_id))


_PROPOSED = {"supports": "a change of supports", "pause": "a pause", "resume": "ending the pause"}


def _proposal_message(state: str, label: str, pattern: str) -> None:
    audit_message(f"proposal.{state}", label)(
        lambda entry, case_id: Message(pattern, _PROPOSED[entry.after["kind"]], subject(entry))
    )


_proposal_message("requested", "Proposal made", "proposed {} at {}")
_proposal_message("approved", "Proposal approved", "approved {} at {}")
_proposal_message("rejected", "Proposal turned down", "turned down {} at {}")
_proposal_message("withdrawn", "Proposal withdrawn", "withdrew the proposal of {} at {}")
