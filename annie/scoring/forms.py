from collections.abc import Iterator, Sequence
from typing import Any

from django import forms

from annie.scoring.field_checks import FieldCheck
from estimation import FEATURES


class TrainingForm(forms.Form):
    template_name = "scoring/training_form.html"

    leave_out = forms.MultipleChoiceField(
        label="Leave out",
        choices=list(FEATURES.items()),
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text="Tick what the scorer must not use. Other features may still stand in for it: "
        "most single parents are women.",
    )

    def __init__(self, *args: Any, checks: Sequence[FieldCheck], **options: Any) -> None:
        super().__init__(*args, **options)
        self.checks = checks
        self.fields["own_fields"] = forms.MultipleChoiceField(
            label="Also learn from your own fields",
            choices=[(check.field.key, check.field.label) for check in checks],
            widget=forms.CheckboxSelectMultiple,
            required=False,
            error_messages={"invalid_choice": "A field that you ticked is no longer in use."},
        )

    def ticks(self) -> Iterator[tuple[Any, FieldCheck]]:
        return zip(self["own_fields"].subwidgets, self.checks, strict=True)


class DecisionForm(forms.Form):
    note = forms.CharField(
        label="Reason",
        widget=forms.Textarea({"rows": 3}),
        max_length=2000,
        required=False,
        help_text="This is kept on the trail.",
    )
