"""The two ways to get an account: setting Annie up, and an invitation."""

from allauth.account.utils import perform_login
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from annie.accounts.forms.people import NewAccountForm, SetUpForm
from annie.accounts.models import Invitation
from annie.accounts.services import first_run, invitations
from annie.accounts.views.site_pages import invalid_link_page, public_form, render_site_page
from annie.common.errors import Refused
from annie.tenancy.models import User
from annie.ui.forms import posted, refusals_on


@public_form
def set_up(request: HttpRequest, secret: str) -> HttpResponse:
    if not first_run.opens_set_up(secret):
        return invalid_link_page(request, "Until Annie is set up, each start prints a new one.")
    form = SetUpForm(posted(request))
    if form.is_valid():
        answers = form.answers()
        with refusals_on(form):
            member = first_run.set_up(secret=secret, **answers)
            if answers["alone"]:
                page, advice = "home", "Now bring in your spreadsheets."
            else:
                page, advice = "accounts:members", "Now invite your colleagues."
            zone = member.agency.time_zone.replace("_", " ")
            messages.success(request, f"{member.agency} is ready, on {zone} time. {advice}")
            url = reverse(page, args=[member.agency.slug])
            return perform_login(request, member.user, redirect_url=url)
    lead = "Create your agency and your own account. You can change these answers later."
    return render_site_page(request, "Set up Annie", lead=lead, form=form, submit="Set up Annie")


@public_form
def join(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = invitations.open_invitation(secret)
    if invitation is None:
        return invalid_link_page(request, "Ask the agency's administrator to invite you again.")
    owner = User.objects.filter(email=invitation.email).first()
    if owner is None and not request.user.is_authenticated:
        return _join_with_new_account(request, invitation)
    is_theirs = owner is not None and owner == request.user
    if owner and is_theirs and request.method == "POST":
        try:
            invitations.join(invitation=invitation, user=owner)
        except Refused:
            return redirect(request.path)
        return redirect("home", invitation.agency.slug)
    return render(request, "accounts/join.html", {"invitation": invitation, "is_theirs": is_theirs})


def _join_with_new_account(request: HttpRequest, invitation: Invitation) -> HttpResponse:
    form = NewAccountForm(posted(request))
    if form.is_valid():
        with refusals_on(form):
            member = invitations.join_with_new_account(
                invitation=invitation,
                name=form.cleaned_data["name"],
                password=form.cleaned_data["password"],
            )
            return perform_login(request, member.user)
    return render(request, "accounts/join.html", {"invitation": invitation, "form": form})
