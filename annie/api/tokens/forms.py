from django import forms

from annie.api.tokens.services import LONGEST_NAME, MOST_DAYS


class TokenForm(forms.Form):
    name = forms.CharField(
        max_length=LONGEST_NAME,
        help_text="Say which program will use it. Auditors see this on the trail, so name no case.",
    )
    read_only = forms.TypedChoiceField(
        label="What it may do",
        choices=[("yes", "Read what you can read"), ("no", "Read and change what you can")],
        coerce=lambda answer: answer == "yes",
        initial="yes",
        widget=forms.RadioSelect,
    )
    days = forms.TypedChoiceField(
        label="Expires after",
        choices=[(1, "1 day"), (30, "30 days"), (90, "90 days"), (MOST_DAYS, "1 year")],
        coerce=int,
        initial=90,
    )
