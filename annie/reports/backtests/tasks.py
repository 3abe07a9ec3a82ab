"""A backtest's three kinds of job: prepare, one for each unit, and assemble."""

from collections.abc import Callable

from annie.audit.services import change
from annie.common.errors import Refused
from annie.jobs import broker
from annie.jobs.kinds import job_kind
from annie.jobs.runner import Abandoned, JobRun
from annie.reports.backtests import assembly, preparing, queueing, services
from annie.reports.backtests.inputs import Replayable
from annie.reports.models import Backtest, BacktestPart
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from matching import SolverError
from matching.backtest import Stopped, run_unit

Step = Callable[..., None]
# A batch that is cut short would lower the gains unseen, so batches get a round's own time.
_BATCH_SECONDS = 60


def _step(kind: str, title: str) -> Callable[[Step], Step]:
    """Register `step(run, backtest, ...)`, which first lets imports and training go ahead."""

    def register(step: Step) -> Step:
        @job_kind(
            kind,
            title=title,
            permission=Permission.PLAN_YEAR,
            result_url=lambda job: agency_url("reports:backtest", job.arguments["backtest_id"]),
        )
        def handle(run: JobRun, backtest_id: int, **arguments: int) -> None:
            backtest = services.end_if_failed(Backtest.objects.get(pk=backtest_id))
            if not backtest.running:
                raise Abandoned
            if queueing.others_wait_behind(run.job):
                with run.finishing():
                    queueing.queue_step(run.actor, backtest, kind, **arguments)
            else:
                step(run, backtest, **arguments)

        return step

    return register


@_step(queueing.PREPARE, "Preparing a backtest")
def _prepare(run: JobRun, backtest: Backtest) -> None:
    prepared = preparing.prepare(backtest, run.report)
    with run.finishing():
        BacktestPart.objects.bulk_create(
            BacktestPart(backtest=backtest, name=name, data=data)
            for name, data in prepared.parts.items()
        )
        backtest.units, backtest.summary = prepared.units, prepared.summary
        backtest.save(update_fields=["units", "summary"])
        queueing.queue_next_units(run.actor, backtest)


@_step(queueing.UNIT, "Part of a backtest")
def _run_unit(run: JobRun, backtest: Backtest, number: int) -> None:
    unit = backtest.units[number]
    with change(run.actor, Permission.PLAN_YEAR, backtest) as trail:
        trail.nothing_changed()  # Queueing jobs needs the lock, but no audit entry.
        queueing.queue_next_units(run.actor, backtest)
    part = BacktestPart.objects.filter(backtest=backtest, name=unit["part"]).first()
    if part is None:
        raise Abandoned
    scored = Replayable.from_json(part.data)
    try:
        answer = run_unit(
            scored.year,
            unit,
            history=scored.recent,
            history_groups=scored.recent_groups,
            on_progress=lambda share: run.report("", share),
            should_stop=run.should_stop,
            time_limit=max(backtest.time_limit, _BATCH_SECONDS if "periods" in unit else 0),
        )
    except Stopped:
        raise Abandoned from None
    except SolverError as error:
        raise Refused(f"Part {number + 1} of {len(backtest.units)} failed. {error}") from None
    with run.finishing():
        name = queueing.answer_name(number)
        BacktestPart.objects.create(backtest=backtest, name=name, data=answer)
        if queueing.units_done(backtest) == len(backtest.units):
            queueing.queue_step(run.actor, backtest, queueing.ASSEMBLE)


@_step(queueing.ASSEMBLE, "Finishing a backtest")
def _assemble(run: JobRun, backtest: Backtest) -> None:
    run.report("Working out the gains")
    parts = dict(BacktestPart.objects.filter(backtest=backtest).values_list("name", "data"))
    if not parts:
        raise Abandoned
    answers = [parts[queueing.answer_name(number)] for number in range(len(backtest.units))]
    gains, backtest.result = assembly.conclude(parts, answers)
    backtest.summary |= gains
    # The system is the actor, because nobody is notified of their own change.
    with run.finishing(), change(Actor.system(backtest.agency), Permission.PLAN_YEAR) as trail:
        services.end(trail, backtest, Backtest.State.DONE)


@broker.app.task(name="reports.settle_backtests")
def settle_backtests() -> None:
    services.settle_backtests()


broker.every(30, "reports.settle_backtests")
