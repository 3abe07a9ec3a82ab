"""The filters on cases.

`CaseFilter` reads the case list's query string, which exports and bulk actions share. The API takes
its date filters from `DATE_LOOKUPS`, and its yes-or-no filters from `FLAGS`.
"""

import re
from collections.abc import Callable
from typing import Any

import django_filters as filters
from django import forms
from django.db.models import F, Q, QuerySet
from django.http import QueryDict

from annie.affiliates.fields import LongSelect
from annie.affiliates.models import Affiliate
from annie.cases.encrypted_search import decrypt_search
from annie.cases.models import Case, Member
from annie.cases.names import named
from annie.cases.open_rounds import open_rounds
from annie.cases.selectors import outcomes_due
from annie.common.limits import FISCAL_YEARS, PLAUSIBLE_YEARS
from annie.fields.filters import OwnFieldFilter
from annie.fields.selectors import own_fields
from annie.records.own_fields import Holder
from annie.tenancy.scope import current_agency
from annie.ui.forms import DateInput
from annie.vocabulary.countries import country_choices

SORTS = {
    "number": "number",
    "status": "status",
    "size": "size",
    "affiliate": "affiliate__name",
    "allocated": "allocated_on",
    "assurance": "assurance_due",
    "travel": "travel_on",
    "arrived": "arrived_on",
}
_YES_NO = {"yes": "Yes", "no": "No"}
_STATUSES = {
    Case.Status.RECEIVED.value: Case.Status.RECEIVED.label,
    "waiting": "Received, in no round",
    "in_round": "Received, in a round",
    **dict(Case.Status.choices),
}
# Each gives the cases for which a yes-or-no filter is true. They are built for each request.
FLAGS: dict[str, Callable[[], Q]] = {
    "free": lambda: Q(free=True),
    "urgent": lambda: ~Q(urgency="NOR"),
    "waiting": lambda: Q(pk__in=open_rounds().waiting_cases()),
    "outcome_due": lambda: Q(pk__in=outcomes_due()),
}


def filter_by_flag(cases: QuerySet[Case], flag: str, wanted: bool) -> QuerySet[Case]:
    return cases.filter(FLAGS[flag]()) if wanted else cases.exclude(FLAGS[flag]())


def encrypted_name(name: str) -> str:
    return "find" if name == "q" else f"{name}.find"


class _YearFilter(filters.NumberFilter):
    field_class = forms.IntegerField


def _numbers_in(text: str) -> list[str]:
    return list(dict.fromkeys(re.findall(r"[^\s,;]+", text)))


def _day(field: str, lookup: str, label: str) -> filters.DateFilter:
    return filters.DateFilter(field, lookup, label=label, widget=DateInput)


def _choice(label: str, choices: Any, **options: Any) -> filters.ChoiceFilter:
    return filters.ChoiceFilter(
        label=label, choices=choices, empty_label="Any", widget=LongSelect, **options
    )


