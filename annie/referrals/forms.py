from django import forms

from annie.common.limits import LONGEST_NOTE
from annie.referrals.models import Referral
from annie.referrals.services.deciding import Decision

# This leaves room in the trail's note for the reason.
LONGEST_DECLINE_NOTE = 2000


def _text(label: str, help_text: str = "", longest: int = LONGEST_NOTE) -> forms.CharField:
    widget = forms.Textarea({"rows": 3})
    return forms.CharField(label=label, help_text=help_text, max_length=longest, widget=widget)


class DeclineForm(forms.Form):
    reason = forms.ChoiceField(
        label="Why?",
        choices=Referral.Reason.choices,
        widget=forms.RadioSelect,
        error_messages={"required": "Choose a reason."},
    )
    note = forms.CharField(
        label="Anything more (optional)",
        help_text="The agency's officers can read it.",
        max_length=LONGEST_DECLINE_NOTE,
        widget=forms.Textarea({"rows": 3}),
        required=False,
    )


class QuestionForm(forms.Form):
    text = _text("Your question", "The agency's officers can read it.")


class ReplyForm(forms.Form):
    text = _text("Your answer", "The affiliate's staff can read it. It cannot be edited later.")


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(
        label="What happens to the case?", choices=Decision.choices, widget=forms.RadioSelect
    )
    note = _text("What was agreed, and with whom", "Officers and supervisors can read it.")
