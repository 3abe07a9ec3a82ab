"""How the objects in the trail's sentences are named and linked."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.html import format_html

from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.models import User
from annie.tenancy.roles import Permission
from annie.ui.bidi import isolated


@dataclass(frozen=True)
class Name:
    text: str
    url: str = ""

    @property
    def html(self) -> str:
        text = isolated(self.text)
        return format_html('<a href="{}">{}</a>', self.url, text) if self.url else text


NameLookup = Callable[[Actor, set[int]], Mapping[int, Name]]
LOOKUPS: dict[str, NameLookup] = {}


def name_lookup(kind: str) -> Callable[[NameLookup], NameLookup]:
    """Register the function that names objects of one `kind`, the model's name in lower case."""

    def register(function: NameLookup) -> NameLookup:
        LOOKUPS[kind] = function
        return function

    return register


def name_by_field(
    model: Any, field: str, pattern: str = "{}", link: tuple[str, Permission] | None = None
) -> None:
    """Name a model's rows by one field. `link` gives their page, and who may open it."""

    @name_lookup(model._meta.model_name)
    def names(actor: Actor, ids: set[int]) -> dict[int, Name]:
        page = link[0] if link and actor.can(link[1]) else ""
        rows = model.objects.filter(pk__in=ids).values_list("pk", field)
        return {pk: Name(pattern.format(text), page and agency_url(page, pk)) for pk, text in rows}


@name_lookup("user")
def _users(actor: Actor, ids: set[int]) -> dict[int, Name]:
    return {user.pk: Name(str(user)) for user in User.objects.filter(pk__in=ids)}
