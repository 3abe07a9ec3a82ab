"""The filters of the trail's page and of its export."""

from datetime import date, datetime, time, timedelta
from typing import Any

import django_filters
from django import forms
from django.db.models import Q, QuerySet
from django.utils import timezone

from annie.affiliates.fields import LongSelect
from annie.audit.descriptions import ACTION_LABELS
from annie.audit.models import Entry
from annie.cases.models import Case
from annie.placements.models import Round
from annie.tenancy.models import Membership, User
from annie.ui.forms import DateInput


def _people(request: Any) -> QuerySet[User]:
    """Members, and former members whose entries remain."""
    added = Entry.objects.filter(object_type="user").values("object_id")
    members = Membership.objects.values("user")
    return User.objects.filter(Q(pk__in=added) | Q(pk__in=members)).order_by("name")


def _midnight(day: date) -> datetime:
    # The very first and last days have no midnight in some time zones.
    day = min(max(day, date(1900, 1, 1)), date(9000, 1, 1))
    return timezone.make_aware(datetime.combine(day, time.min))


class TrailFilter(django_filters.FilterSet):
    case = django_filters.CharFilter(
        label="Case number", method="of_case", widget=forms.TextInput({"size": 12})
    )
    round = django_filters.ModelChoiceFilter(
        label="Round",
        queryset=Round.objects.only("name").order_by("-pk"),
        method="of_round",
        empty_label="Any",
        widget=LongSelect,
    )
    user = django_filters.ModelChoiceFilter(
        label="Who", queryset=_people, method="of_user", empty_label="Anyone"
    )
    action = django_filters.ChoiceFilter(
        label="What",
        choices=lambda: sorted(ACTION_LABELS.items(), key=lambda item: item[1]),
        empty_label="Anything",
        widget=LongSelect,
    )
    since = django_filters.DateFilter(label="From", method="from_day", widget=DateInput)
    until = django_filters.DateFilter(label="To", method="to_day", widget=DateInput)

    def of_case(self, entries: QuerySet[Entry], name: str, number: str) -> QuerySet[Entry]:
        case = Case.objects.filter(number=number).first()
        return entries.filter(mentions__case_id=case.pk) if case else entries.none()

    def of_round(self, entries: QuerySet[Entry], name: str, round_: Round) -> QuerySet[Entry]:
        return entries.filter(object_type="round", object_id=round_.pk)

    def of_user(self, entries: QuerySet[Entry], name: str, user: User) -> QuerySet[Entry]:
        return entries.filter(actor_id=user.pk)

    def from_day(self, entries: QuerySet[Entry], name: str, day: date) -> QuerySet[Entry]:
        return entries.filter(at__gte=_midnight(day))

    def to_day(self, entries: QuerySet[Entry], name: str, day: date) -> QuerySet[Entry]:
        return entries.filter(at__lt=_midnight(day) + timedelta(days=1))
