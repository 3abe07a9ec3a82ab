from typing import Any

from django import forms

from annie.affiliates.fields import note_field
from annie.affiliates.forms import DecisionForm, SupportsForm
from annie.affiliates.models import MOST_CAPACITY, Affiliate
from annie.affiliates.selectors import approved_capacity, counted_services
from annie.affiliates.services.capacity import Figure
from annie.referrals.affiliate_facts import SUPPORT_LABELS, as_values, offer_fields
from annie.referrals.proposal_models import Proposal
from annie.referrals.proposals import waiting_proposals


def _reason() -> forms.CharField:
    return note_field("Why?", help_text="The agency's officers can read it. Name no family.")


class ReasonForm(forms.Form):
    reason = _reason()


class ProposedSupportsForm(SupportsForm):
    """It starts from the proposal that waits, if there is one, because it will replace that."""

    reason = _reason()

    def __init__(self, data: Any, affiliate: Affiliate) -> None:
        offers = offer_fields()
        waiting = waiting_proposals().filter(affiliate=affiliate, kind=Proposal.Kind.SUPPORTS)
        self.replaces = waiting.first()
        stored = {name: getattr(affiliate, name) for name in (*SUPPORT_LABELS, "revision")}
        asked = as_values(self.replaces.after if self.replaces else {}, offers)
        own_values = affiliate.own_values | asked.pop("own_values")
        shown = Affiliate(**stored | {name: asked[name] for name in asked if name in stored})
        super().__init__(data, initial=self.initial_for(shown))
        self.add_own_fields(offers, own_values)

    def facts(self) -> dict[str, Any]:
        values = self.values()
        own = values["own_values"]
        offers = {field.name: own[field.key] for field in self._own_fields if field.key in own}
        return {name: values[name] for name in SUPPORT_LABELS} | offers


class ProposedCapacityForm(forms.Form):
    """A box for each counted service. An empty one proposes nothing."""

    def __init__(self, data: Any, affiliate: Affiliate, year: int) -> None:
        super().__init__(data)
        self._affiliate, self._year = affiliate, year
        self._services = {f"figure-{each.key}": each for each in counted_services()}
        approved = approved_capacity(year)
        for name, service in self._services.items():
            now = approved.get((affiliate.pk, service.key))
            self.fields[name] = forms.IntegerField(
                label=service.name[0].upper() + service.name[1:],
                help_text="No figure is approved." if now is None else f"Now {now:,}.",
                required=False,
                min_value=0,
                max_value=MOST_CAPACITY,
            )
        self.fields["reason"] = _reason()

    def figures(self) -> list[Figure]:
        reason = self.cleaned_data.get("reason", "")
        return [
            Figure(self._affiliate, self._year, amount, each if each.pk else None, reason=reason)
            for name, each in self._services.items()
            if (amount := self.cleaned_data.get(name)) is not None
        ]

    def clean(self) -> None:
        if not self.errors and not self.figures():
            raise forms.ValidationError("Enter at least one figure.")


class ProposalDecisionForm(DecisionForm):
    note = note_field(
        "Comment", required=False, help_text="Needed to turn it down. Their staff can read it."
    )
    revision = forms.IntegerField(required=False)
