"""Trains a candidate scorer, and compares it with the active one."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from django.db.models import Max
from django.utils import timezone

import estimation
from annie.accounts.selectors import members_who_can
from annie.accounts.services.notifications import notify
from annie.audit.services import change
from annie.cases.outcome_kinds import chosen_outcome
from annie.common.errors import Refused
from annie.jobs.models import Job
from annie.jobs.runner import JobRun
from annie.jobs.services import start_job
from annie.records.host_languages import names_in
from annie.records.outcomes import EMPLOYED
from annie.records.own_fields import OwnField
from annie.scoring import selectors
from annie.scoring.disclosure import without_small_groups
from annie.scoring.field_checks import check_fields, with_leaks
from annie.scoring.models import ScorerVersion
from annie.scoring.own_fields import as_trained, fields_by_keys, for_scorers
from annie.scoring.scores import people_in, people_to_learn_from, scorer_of
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission

TRAIN, COMPARE = "scorer.train", "scorer.compare"
SUBJECT = "scorers"
_SHARE_BEFORE_COMPARING = 0.9


def request_training(
    *, actor: Actor, leave_out: Collection[str] = (), own_fields: Collection[str] = ()
) -> Job:
    """`leave_out` are keys of `estimation.FEATURES`, and `own_fields` of the agency's fields."""
    with change(actor, Permission.TRAIN_SCORERS) as trail:
        trail.nothing_changed()  # starting the job writes the entry
        if unknown := set(leave_out) - set(estimation.FEATURES):
            raise Refused(f"There is no feature “{min(unknown)}”.", field="leave_out")
        features = [key for key in estimation.FEATURES if key in leave_out]
        keys = [field.key for field in fields_by_keys(own_fields)]
        if unknown := set(own_fields) - set(keys):
            raise Refused(
                f"A scorer cannot learn from “{min(unknown)}”. It must be the key of a field of "
                "members or cases that is in use, and is not text.",
                field="own_fields",
            )
        if len(features) == len(estimation.FEATURES) and not keys:
            raise Refused("Leave at least one thing to learn from.", field="leave_out")
        job = start_job(
            actor=actor, kind=TRAIN, subject=SUBJECT, leave_out=features, own_fields=keys
        )
        if (job.arguments["leave_out"], job.arguments.get("own_fields", [])) != (features, keys):
            raise Refused(
                "Annie is already training a scorer with other features. Wait for it, or cancel it."
            )
        return job


def train(run: JobRun, leave_out: list[str], own_fields: Collection[str] = ()) -> None:
    run.report("Reading the history", 0)
    outcome, active = chosen_outcome(), selectors.active_scorer()
    if active and active.outcome_key != outcome.key:
        active = None  # The two answer different questions, so neither predicts better.
    if active and active.host_languages != run.actor.agency.host_languages:
        active = None  # A comparison gives both the same people, with one host language.
    known = selectors.outcomes_known(outcome)
    people = people_to_learn_from(selectors.history(), outcome)
    fields = fields_by_keys(own_fields)
    reach = _SHARE_BEFORE_COMPARING if active else 1
    try:
        training = estimation.train(
            people,
            macro=selectors.economic_series(),
            leave_out=leave_out,
            fields=for_scorers(fields),
            synthetic=run.actor.agency.synthetic,
            today=timezone.localdate(),
            outcome=outcome.own_words,
            outcome_days=outcome.days,
            language=run.actor.agency.host_languages_in_words,
            names=selectors.affiliate_names(),
            on_progress=lambda share, doing: run.report(doing, share * reach),
        )
    except estimation.NotEnoughData as error:
        raise Refused(str(error)) from None
    training = replace(training, report=with_leaks(training.report, check_fields(fields, outcome)))
    comparison = None
    if active:
        try:
            comparison = _compared(run, training.scorer, training.cases, active, people, reach)
        except Refused:
            # An active scorer that cannot be read must not stand in the way of its successor.
            active = None
    with run.finishing():
        store_candidate(
            actor=run.actor,
            training=training,
            known=known,
            rival=active,
            comparison=comparison,
            outcome_key=outcome.key,
            fields=fields,
        )


