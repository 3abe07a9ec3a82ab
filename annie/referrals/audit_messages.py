from annie.audit.descriptions import Message, Ref, audit_message
from annie.audit.models import Entry
from annie.cases.audit_messages import case_message, case_or_count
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
