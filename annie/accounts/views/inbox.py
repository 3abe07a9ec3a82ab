"""The page that chooses an agency after sign-in, and the list of notifications."""

from typing import cast

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from annie.accounts.models import Notification
from annie.accounts.selectors import memberships_of
from annie.accounts.services.notifications import mark_read
from annie.tenancy.actor import Actor
from annie.tenancy.models import User
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view
from annie.ui.pagination import page_of


@require_safe
def start(request: HttpRequest) -> HttpResponse:
    memberships = list(memberships_of(cast(User, request.user)))
    if len(memberships) == 1:
        return redirect("home", memberships[0].agency.slug)
    return render(request, "accounts/start.html", {"memberships": memberships})


@agency_view(Permission.OWN_ACCOUNT)
def notifications(request: HttpRequest, actor: Actor) -> HttpResponse:
    page = page_of(request, Notification.objects.filter(user=actor.user).order_by("-pk"))
    rows = list(page)
    mark_read(actor=actor)
    return render(request, "accounts/notifications.html", {"page": page, "rows": rows})