class CaseFilter(filters.FilterSet):
    """Its `qs` ignores a parameter that is not valid, so check `is_valid()` before acting on it."""

    q = filters.CharFilter(
        label="Case number",
        method="_search",
        max_length=4000,
        widget=forms.SearchInput({"placeholder": "Part of one, or paste several"}),
    )
    status = _choice("Status", list(_STATUSES.items()), method="_status")
    affiliate = filters.ModelChoiceFilter(
        label="Affiliate",
        queryset=Affiliate.objects.all(),
        method="_affiliate",
        empty_label="Any",
        widget=LongSelect,
    )
    urgent = _choice("Urgent", list(_YES_NO.items()), method="_urgent")
    tied = _choice("Tied", list(_YES_NO.items()), method="_tied")
    nationality = _choice("Nationality", country_choices)
    fiscal_year = _YearFilter(
        label="Fiscal year", min_value=PLAUSIBLE_YEARS[0], max_value=FISCAL_YEARS[-1]
    )
    assurance_by = _day("assurance_due", "lte", "Assurance due by")
    allocated_from = _day("allocated_on", "gte", "Allocated from")
    allocated_to = _day("allocated_on", "lte", "Allocated until")
    travel_from = _day("travel_on", "gte", "Travels from")
    travel_to = _day("travel_on", "lte", "Travels until")
    arrived_from = _day("arrived_on", "gte", "Arrived from")
    arrived_to = _day("arrived_on", "lte", "Arrived until")
    sort = filters.ChoiceFilter(
        choices=[(sign + key, key) for key in SORTS for sign in ("", "-")],
        method="_sort",
        widget=forms.HiddenInput,
    )

    class Meta:
        model = Case
        fields: list[str] = []

    def __init__(self, data: QueryDict) -> None:
        """Typed text comes encrypted, under its `encrypted_name`, since it may name a person."""
        self.own_fields = own_fields(Holder.CASE, Holder.MEMBER)
        data, expired = data.copy(), []
        for name in ("q", *(field.name for field in self.own_fields)):
            if encrypted_name(name) in data:
                text = decrypt_search(data.pop(encrypted_name(name))[-1])
                data[name] = text or ""
                expired += [name] * (text is None)
        super().__init__(data)
        self.own = OwnFieldFilter(data, self.own_fields)
        if current_agency().keeps_names:
            self.form.fields["q"].label = "Name or case number"
        for name in expired:
            form = self.form if name == "q" else self.own
            where = name if name in form.fields else None
            form.add_error(where, "That search has expired. Type it again.")

    def is_valid(self) -> bool:
        return bool(super().is_valid() and self.own.is_valid())

    def filter_queryset(self, queryset: QuerySet[Case]) -> QuerySet[Case]:
        cases = self.own.narrow(queryset.order_by("-pk"), Member.objects.all())
        return super().filter_queryset(cases)

    def unmatched_numbers(self) -> list[str]:
        """The pasted numbers that match no case, so that no family on a flight is missed."""
        numbers = _numbers_in(self.form.cleaned_data.get("q", "")) if self.is_valid() else []
        if len(numbers) < 2:
            return []
        if current_agency().keeps_names:
            text = " ".join(numbers)
            if not any(map(str.isdigit, text)) or Case.objects.filter(named(text)).exists():
                return []  # These are the parts of a name or of a phone number.
        found = [number.upper() for number in self.qs.values_list("number", flat=True)]
        # A number with a space in it is found whole, so its parts are not missing.
        known = {*found, *(part for number in found for part in _numbers_in(number))}
        return [number for number in numbers if number.upper() not in known]

    def _search(self, cases: QuerySet[Case], name: str, text: str) -> QuerySet[Case]:
        # A column pasted from a flight list names whole numbers: 41 must not find 412.
        spellings = {spelling for each in _numbers_in(text) for spelling in (each, each.upper())}
        return cases.filter(Q(number__icontains=text) | Q(number__in=spellings) | named(text))

    def _status(self, cases: QuerySet[Case], name: str, status: str) -> QuerySet[Case]:
        if status in Case.Status.values:
            return cases.filter(status=status)
        received = cases.filter(status=Case.Status.RECEIVED)
        return filter_by_flag(received, "waiting", status == "waiting")

    def _affiliate(self, cases: QuerySet[Case], name: str, affiliate: Affiliate) -> QuerySet[Case]:
        return cases.filter(Q(affiliate=affiliate) | Q(affiliate=None, tied_to=affiliate))

    def _urgent(self, cases: QuerySet[Case], name: str, answer: str) -> QuerySet[Case]:
        return filter_by_flag(cases, "urgent", answer == "yes")

    def _tied(self, cases: QuerySet[Case], name: str, answer: str) -> QuerySet[Case]:
        return filter_by_flag(cases, "free", answer == "no")

    def _sort(self, cases: QuerySet[Case], name: str, key: str) -> QuerySet[Case]:
        column = F(SORTS[key.lstrip("-")])
        direction = column.desc if key.startswith("-") else column.asc
        return cases.order_by(direction(nulls_last=True), "-pk")


DATE_LOOKUPS = {
    name: f"{each.field_name}__{each.lookup_expr}"
    for name, each in CaseFilter.base_filters.items()
    if isinstance(each, filters.DateFilter)
}
