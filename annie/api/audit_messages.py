from annie.api.models import Token
from annie.audit.descriptions import Message, Ref, audit_message, subject
from annie.audit.models import Entry
from annie.audit.names import name_by_field

name_by_field(Token, "name")


@audit_message("token.made", "API token made")
def _made(entry: Entry, case_id: int | None) -> Message:
    reach = "read" if entry.after["read_only"] else "read and change"
    return Message("made the API token “{}”, which can {}", subject(entry), reach)


@audit_message("token.revoked", "API token revoked")
def _revoked(entry: Entry, case_id: int | None) -> Message:
    owner = Ref("user", entry.after["owner"])
    return Message("revoked {}'s API token “{}”", owner, subject(entry))
