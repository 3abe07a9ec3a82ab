"""The frame that this app's one-form pages share."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.cases.models import Case
from annie.tenancy.links import agency_url


def family_form_page(
    request: HttpRequest, case: Case, form: forms.Form, *, title: str, submit: str, lead: str = ""
) -> HttpResponse:
    """Render a form about one family, which leads back to that family's page."""
    context = {
        "form": form,
        "title": title,
        "lead": lead,
        "submit": submit,
        "crumb": f"Case {case}",
        "cancel_url": agency_url("referrals:family", case.pk),
    }
    return render(request, "referrals/form_page.html", context)
