"""An agency's settings and members."""

from collections.abc import Sequence

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from annie.accounts.forms.agency import SettingsForm
from annie.accounts.forms.people import InvitationForm, RolesForm
from annie.accounts.models import Invitation
from annie.accounts.selectors import affiliate_names, members_with_two_step
from annie.accounts.services import agencies, invitations, members
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url, site_address
from annie.tenancy.models import Membership
from annie.tenancy.roles import Permission, Role, roles_in_words
from annie.tenancy.views import FORM, POST, agency_view, redirect_to
from annie.ui.forms import posted, refusals_on


@agency_view(Permission.MANAGE_AGENCY, FORM)
def agency_settings(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = SettingsForm(posted(request), actor.agency)
    if form.is_valid():
        with refusals_on(form):
            agencies.change_settings(actor=actor, **form.settings())
            messages.success(request, "The settings are saved.")
            return redirect_to("accounts:settings")
    return render(request, "accounts/settings.html", {"form": form})


@agency_view(Permission.MANAGE_AGENCY)
def member_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    context = {
        "members": members_with_two_step().order_by("user__name", "pk"),
        "invitations": Invitation.objects.order_by("email"),
        "affiliates": affiliate_names(),
    }
    return render(request, "accounts/members.html", context)


@agency_view(Permission.MANAGE_AGENCY, FORM)
def member(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    membership = get_object_or_404(Membership, pk=pk)
    initial = {"roles": membership.roles, "affiliate_ids": membership.affiliate_ids}
    form = RolesForm(posted(request), initial=initial)
    if form.is_valid():
        with refusals_on(form):
            saved = members.change_roles(actor=actor, membership=membership, **form.cleaned_data)
            messages.success(request, f"{saved.user} is now {roles_in_words(saved.roles)}.")
            stepped_down = saved.user == actor.user and Role.ADMINISTRATOR not in saved.roles
            return redirect_to("home" if stepped_down else "accounts:members")
    return render(request, "accounts/member.html", {"member": membership, "form": form})


@agency_view(Permission.MANAGE_AGENCY, FORM)
def remove_member(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    membership = get_object_or_404(Membership, pk=pk)
    if request.method != "POST":
        return render(request, "accounts/remove_member.html", {"member": membership})
    members.remove_member(actor=actor, membership=membership)
    if membership.user == actor.user:
        return redirect("account_login")
    messages.success(request, f"{membership.user} is no longer a member.")
    return redirect_to("accounts:members")


@agency_view(Permission.MANAGE_AGENCY, FORM)
def invite(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = InvitationForm(posted(request))
    if form.is_valid():
        with refusals_on(form):
            return _invite(request, actor, **form.cleaned_data)
    context = {
        "title": "Invite someone",
        "lead": "Annie will email them a link."
        if settings.SENDS_EMAIL
        else "You will get a link to pass on to them.",
        "form": form,
        "crumb": "Members",
        "submit": "Invite",
        "cancel_url": agency_url("accounts:members"),
        "section": "settings",
    }
    return render(request, "ui/form_page.html", context)


@agency_view(Permission.MANAGE_AGENCY, POST)
def invite_again(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    invitation = get_object_or_404(Invitation, pk=pk)
    return _invite(request, actor, invitation.email, invitation.roles, invitation.affiliate_ids)


@agency_view(Permission.MANAGE_AGENCY, POST)
def withdraw_invitation(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    invitation = get_object_or_404(Invitation, pk=pk)
    invitations.withdraw_invitation(actor=actor, invitation=invitation)
    messages.success(request, f"The invitation to {invitation.email} is withdrawn.")
    return redirect_to("accounts:members")


def _invite(
    request: HttpRequest,
    actor: Actor,
    email: str,
    roles: list[str],
    affiliate_ids: Sequence[int] = (),
) -> HttpResponse:
    invited = invitations.invite(
        actor=actor,
        email=email,
        roles=roles,
        affiliate_ids=affiliate_ids,
        site=site_address(request),
    )
    if not invited.link:
        messages.success(request, f"An invitation is on its way to {invited.invitation.email}.")
        return redirect_to("accounts:members")
    # This does not redirect, because the secret link would have to be stored to survive that.
    context = {"invited": invited, "email_failed": settings.SENDS_EMAIL}
    return render(request, "accounts/invited.html", context)
