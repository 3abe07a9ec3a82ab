"""The chosen outcome, such as who found work, beside what was predicted at placement."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import FloatField, Func, TextField
from django.db.models.functions import Cast, Coalesce
from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.cases.models import AGE_COLUMNS, Case, Member
from annie.cases.needs import rules_of
from annie.cases.outcome_kinds import chosen_outcome, has_yes_or_no
from annie.placements.models import Round, Seat
from annie.records.cases import ADULT
from annie.records.outcomes import YES, Outcome, answers_of
from annie.records.rules import is_of_working_age
from annie.reports.display.small_groups import Sums, merge_small_groups, sum_groups
from annie.reports.display.tables import Column, Table
from annie.scoring.disclosure import MIN_GROUP_SIZE
from annie.tenancy.scope import current_agency

_UNKNOWN = "with an outcome not known"
_NO_ADULT = "with nobody of working age on record"
_ERASED = "with erased details"
_UNPREDICTED = "placed outside Annie or without scores for this outcome"


class _ScoreAt(Func):
    """Extracts one affiliate's score in SQL, so that Python need not parse all of each case's."""

    template, arg_joiner = "(%(expressions)s)::float", " ->> "
    output_field: "FloatField[float, float]" = FloatField()

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        template, joiner = "json_extract(%(expressions)s)", ", '$.' || "
        return self.as_sql(compiler, connection, template=template, arg_joiner=joiner)


@dataclass(frozen=True)
class Employment:
    outcome: Outcome
    table: Table
    predicted: bool
    left_out: list[tuple[str, int]]  # each cause, and its cases


def employment(year: int) -> Employment:
    """A prediction is for a whole case, so a case counts only once all its outcomes are known.

    Until enough cases have one, the observed share stands alone. Showing both sets of cases would
    give away the outcomes of the few that differ.
    """
    outcome = chosen_outcome()
    cases, left_out = _complete_cases(year, outcome)
    predicting = Coalesce("round__scorer__outcome_key", "round__outcome_key")
    seats = Seat.objects.alias(predicting=predicting).filter(
        predicting=outcome.key,
        round__state=Round.State.APPROVED,
        case__fiscal_year=year,
        case__status__in=Case.HAS_ARRIVED,
        affiliate__isnull=False,
        closing_scores__isnull=False,
    )
    score_where_settled = _ScoreAt("closing_scores", Cast("case__affiliate", TextField()))
    predicted = {
        pk: (cases[pk][0], {**cases[pk][1], "predicted": score})
        for pk, score in seats.order_by("pk").values_list("case", score_where_settled)
        if pk in cases and score is not None
    }
    names = dict(Affiliate.objects.values_list("pk", "name"))
    compared = _groups(predicted.values(), names)
    if compared:
        left_out[_UNPREDICTED] = len(cases) - len(predicted)
    groups = compared or _groups(cases.values(), names)
    return Employment(
        outcome, _table(groups, bool(compared), outcome), bool(compared), (+left_out).most_common()
    )


def _complete_cases(
    year: int, outcome: Outcome
) -> tuple[dict[int, tuple[int, Sums]], Counter[str]]:
    agency = current_agency()
    rules = rules_of(agency)
    arrived = Case.objects.filter(fiscal_year=year, status__in=Case.HAS_ARRIVED)
    outcomes = defaultdict(list)
    known = Member.objects.filter(has_yes_or_no(outcome.key), case__in=arrived)
    members: Any = known.values_list("case", "employed", "other_outcomes", *AGE_COLUMNS, named=True)
    for member in members:
        outcomes[member.case].append(member)

    cases: dict[int, tuple[int, Sums]] = {}
    left_out: Counter[str] = Counter()
    for pk, place, day, ages, groups, erased, erased_members in arrived.values_list(
        "pk", "affiliate", "arrived_on", "ages", "age_groups", "erased_at", "erased_members"
    ):
        adults = sum(agency.working_age_from <= age <= agency.working_age_to for age in ages)
        adults += groups.count(ADULT)
        day = day or timezone.localdate()
        found = [
            answers_of(m)[outcome.key]
            for m in outcomes[pk]
            if is_of_working_age(m, day, rules) is not False
        ]
        if erased or erased_members:
            left_out[_ERASED] += 1
        elif len(found) < adults:
            left_out[_UNKNOWN] += 1
        elif not found:
            left_out[_NO_ADULT] += 1
        else:
            cases[pk] = place, {"count": len(found), "employed": found.count(YES)}
    return cases, left_out


def _groups(cases: Iterable[tuple[int, Sums]], names: dict[int, str]) -> list[tuple[str, Sums]]:
    by_place = defaultdict(list)
    for place, sums in cases:
        by_place[place].append(sums)
    totals = {name: sum_groups(*by_place[pk]) for pk, name in names.items() if pk in by_place}
    groups = merge_small_groups(totals, _safe, "affiliates")
    return [("All affiliates", sum_groups(*totals.values())), *groups] if groups else []


def _safe(sums: Sums) -> bool:
    """Return whether a group is large and mixed enough that its share reveals nobody's outcome."""
    return sums["count"] >= MIN_GROUP_SIZE and 0 < sums["employed"] < sums["count"]


def _table(groups: list[tuple[str, Sums]], predicted: bool, outcome: Outcome) -> Table:
    shares = {"predicted": f"Predicted {outcome.state}"} if predicted else {}
    shares["employed"] = f"Observed {outcome.state}"
    columns = [Column("Affiliate", "text"), Column("Adults")]
    columns += [Column(heading, "share") for heading in shares.values()]
    rows = [(label, s["count"], *(s[key] / s["count"] for key in shares)) for label, s in groups]
    drawn = (2, 3) if predicted else (2,)
    title = "Predicted and observed" + (" employment" if outcome.is_first else f": {outcome.state}")
    return Table("employment", title, columns, rows, drawn)
