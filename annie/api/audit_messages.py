from annie.api.models import Token
from annie.audit.descriptions import Message, Name, Ref, audit_message, name_lookup, subject
from annie.audit.models import Entry
from annie.tenancy.actor import Actor


@name_lookup("token")
def _tokens(actor: Actor, ids: set[int]) -> dict[int, Name]:
    return {token.pk: Name(token.name) for token in Token.objects.filter(pk__in=ids)}


@audit_message("token.made", "API token made")
def _made(entry: Entry, case_id: int | None) -> Message:
    reach = "read" if entry.after["read_only"] else "read and change"
    return Message("made the API token “{}”, which can {}", subject(entry), reach)


@audit_message("token.revoked", "API token revoked")
def _revoked(entry: Entry, case_id: int | None) -> Message:
    owner = Ref("user", entry.after["owner"])
    return Message("revoked {}'s API token “{}”", owner, subject(entry))
