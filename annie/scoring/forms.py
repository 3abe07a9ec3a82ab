from django import forms

from estimation import FEATURES


class TrainingForm(forms.Form):
    leave_out = forms.MultipleChoiceField(
        label="Leave out",
        choices=list(FEATURES.items()),
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text="Tick what the scorer must not use. Other features may still stand in for it: "
        "most single parents are women.",
    )


class DecisionForm(forms.Form):
    note = forms.CharField(
        label="Reason",
        widget=forms.Textarea({"rows": 3}),
        max_length=2000,
        required=False,
        help_text="This is kept on the trail.",
    )
