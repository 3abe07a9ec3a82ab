from typing import Any

from django import forms

from annie.common.limits import max_length
from annie.referrals.checklist_models import ChecklistItem


class ItemForm(forms.Form):
    title = forms.CharField(
        label="What is to be done",
        max_length=max_length(ChecklistItem, "title"),
        help_text="Every affiliate and auditor can read it, so name no family.",
    )
    days = forms.IntegerField(
        label="Due, in days",
        min_value=0,
        max_value=ChecklistItem.MOST_DAYS,
        help_text="0 is the day of arrival.",
    )
    side = forms.ChoiceField(
        label="Counted",
        choices=[("before", "Before arrival"), ("after", "After arrival")],
        initial="after",
        widget=forms.RadioSelect,
    )

    def __init__(self, data: Any, item: ChecklistItem | None) -> None:
        super().__init__(data)
        if item:
            side = "before" if item.days < 0 else "after"
            self.initial = {"title": item.title, "days": abs(item.days), "side": side}

    @property
    def days_after_arrival(self) -> int:
        days: int = self.cleaned_data["days"]
        return -days if self.cleaned_data["side"] == "before" else days
