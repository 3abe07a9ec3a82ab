"""Turns entries into sentences. Each app words its own actions in its `audit_messages`."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from django.utils.html import format_html
from django.utils.safestring import SafeString

from annie.audit.models import Entry
from annie.audit.names import LOOKUPS, Name
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission


@dataclass(frozen=True)
class Ref:
    """An object in a sentence. Names are looked up for a whole page at once."""

    kind: str
    id: int | None


class Message:
    """What the actor did: `Message("moved {} to {}", Ref("case", 7), Ref("affiliate", 2))`."""

    def __init__(self, pattern: str, *parts: Any) -> None:
        self.pattern: str = pattern
        self.parts: tuple[Any, ...] = parts
        if any(isinstance(part, Message) for part in parts):
            # A part may itself be a message, whose own parts then take its place.
            inner = [part if isinstance(part, Message) else Message("{}", part) for part in parts]
            self.pattern = pattern.format(*(each.pattern for each in inner))
            self.parts = tuple(part for each in inner for part in each.parts)


# The second argument is the case whose timeline is being read, if any.
MessageBuilder = Callable[[Entry, int | None], Message]

_builders: dict[str, MessageBuilder] = {}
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


def subject(entry: Entry) -> Ref:
    return Ref(entry.object_type, entry.object_id)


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
    names = {kind: LOOKUPS[kind](actor, ids) for kind, ids in wanted.items() if kind in LOOKUPS}

    def name(part: Any) -> Name:
        if not isinstance(part, Ref):
            return Name(str(part))
        if part.id is None:
            return Name("Annie" if part.kind == "user" else f"no {part.kind}")
        return names.get(part.kind, {}).get(part.id) or Name(f"{part.kind} #{part.id}")

    lines = []
    for entry, message in messages:
        parts = [name(part) for part in message.parts]
        note = getattr(entry, "note", None) if actor.can(Permission.VIEW_CASES) else None
        lines.append(
            EntryLine(
                entry=entry,
                who=name(Ref("user", entry.actor_id)).text,
                token=name(Ref("token", entry.token_id)).text if entry.token_id else "",
                html=format_html(message.pattern, *(part.html for part in parts), unused=None),
                text=message.pattern.format(*(part.text for part in parts)),
                note=note.text if note else "",
            )
        )
    return lines
