"""The address of one of the current agency's pages."""

from typing import Any

from django.urls import reverse

from annie.tenancy.scope import current_agency


def agency_url(name: str, *args: Any) -> str:
    return reverse(name, args=[current_agency().slug, *args])
