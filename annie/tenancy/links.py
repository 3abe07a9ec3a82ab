"""The addresses of the site and of the current agency's pages."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse

from annie.tenancy.scope import current_agency


def agency_url(name: str, *args: Any) -> str:
    return reverse(name, args=[current_agency().slug, *args])


def site_address(request: HttpRequest) -> str:
    # Without ANNIE_URL, Django accepts only this machine's own names, so the host can be trusted.
    return settings.PUBLIC_URL or request.build_absolute_uri("/").rstrip("/")
