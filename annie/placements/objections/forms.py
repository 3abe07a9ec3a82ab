from django import forms

from annie.common.limits import LONGEST_NOTE


def _text(label: str) -> forms.CharField:
    return forms.CharField(
        label=label,
        help_text="Officers and supervisors can read it. It cannot be edited later.",
        max_length=LONGEST_NOTE,
        widget=forms.Textarea({"rows": 5}),
    )


class ObjectionForm(forms.Form):
    text = _text("What did the family say?")


class AnswerForm(forms.Form):
    upheld = forms.TypedChoiceField(
        label="Is the objection upheld?",
        choices=[
            ("yes", "Yes, the family should have another place"),
            ("no", "No, the place stands"),
        ],
        coerce=lambda value: value == "yes",
        widget=forms.RadioSelect,
        error_messages={"required": "Choose yes or no."},
    )
    text = _text("The answer that you give the family")
