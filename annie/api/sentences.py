from annie.api.models import Token
from annie.audit.models import Entry
from annie.audit.sentences import Name, Ref, Say, namer, subject, wording
from annie.tenancy.actor import Actor


@namer("token")
def _tokens(actor: Actor, ids: set[int]) -> dict[int, Name]:
    return {token.pk: Name(token.name) for token in Token.objects.filter(pk__in=ids)}


@wording("token.made", "API token made")
def _made(entry: Entry, case_id: int | None) -> Say:
    reach = "read" if entry.after["read_only"] else "read and change"
    return Say("made the API token “{}”, which can {}", subject(entry), reach)


@wording("token.revoked", "API token revoked")
def _revoked(entry: Entry, case_id: int | None) -> Say:
    owner = Ref("user", entry.after["owner"])
    return Say("revoked {}'s API token “{}”", owner, subject(entry))
