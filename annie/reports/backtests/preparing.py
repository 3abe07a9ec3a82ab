"""A backtest's first job: its scorers, its inputs and its list of units."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import estimation
from annie.cases.outcome_kinds import chosen_outcome
from annie.common.errors import Refused
from annie.placements.rules import RoundRules
from annie.reports.backtests.floors import with_floors
from annie.reports.backtests.held_out import calibration_of
from annie.reports.backtests.inputs import PastYear, known_before
from annie.reports.models import Backtest
from annie.scoring.field_checks import check_fields, with_leaks
from annie.scoring.own_fields import fields_by_keys, for_scorers
from annie.scoring.selectors import usual_fields, usual_left_out
from annie.tenancy.scope import current_agency
from matching import CaseScore, ProblemError
from matching.backtest import Policy, period_units, scenario_units

WEEKS = 52
REPLICATES = 100
# These name the stored parts. The year's scorer learns from all earlier families, and the honest
# year's from half of them, so that the other half can judge it.
YEAR, HONEST_YEAR, SCORER, CALIBRATION = "year", "honest year", "scorer", "calibration"
FLOORS_YEAR = "year with floors"
# Each summary stores this version. Under an older method the honest gain and the quarters by
# prospects mislead, so they are withdrawn.
METHOD = 2


@dataclass(frozen=True)
class Prepared:
    parts: dict[str, Any]
    units: list[dict[str, Any]]
    summary: dict[str, Any]


def prepare(backtest: Backtest, report: Callable[[str], object]) -> Prepared:
    report("Reading the year")
    past = PastYear(backtest.fiscal_year)
    parts: dict[str, Any] = {}
    summary: dict[str, Any] = {"method": METHOD, "supplied": past.supplied, "learned_from": 0}
    scorer, outcome = None, chosen_outcome()
    summary["outcome"] = outcome.key
    if past.needs_scorer:
        people, economy = known_before(backtest.fiscal_year, outcome)
        left_out, fields = usual_left_out(), fields_by_keys(usual_fields())

        def train(some: Sequence[estimation.Person], what: str, replicates: int) -> Any:
            return estimation.train(
                some,
                macro=economy,
                leave_out=left_out,
                fields=for_scorers(fields),
                language=current_agency().host_languages_in_words,
                outcome=outcome.own_words,
                outcome_days=outcome.days,
                models=[backtest.model],
                replicates=replicates,
                on_progress=lambda share, doing: report(f"Training {what}"),
            )

        try:
            training = train(people, "a scorer on earlier years", REPLICATES)
        except estimation.NotEnoughData as error:
            raise Refused(
                f"A backtest may learn only from outcomes known before fiscal year "
                f"{backtest.fiscal_year}. {error} Choose a later year, import more history, or "
                "import scores for every case of this year."
            ) from None
        scorer = training.scorer
        parts[SCORER] = scorer.to_dict()
        summary["learned_from"] = training.report["data"]["people"]
        summary["tells_affiliates_apart"] = scorer.tells_affiliates_apart
        summary["merged"] = len(set(past.places) - set(scorer.named))
        summary["set_aside"] = len(scorer.set_aside)
        if fields:
            rows = with_leaks(training.report, check_fields(fields, outcome))["fields"]
            summary["fields"] = [row["label"] for row in rows if row["used"]]
            summary["leaks"] = [row["warning"] for row in rows if row["leaks"]]

        families = sorted(training.cases, key=int)
        half = set(random.Random(0).sample(families, len(families) // 2))
        try:
            chooser = train([p for p in people if p.case in half], "on half of them", 0)
            # Unevenly reported outcomes would confirm the very differences that they invent.
            others, uneven = training.cases - half, scorer.set_aside
            held_out = [p for p in people if p.case in others and p.affiliate not in uneven]
            parts[CALIBRATION] = calibration_of(chooser.scorer, held_out, past.places, economy)
        except (estimation.NotEnoughData, ProblemError):
            pass  # The page says that there is no honest gain, and why.
        else:
            parts[HONEST_YEAR] = past.scored_by(chooser.scorer).to_json()

    report("Scoring the year")
    replayable = past.scored_by(scorer)
    parts[YEAR] = replayable.to_json()
    cases = replayable.year.problem.cases
    summary |= {
        "cases": len(cases),
        "people": sum(case.size for case in cases),
        "fixed": sum(case.tied_to is not None for case in cases),
        "affiliates": len(replayable.year.problem.affiliates),
        "actual": replayable.year.actual,
    }
    # Supplied scores are for whole cases, so every case score would be the same.
    kinds = backtest.case_scores if scorer else [CaseScore.SUM]
    honest = period_units((WEEKS, 1), [Policy.PRICES]) if CALIBRATION in parts else []
    floored = []
    if (rules := RoundRules.usual(current_agency())).floor_groupings:
        asked = {"groupings": rules.floor_groupings, "percent": rules.group_floor}
        parts[FLOORS_YEAR] = with_floors(replayable, rules).to_json() | asked
        floored = period_units((WEEKS,), [Policy.PRICES])
    # The longest go first, so that workers finish together.
    units = [
        *({**unit, "part": FLOORS_YEAR} for unit in floored),
        *({**unit, "part": HONEST_YEAR} for unit in honest),
        *({**unit, "part": YEAR} for unit in period_units((WEEKS, 12, 4, 1))),
        *({**unit, "part": YEAR} for unit in scenario_units(kinds)),
    ]
    return Prepared(parts, units, summary)
