import logging
from typing import cast

from allauth.core import ratelimit
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from annie.accounts.forms.people import ChangePasswordForm, EmailForm, NewPasswordForm
from annie.accounts.services import credentials
from annie.accounts.views import site_pages
from annie.jobs import broker
from annie.operations.mail import sending
from annie.tenancy.links import site_address
from annie.tenancy.models import User
from annie.ui.forms import posted, refusals_on

logger = logging.getLogger(__name__)

_TOO_OFTEN = "That was too many attempts. Wait a few minutes and try again."


@site_pages.private_form
def change(request: HttpRequest) -> HttpResponse:
    user, form = cast(User, request.user), ChangePasswordForm(posted(request))
    if form.is_valid() and not ratelimit.consume(request, action="change_password", user=user):
        form.add_error(None, _TOO_OFTEN)
    if form.is_valid():
        with refusals_on(form):
            current, password = form.cleaned_data["current"], form.cleaned_data["password"]
            credentials.change_password(user=user, current=current, password=password)
            update_session_auth_hash(request, user)
            messages.success(request, "Your password is changed, and other sign-ins have ended.")
            return redirect("account")
    return site_pages.render_site_page(
        request,
        "Change your password",
        form=form,
        submit="Change password",
        back=reverse("account"),
    )


@site_pages.public_form
def forgotten(request: HttpRequest) -> HttpResponse:
    """Email a reset link. The answer is the same whether or not the address has an account."""
    if not settings.SENDS_EMAIL:
        return render(request, "accounts/no_email.html")
    form = EmailForm(posted(request))
    if form.is_valid():
        email = form.cleaned_data["email"].lower()
        if not ratelimit.consume(request, action="reset_password", key=email):
            form.add_error(None, _TOO_OFTEN)
        elif sending.is_stopped() or not _queue_email(email, site_address(request)):
            form.add_error(None, "Annie cannot send email just now. Try again later.")
        else:
            messages.success(request, "If that address has an account, a link is on its way to it.")
            return redirect("account_login")
    return site_pages.render_site_page(
        request,
        "Reset your password",
        lead="Annie will email you a link to choose a new one.",
        form=form,
        submit="Send the link",
        back=reverse("account_login"),
    )


@site_pages.public_form
def choose(request: HttpRequest, secret: str) -> HttpResponse:
    user = credentials.user_to_reset(secret)
    if user is None:
        advice = "You can ask for another from the sign-in page."
        return site_pages.invalid_link_page(request, advice)
    form = NewPasswordForm(posted(request))
    if form.is_valid():
        with refusals_on(form):
            credentials.reset_password(secret=secret, password=form.cleaned_data["password"])
            ratelimit.clear(request, action="login_failed", key=user.email)
            messages.success(request, "Your password is changed. Sign in with it.")
            return redirect("account_login")
    lead = f"For {user.email}."
    return site_pages.render_site_page(
        request, "Choose a new password", lead=lead, form=form, submit="Save password"
    )


def _queue_email(email: str, site: str) -> bool:
    # The task is queued for an unknown address too, so that timing does not reveal accounts.
    user_id = User.objects.filter(email=email).values_list("pk", flat=True).first()
    try:
        broker.app.send_task("accounts.email_reset_link", args=[user_id, site])
    except Exception:
        logger.exception("A password reset did not reach the broker.")
        return False
    return True
