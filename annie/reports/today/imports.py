"""Tasks about files that a member has uploaded and not yet imported."""

from collections.abc import Iterator

from django.db.models import F

from annie.common.formatting import counted
from annie.imports.models import Import
from annie.reports.today.task import Task
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url


def unfinished_imports(actor: Actor, *kinds: str) -> Iterator[Task]:
    """Yield the newest five, of these kinds or else of any."""
    own = Import.objects.filter(created_by=actor.user).exclude(state__in=Import.CLOSED)
    own = own.annotate(unknown=F("upload__preview__unknown_affiliates")).order_by("-pk")
    for each in (own.filter(kind__in=kinds) if kinds else own)[:5]:
        url = agency_url("imports:detail", each.pk)
        if unknown := vars(each)["unknown"]:
            names = counted(len(unknown), "affiliate")
            text = f"Your file of {each.title.lower()} names {names} that Annie does not know"
            detail = "Say which affiliate each name means, or add it"
            yield Task("file-up", text, detail, "Carry on", url, "warn")
        else:
            text = f"Your import of {each.title.lower()} is unfinished"
            yield Task("file-up", text, each.get_state_display(), "Carry on", url)
