"""How each group has fared against its lottery in a year's approved rounds."""

from collections import defaultdict
from dataclasses import dataclass

from django.db.models.functions import Coalesce
from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.affiliates.selectors import counted_services
from annie.cases.groupings import Grouping
from annie.cases.ledger import ledger
from annie.cases.outcome_kinds import chosen_outcome
from annie.placements.board.caseload import Caseload
from annie.placements.board.facts import Facts
from annie.placements.board.year_groups import groups_in_year
from annie.placements.display.floors import nearly_met
from annie.placements.models import Round
from annie.placements.rules import RoundRules
from annie.records.outcomes import Outcome
from annie.reports.display.lottery import shares_of_lottery, without_small_groups
from annie.reports.display.small_groups import Sums
from annie.reports.display.tables import Column, Table
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

_COLUMNS = (
    Column("Group", "text"),
    Column("Grouping", "text"),
    Column("Predicted share of lottery", "share"),
    Column("Floor", "text", warning="Below"),
    Column("Cases"),
    Column("Left waiting"),
)


@dataclass(frozen=True)
class YearGroups:
    table: Table
    outcome: Outcome
    percent: int
    limited: bool  # The reader is an auditor.
    costs: list[float]  # One for each approved round in which the floors' cost is known.

    @property
    def cost(self) -> float:
        return sum(self.costs)


def year_groups(actor: Actor, year: int) -> YearGroups | None:
    """The groupings and the floor are the agency's own today. Without any, there is no report."""
    rules = RoundRules.usual(actor.agency)
    if not rules.floor_groupings:
        return None
    outcome, affiliates, services = (
        chosen_outcome(),
        list(Affiliate.objects.all()),
        counted_services(),
    )
    facts = Facts(
        round=Round(fiscal_year=year, created_at=timezone.now(), outcome_key=outcome.key),
        caseload=Caseload({}, {}, {}, {}),
        affiliates={each.pk: each for each in affiliates},
        services=services,
        balances=ledger(year, affiliates, services),
        anchors={},
        forecast=None,
    )
    results = {(each.column, each.group): each for each in groups_in_year(facts, rules)}
    found: dict[Grouping, dict[str, Sums]] = defaultdict(dict)
    for key, (grouping, name) in facts.group_names.items():
        result = results[key]
        found[grouping][name] = {
            "count": result.cases,
            "waiting": result.unplaced,
            "score": result.expected_employed,
            "lottery": result.lottery,
            "met": result.met,
            "nearly": nearly_met([result]),
        }
    limited, rows = not actor.can(Permission.VIEW_CASES), []
    for grouping, groups in found.items():
        for name, sums in without_small_groups(grouping, groups) if limited else groups.items():
            # An auditor sees which cases wait, so a count of them could give away their group.
            waiting = None if limited and grouping.personal else sums["waiting"]
            judged = rules.group_floor and name in groups
            floor = _verdict(sums) if judged else None
            share = shares_of_lottery(sums, ["score"])
            rows.append((name, grouping.label, *share, floor, sums["count"], waiting))
    table = Table("groups", "Groups against a lottery", _COLUMNS, rows)
    return YearGroups(table, outcome, rules.group_floor, limited, _costs(year, outcome))


def _verdict(sums: Sums) -> str:
    return "Met" if sums["met"] else "Nearly met" if sums["nearly"] else "Below"


def _costs(year: int, outcome: Outcome) -> list[float]:
    rounds = Round.objects.alias(predicting=Coalesce("scorer__outcome_key", "outcome_key")).filter(
        predicting=outcome.key, fiscal_year=year, state=Round.State.APPROVED
    )
    stored = rounds.values_list("run__summary__floors", flat=True)
    return [floors["cost"] for floors in stored if floors and floors["cost"] is not None]
