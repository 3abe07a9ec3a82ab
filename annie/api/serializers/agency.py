"""An agency and its members' roles, as they are read."""

from typing import Any

from rest_framework import serializers as s

from annie.api.framework.serializers import Named, numbers, texts
from annie.tenancy.roles import Role


def roles() -> s.ListField:
    return s.ListField(child=s.ChoiceField(Role.values))


def affiliates() -> s.ListField:
    return numbers(source="affiliate_ids", help_text="Those that affiliate staff work for.")


class AgencySerializer(Named):
    synthetic = s.BooleanField(help_text="Its data describes no real people.")
    time_zone = s.CharField()
    fiscal_year_starts = s.IntegerField(help_text="The month, from 1 to 12.")
    working_age_from = s.IntegerField()
    working_age_to = s.IntegerField()
    large_family_size = s.IntegerField()
    outcome_days = s.IntegerField()
    host_languages = texts(help_text="Spoken where the agency settles families.")
    max_fill_percent = s.SerializerMethodField(help_text="Of approved capacity.")
    min_fill_percent = s.SerializerMethodField(help_text="To be reached by the year's end.")
    floor_groupings = texts(help_text="The groupings in which new rounds give each group a floor.")
    group_floor_percent = s.IntegerField(help_text="A floor's share of the group's lottery.")
    keep_percent = s.IntegerField(help_text="Of the best score, kept while wishes are met.")
    allow_self_approval = s.BooleanField()
    keeps_names = s.BooleanField(help_text="Whether members have names and contact details.")
    override_reasons = texts()
    uses_referrals = s.BooleanField(help_text="Whether pages and the trail speak of referrals.")
    referral_days = s.IntegerField(help_text="How long an affiliate has to answer a referral.")

    def get_max_fill_percent(self, agency: Any) -> int:
        return int(agency.max_fill * 100)

    def get_min_fill_percent(self, agency: Any) -> int:
        return int(agency.min_fill * 100)
