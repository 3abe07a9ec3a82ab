"""Turns entries into sentences. Each app words its own actions in its `audit_messages`."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.html import format_html
from django.utils.safestring import SafeString

from annie.audit.models import Entry
from annie.tenancy.actor import Actor
from annie.tenancy.models import User
from annie.tenancy.roles import Permission
from annie.ui.bidi import isolated


@dataclass(frozen=True)
class Ref:
    """An object in a sentence. Names are looked up for a whole page at once."""

    kind: str
    id: int | None


@dataclass(frozen=True)
class Name:
    text: str
    url: str = ""


class Message:
    """What the actor did: `Message("moved {} to {}", Ref("case", 7), Ref("affiliate", 2))`."""

    def __init__(self, pattern: str, *parts: Any) -> None:
        self.pattern = pattern
        self.parts = parts


# The second argument is the case whose timeline is being read, if any.
MessageBuilder = Callable[[Entry, int | None], Message]
NameLookup = Callable[[Actor, set[int]], Mapping[int, Name]]

_builders: dict[str, MessageBuilder] = {}
_name_lookups: dict[str, NameLookup] = {}
ACTION_LABELS: dict[str, str] = {}


def audit_message(action: str, label: str) -> Callable[[MessageBuilder], MessageBuilder]:
    def register(function: MessageBuilder) -> MessageBuilder:
        _builders[action] = function
        ACTION_LABELS[action] = label
        return function

    return register


def plain_audit_message(action: str, label: str, pattern: str) -> None:
    """Register a message whose only placeholder, `{}`, is the entry's own object."""
    audit_message(action, label)(lambda entry, _: Message(pattern, subject(entry)))


def name_lookup(kind: str) -> Callable[[NameLookup], NameLookup]:
    """Register the function that names objects of one `kind`, the model's name in lower case."""

    def register(function: NameLookup) -> NameLookup:
        _name_lookups[kind] = function
        return function

    return register


def subject(entry: Entry) -> Ref:
    return Ref(entry.object_type, entry.object_id)


@name_lookup("user")
def _users(actor: Actor, ids: set[int]) -> dict[int, Name]:
    return {user.pk: Name(str(user)) for user in User.objects.filter(pk__in=ids)}


@dataclass(frozen=True)
class EntryLine:
    entry: Entry
    who: str
    token: str
    html: SafeString
    text: str
    note: str


def describe_entries(
    actor: Actor, entries: Iterable[Entry], *, case_id: int | None = None
) -> list[EntryLine]:
    """Turn entries into sentences, with their notes only if the actor may see cases.

    Fetch the entries with `select_related("note")`, or each one costs a query.
    """
    messages = [(entry, _builders[entry.action](entry, case_id)) for entry in entries]
    wanted: dict[str, set[int]] = defaultdict(set)
    for entry, message in messages:
        for part in (Ref("user", entry.actor_id), Ref("token", entry.token_id), *message.parts):
            if isinstance(part, Ref) and part.id is not None:
                wanted[part.kind].add(part.id)
    names = {
        kind: _name_lookups[kind](actor, ids)
        for kind, ids in wanted.items()
        if kind in _name_lookups
    }

    def name(part: Any) -> Name:
        if not isinstance(part, Ref):
            return Name(str(part))
        if part.id is None:
            return Name("Annie" if part.kind == "user" else f"no {part.kind}")
        return names.get(part.kind, {}).get(part.id) or Name(f"{part.kind} #{part.id}")

    lines = []
    for entry, message in messages:
        parts = [name(part) for part in message.parts]
        links = [
            format_html('<a href="{}">{}</a>', p.url, isolated(p.text))
            if p.url
            else isolated(p.text)
            for p in parts
        ]
        note = getattr(entry, "note", None) if actor.can(Permission.VIEW_CASES) else None
        lines.append(
            EntryLine(
                entry=entry,
                who=name(Ref("user", entry.actor_id)).text,
                token=name(Ref("token", entry.token_id)).text if entry.token_id else "",
                html=format_html(message.pattern, *links, unused=None),
                text=message.pattern.format(*(part.text for part in parts)),
                note=note.text if note else "",
            )
        )
    return lines
