"""The agency's settings for group floors and wishes, with which its new rounds start."""

from copy import deepcopy
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.accounts.services.agencies import FIRST_FLOORS, change_settings
from annie.common.errors import Refused
from annie.placements.forms import offer_groupings
from annie.placements.rules import RULES
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, POST, agency_view, redirect_to
from annie.ui.forms import posted, refusals_on

_RULE_OF_SETTING = {
    "floor_groupings": "floor_groupings",
    "group_floor_percent": "group_floor",
    "keep_percent": "keep",
}


class FairnessForm(forms.Form):
    def __init__(self, data: Any, agency: Agency) -> None:
        initial = {name: getattr(agency, name) for name in _RULE_OF_SETTING}
        if agency.offer_floors:
            initial["floor_groupings"] = FIRST_FLOORS
        super().__init__(data, initial=initial)
        for name, rule in _RULE_OF_SETTING.items():
            self.fields[name] = deepcopy(RULES[rule].form_field)
        offer_groupings(self.fields["floor_groupings"], agency.floor_groupings)

    def clean(self) -> None:
        # The rule's refusal names the limits in the words of this form.
        for name, rule in _RULE_OF_SETTING.items():
            try:
                RULES[rule].validate(name, self.cleaned_data.get(name))
            except Refused as refusal:
                self.add_error(name, str(refusal))


@agency_view(Permission.MANAGE_AGENCY, FORM)
def settings(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = FairnessForm(posted(request), actor.agency)
    if form.is_valid():
        with refusals_on(form):
            change_settings(actor=actor, **form.cleaned_data)
            messages.success(request, "Saved. New rounds start with these settings.")
            return redirect_to("placements:fairness")
    return render(request, "placements/fairness.html", {"form": form})


@agency_view(Permission.MANAGE_AGENCY, POST)
def dismiss_offer(request: HttpRequest, actor: Actor) -> HttpResponse:
    change_settings(actor=actor, offer_floors=False)
    messages.success(request, "You can set group floors at any time, under Settings.")
    return redirect_to("home")