def store_candidate(
    *,
    actor: Actor,
    training: "estimation.Training",
    known: int,
    rival: ScorerVersion | None = None,
    comparison: dict[str, Any] | None = None,
    outcome_key: str = EMPLOYED,
    fields: Sequence[OwnField] = (),
) -> ScorerVersion:
    """`known` is `outcomes_known()` as it stood when the history was read."""
    scorer, report = training.scorer, without_small_groups(training.report)
    with change(actor, Permission.TRAIN_SCORERS, rival) as trail:
        last = ScorerVersion.objects.aggregate(last=Max("number"))["last"] or 0
        version = ScorerVersion.objects.create(
            number=last + 1,
            scorer=scorer.to_dict(),
            report=report,
            learned_from=sorted(training.cases),
            synthetic=scorer.synthetic,
            trained_by=actor.user,
            kind=scorer.kind,
            people=report["data"]["people"],
            left_out=list(scorer.left_out),
            own_fields=[as_trained(field) for field in fields],
            host_languages=names_in(scorer.language),
            tells_affiliates_apart=scorer.tells_affiliates_apart,
            set_aside=[row for row in report["reporting"]["affiliates"] if row["set_aside"]],
            outcome_key=outcome_key,
            outcomes_known=known,
            compared_with=rival,
            comparison=comparison,
        )
        facts = ("kind", "people", "left_out", "tells_affiliates_apart")
        after = {fact: getattr(version, fact) for fact in facts}
        if fields:
            after["own_fields"] = [field.key for field in fields]
        trail.record("scorer.trained", version, after=after)
        deciders = members_who_can(Permission.ACTIVATE_SCORERS)
        text = f"{version} is trained, and waits for your decision."
        notify(trail, deciders, text, agency_url("scoring:detail", version.pk))
        return version


def request_comparison(*, actor: Actor, version: ScorerVersion) -> Job:
    with change(actor, Permission.TRAIN_SCORERS, version) as trail:
        trail.nothing_changed()  # starting the job writes the entry
        _rival_of(version)
        subject = f"scorer:{version.pk}"
        return start_job(actor=actor, kind=COMPARE, subject=subject, version_id=version.pk)


def compare(run: JobRun, version_id: int) -> None:
    version = ScorerVersion.objects.get(pk=version_id)
    active = _rival_of(version)
    candidate = scorer_of(version)
    people = people_in(selectors.history(), version.outcome_key, scored_by=version)
    comparison = _compared(run, candidate, version.learned_from, active, people)
    with run.finishing(), change(run.actor, Permission.TRAIN_SCORERS, version) as trail:
        version.compared_with, version.comparison = active, comparison
        version.save(update_fields=["compared_with", "comparison"])
        after = {"with": active.pk, "better": comparison["better"]}
        trail.record("scorer.compared", version, after=after)


def _rival_of(version: ScorerVersion) -> ScorerVersion:
    active = selectors.active_scorer()
    if active is None or active == version:
        raise Refused("There is no other active scorer to compare this one with.")
    if active.outcome_key != version.outcome_key:
        raise Refused(f"{active} learned another outcome, so the two cannot be compared.")
    if active.host_languages != version.host_languages:
        raise Refused(f"{active} has other host languages, so the two cannot be compared.")
    return active


def _compared(
    run: JobRun,
    candidate: "estimation.Scorer",
    learned_from: Collection[str],
    active: ScorerVersion,
    people: Sequence[estimation.Person],
    share_done: float | None = None,
) -> dict[str, Any]:
    try:
        return estimation.compare(
            candidate,
            scorer_of(active),
            people,
            seen_by_active=active.learned_from,
            seen_by_candidate=learned_from,
            macro=selectors.economic_series(),
            on_progress=lambda _, doing: run.report(doing, share_done),
        )
    except estimation.NotEnoughData as error:
        raise Refused(str(error)) from None
