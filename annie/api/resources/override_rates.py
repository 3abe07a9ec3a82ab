from typing import Any

from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.serializers import Answer, FiscalYear, Query, numbers
from annie.reports.oversight import override_rates as rates
from annie.tenancy.roles import Permission

TAG = "Reports"


class OverrideRatesQuery(Query):
    fiscal_year = FiscalYear(required=False, help_text="All years, unless given.")


class Adults(s.IntegerField):
    def __init__(self, which: str, **options: Any) -> None:
        why = "Null for those who may not read cases, since so few would tell who found work."
        super().__init__(allow_null=True, help_text=f"{which} {why}", **options)

    def to_representation(self, value: Any) -> Any:
        return value if self.context["actor"].can(Permission.VIEW_CASES) else None


class OverrideRate(Answer):
    name = s.CharField(source="label", help_text="The group, for people to read.")
    cases = s.IntegerField()
    overrides = s.IntegerField(
        help_text="Cases that were not put where Annie recommended, or were transferred since."
    )
    transfers = s.IntegerField(help_text="How many times those cases were transferred.")
    self_approved = s.IntegerField(help_text="Cases whose round was approved by their mover.")
    score_change = s.FloatField(help_text="What that did to the predicted number employed.")
    outcomes_known = Adults("Among the adults in those cases.", source="known")
    employed = Adults("Of those.")


class OverrideRates(Answer):
    rounds = s.IntegerField(help_text="How many were approved.")
    untouched_rounds = numbers(help_text="Approved with no override: agreement, or a rubber stamp.")
    self_approved_changes = s.IntegerField(
        help_text="Overrides of capacity or rules that were approved by someone who made them."
    )
    transfers_outside_rounds = s.IntegerField(
        help_text="Transfers of cases that no round placed, which are in no rate."
    )
    total = OverrideRate()
    by_month = OverrideRate(many=True, source="Month")
    by_officer = OverrideRate(many=True, source="Officer")
    by_reason = OverrideRate(many=True, source="Reason")
    by_affiliate = OverrideRate(many=True, source="Affiliate")


@operation(
    "GET reports/overrides/", Permission.VIEW_TRAIL, query=OverrideRatesQuery, returns=OverrideRates
)
def get_override_rates(call: Call) -> Any:
    """Read how often approved rounds depart from Annie's recommendation, and at what cost."""
    year = call.query.get("fiscal_year")
    rounds = rates.approved_rounds(year)
    changes = rates.capacity_and_rule_changes(rounds)
    decisions = rates.decisions_in(rounds, with_outcomes=call.actor.can(Permission.VIEW_CASES))
    return {
        "rounds": rounds.count(),
        "untouched_rounds": rates.untouched(rounds).order_by("pk").values_list("pk", flat=True),
        "self_approved_changes": changes.filter(self_approved=True).count(),
        "transfers_outside_rounds": rates.transfers_outside_rounds(year),
        "total": rates.total(decisions),
        **rates.tables(decisions),
    }
