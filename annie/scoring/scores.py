"""Stored scorers applied to stored cases. Inside a scorer, cases and affiliates go by their ids."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any
from uuid import UUID

from django.db.models import Min, QuerySet

import estimation
from annie.affiliates.models import Affiliate
from annie.cases.conversion import records_of
from annie.cases.models import Case, Member
from annie.cases.needs import rules_of
from annie.cases.outcome_kinds import has_answer
from annie.common.errors import Refused, ScopeError
from annie.records.outcomes import EMPLOYED, Outcome
from annie.scoring.disclosure import without_field_values
from annie.scoring.models import ScorerVersion
from annie.scoring.own_fields import for_scorers, learnable_fields
from annie.scoring.people import people_of
from annie.scoring.selectors import affiliate_names, economic_series
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.scope import current_agency

_LEVEL = 0.9


def member_scores(
    version: ScorerVersion, cases: QuerySet[Case], affiliates: Sequence[Affiliate]
) -> dict[int, dict[str, list[float]]]:
    """Each working-age member's chance, by case id and then by affiliate id as text.

    A case without members is left out.
    """
    return chances_by_case(
        scorer_of(version), people_in(cases, scored_by=version), keys_of(affiliates)
    )


def chances_by_case(
    scorer: "estimation.Scorer",
    people: Sequence[estimation.Person],
    keys: Sequence[str],
    decimals: int | None = None,
) -> dict[int, dict[str, list[float]]]:
    """Do the work of `member_scores` for any scorer, stored or not, rounding if asked to."""
    scores: dict[int, dict[str, list[float]]] = {
        int(person.case): {key: [] for key in keys} for person in people
    }
    adults = [person for person in people if person.working_age]
    if adults and keys:
        chances = scorer.probabilities(adults, keys, macro=economic_series())
        if decimals is not None:
            chances = chances.round(decimals)
        for person, row in zip(adults, chances.tolist(), strict=True):
            for key, chance in zip(keys, row, strict=True):
                scores[int(person.case)][key].append(chance)
    return scores


def intervals(
    version: ScorerVersion, cases: QuerySet[Case], affiliates: Sequence[Affiliate]
) -> dict[int, tuple[float, float]]:
    """Return the 90% bootstrap interval of these cases' summed score, by affiliate id."""
    scorer = scorer_of(version)
    people = people_in(cases, scored_by=version)
    adults = [replace(person, case="all") for person in people if person.working_age]
    if not adults or not affiliates:
        return {affiliate.pk: (0.0, 0.0) for affiliate in affiliates}
    _, low, high = scorer.estimate(
        adults, keys_of(affiliates), by_case=True, level=_LEVEL, macro=economic_series()
    )
    return {
        affiliate.pk: (float(low[0, index]), float(high[0, index]))
        for index, affiliate in enumerate(affiliates)
    }


def people_in(
    cases: QuerySet[Case], outcome: str = EMPLOYED, *, scored_by: ScorerVersion | None = None
) -> list[estimation.Person]:
    """Name any stored scorer that will read them, since it keeps its own host languages."""
    rules = rules_of(current_agency())
    if scored_by:
        rules = replace(rules, host_languages=tuple(scored_by.host_languages))
    keys = {name: key for key, name in affiliate_names().items()}
    records = (
        replace(record, number=str(pk), affiliate=keys.get(record.affiliate, ""))
        for pk, record in records_of(cases).items()
    )
    return people_of(records, rules, outcome)


def people_to_learn_from(cases: QuerySet[Case], outcome: Outcome) -> list[estimation.Person]:
    """Leave out the time before a kind was asked for, whose answers are not missing.

    That time ends at the earliest answer, or an affiliate could add its old successes unseen.
    """
    if outcome.asked_from:
        answered = Member.objects.filter(has_answer(outcome.key))
        first = answered.aggregate(day=Min("case__arrived_on"))["day"] or outcome.asked_from
        cases = cases.filter(arrived_on__gte=min(first, outcome.asked_from))
    return people_in(cases, outcome.key)


def keys_of(affiliates: Sequence[Affiliate]) -> list[str]:
    return [str(affiliate.pk) for affiliate in affiliates]


def scorer_of(version: ScorerVersion, *, hide_values: bool = False) -> "estimation.Scorer":
    """Return the scorer, which calls the agency's own fields by today's labels."""
    scorer = _as_stored(version)
    if not scorer.fields:
        return scorer
    from estimation.relabelling import relabelled  # This loads numpy.

    fields = learnable_fields(with_retired=True)
    retired = {field.key for field in fields if field.retired}
    return relabelled(scorer, for_scorers(fields), retired=retired, hide_values=hide_values)


def report_for(actor: Actor, version: ScorerVersion) -> dict[str, Any]:
    """Return the report with today's labels, and fields' values for those who may read cases."""
    if "fields" not in version.report:
        return version.report
    from estimation.relabelling import relabelled_report

    fields = for_scorers(learnable_fields(with_retired=True))
    hidden = not actor.can(Permission.VIEW_CASES)
    try:
        return relabelled_report(version.report, _as_stored(version), fields, hide_values=hidden)
    except Refused:
        # The report of a damaged scorer can still be read, but its values cannot be renamed.
        return without_field_values(version.report)


def _as_stored(version: ScorerVersion) -> "estimation.Scorer":
    if version.agency_id != current_agency().pk:
        raise ScopeError("This scorer belongs to another agency.")
    try:
        return _parsed(version.pk, version.token)
    except estimation.InvalidScorer as error:
        raise Refused(f"{version} cannot be used. {error}") from None


@lru_cache(maxsize=32)
def _parsed(pk: int, token: UUID) -> "estimation.Scorer":
    stored = ScorerVersion.objects.values_list("scorer", flat=True).get(pk=pk, token=token)
    return estimation.Scorer.from_dict(stored)
