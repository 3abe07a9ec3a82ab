"""A family's ranked places, what matters to it, and what its interview sheet shows."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from django import forms

from annie.affiliates.models import Affiliate
from annie.cases.wish_proposals import Answer, Question
from annie.files.layouts.affiliate_names import affiliate_key, names_by_key
from annie.files.layouts.cell_values import suggestion
from annie.records.own_fields import FieldType, OwnField
from annie.records.wishes import WISH_RANKS

_SPARE_ROWS = 3
_FEWEST_ROWS = 5


class Row(NamedTuple):
    rank: int | str
    place: str = ""
    reasons: Sequence[str] = ()


class WishesForm(forms.Form):
    """A row for each wish. A place is typed, with the browser's suggestions, since a list of
    hundreds is slow to scroll."""

    revision = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, data: Any = None, *, rows: Sequence[Row] = (), revision: Any = None) -> None:
        super().__init__(data, initial={"revision": revision})
        self.affiliates = {each.name: each for each in Affiliate.objects.all()}
        self.ranks: dict[int, int] = {}
        self._rows = typed_rows(data) if self.is_bound else _with_spare_rows(rows)
        for at, row in enumerate(self._rows):
            self.fields[f"rank_{at}"] = forms.IntegerField(
                required=False, min_value=WISH_RANKS[0], max_value=WISH_RANKS[-1], initial=row.rank
            )
            self.fields[f"place_{at}"] = forms.CharField(
                required=False,
                initial=row.place,
                help_text=" ".join(row.reasons),
                widget=forms.TextInput({"list": "places", "autocomplete": "off"}),
            )

    def rows(self) -> Iterator[tuple[forms.BoundField, forms.BoundField]]:
        return ((self[f"rank_{at}"], self[f"place_{at}"]) for at in range(len(self._rows)))

    def clean(self) -> None:
        names = names_by_key({name: each.spellings for name, each in self.affiliates.items()})
        for rank, place in self.rows():
            if not (typed := self.cleaned_data.get(place.name)):
                continue
            name = typed if typed in self.affiliates else names.get(affiliate_key(typed))
            if name is None:
                hint = suggestion(typed, list(self.affiliates)) or "Choose one from the list."
                self.add_error(place.name, f"No affiliate has this name. {hint}")
            elif self.affiliates[name].pk in self.ranks:
                self.add_error(place.name, f"{name} is already in a row above.")
            elif number := self.cleaned_data.get(rank.name):
                self.ranks[self.affiliates[name].pk] = number
            elif rank.name not in self.errors:
                self.add_error(rank.name, "Give this place a rank.")


def typed_rows(data: Mapping[str, Any]) -> list[Row]:
    rows: list[Row] = []
    while (place := data.get(f"place_{len(rows)}")) is not None:
        rows.append(Row(data.get(f"rank_{len(rows)}", ""), place))
    return rows


def without_gaps(ranks: Mapping[int, int]) -> dict[int, int]:
    """Renumber from 1, so that deleting the first choice makes the second the first."""
    levels = sorted(set(ranks.values()))
    return {pk: levels.index(rank) + 1 for pk, rank in ranks.items()}


def _with_spare_rows(rows: Sequence[Row]) -> list[Row]:
    given = (str(row.rank) for row in rows)
    last = max((int(rank) for rank in given if rank.isdecimal() and len(rank) < 4), default=0)
    spare = range(1, max(_SPARE_ROWS, _FEWEST_ROWS - len(rows)) + 1)
    return [*rows, *(Row(min(last + each, WISH_RANKS[-1])) for each in spare)]


class WhatMattersForm(forms.Form):
    def __init__(self, data: Any, questions: Sequence[Question]) -> None:
        super().__init__(data)
        self._questions = questions
        for question in questions:
            answers = [(key, answer.label) for key, answer in question.answers.items()]
            self.fields[question.key] = forms.ChoiceField(
                label=question.label, choices=[("", "Does not matter"), *answers], required=False
            )
            self.fields[f"most_{question.key}"] = forms.BooleanField(required=False)

    def rows(self) -> Iterator[tuple[forms.BoundField, forms.BoundField]]:
        return ((self[each.key], self[f"most_{each.key}"]) for each in self._questions)

    def clean(self) -> None:
        for answer, most in self.rows():
            if self.cleaned_data[most.name] and self.cleaned_data.get(answer.name) == "":
                self.add_error(answer.name, "This matters most, so say what the family wants.")
        if not self.errors and not self.weighted_answers():
            raise forms.ValidationError("Choose at least one thing that matters to the family.")

    def weighted_answers(self) -> list[tuple[Answer, int]]:
        data = self.cleaned_data
        return [
            (each.answers[data[each.key]], 2 if data[f"most_{each.key}"] else 1)
            for each in self._questions
            if data[each.key]
        ]


class SheetForm(forms.Form):
    """Text fields start unticked, because they may hold remarks that are meant for staff."""

    def __init__(self, data: Any, regions: Sequence[str], fields: Sequence[OwnField]) -> None:
        usual = {"shown": [each.key for each in fields if each.type != FieldType.TEXT]}
        super().__init__(data or usual)
        if len(regions) > 1:
            self.fields["region"] = forms.ChoiceField(
                label="State or region",
                choices=[("", "All"), *((each, each) for each in regions)],
                required=False,
            )
        if fields:
            self.fields["shown"] = forms.MultipleChoiceField(
                label="Your agency's fields to print",
                choices=[(each.key, each.label) for each in fields],
                widget=forms.CheckboxSelectMultiple,
                required=False,
            )
