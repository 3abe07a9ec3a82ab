"""A round's groups against their lottery, as they are read."""

from rest_framework import serializers as s

from annie.api.framework.serializers import Answer


class RoundGroup(Answer):
    grouping = s.CharField(source="grouping.key")
    group = s.CharField(source="name", help_text="For people. Its wording may change.")
    cases = s.IntegerField(source="result.cases")
    unplaced = s.IntegerField(source="result.unplaced", help_text="Cases that are left waiting.")
    expected_employed = s.FloatField(source="result.expected_employed", help_text="Predicted.")
    lottery = s.FloatField(source="result.lottery", help_text="The same, by lottery.")
    year_share = s.FloatField(
        allow_null=True,
        help_text="The share of its lottery in the year so far, with this round. Null if the "
        "floors hold for this round alone, or the lottery gives it nothing.",
    )
    met = s.BooleanField(help_text="Whether it reaches its floor, in the year or in the round.")


class GroupFloors(Answer):
    for_the_year = s.BooleanField(help_text="Whether they hold for the year, or for this round.")
    statement = s.CharField(help_text="For people: why a floor is missed. Empty if none is.")
    cost = s.FloatField(
        allow_null=True,
        help_text="The predicted number employed that the last run gave up for them, if known.",
    )
    groups = RoundGroup(
        source="lines", many=True, help_text="Auditors get only those of family size."
    )
