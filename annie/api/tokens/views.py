"""The pages on which members make and revoke their tokens."""

from allauth.account.decorators import reauthentication_required
from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annie.api.models import Token
from annie.api.tokens import services
from annie.api.tokens.forms import TokenForm
from annie.api.tokens.selectors import tokens_for
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url, site_address
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, POST, agency_view, redirect_to
from annie.ui.forms import posted, refusals_on
from annie.ui.pagination import page_of


@agency_view(Permission.OWN_ACCOUNT)
def index(request: HttpRequest, actor: Actor) -> HttpResponse:
    tokens = tokens_for(actor).annotate(works=Q(state=Token.State.ACTIVE))
    context = {"page": page_of(request, tokens.order_by("-works", "-pk"))}
    return render(request, "api/tokens.html", context)


# The password is asked again, or a minute at an unlocked computer would buy a year of access.
@agency_view(Permission.OWN_ACCOUNT, FORM)
@reauthentication_required
def make(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = TokenForm(posted(request))
    if form.is_valid():
        with refusals_on(form):
            issued = services.make_token(actor=actor, **form.cleaned_data)
            # There is no redirect, since the secret would have to be stored to survive one.
            context = {"issued": issued, "site": site_address(request)}
            return render(request, "api/token_made.html", context)
    context = {
        "title": "Make an API token",
        "lead": f"Whoever holds it can act as you in {actor.agency}.",
        "form": form,
        "submit": "Make the token",
        "cancel_url": agency_url("tokens:list"),
    }
    return render(request, "ui/form_page.html", context)


@agency_view(Permission.OWN_ACCOUNT, POST)
def revoke(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    token = get_object_or_404(Token, pk=pk)
    services.revoke_token(actor=actor, token=token)
    messages.success(request, f"“{token}” is revoked, and no longer works.")
    return redirect_to("tokens:list")
