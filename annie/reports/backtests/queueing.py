"""A backtest's jobs. They are steps of one act, so they leave no entries of their own.

Units are handed out a few at a time. That keeps every worker fed, however many there are, and
keeps the queue short for whoever comes next. Call these under the agency's lock.
"""

from django.db import transaction
from django.db.models import QuerySet
from django.db.models.functions import Now

from annie.jobs.kinds import KINDS, Queue
from annie.jobs.models import Job
from annie.jobs.tasks import run_job
from annie.reports.models import Backtest, BacktestPart
from annie.tenancy.actor import Actor

PREPARE, UNIT, ASSEMBLE = STEPS = ("backtest.prepare", "backtest.unit", "backtest.assemble")
_ANSWER = "answer "


def jobs_of(backtest: Backtest) -> QuerySet[Job]:
    return Job.objects.filter(kind__in=STEPS, subject__startswith=f"backtest:{backtest.pk}:")


def answer_name(number: int) -> str:
    return f"{_ANSWER}{number}"


def units_done(backtest: Backtest) -> int:
    return BacktestPart.objects.filter(backtest=backtest, name__startswith=_ANSWER).count()


def queue_step(actor: Actor, backtest: Backtest, kind: str, **arguments: int) -> None:
    job = Job.objects.create(
        kind=kind,
        subject=f"backtest:{backtest.pk}:{arguments.get('number', kind)}",
        arguments={"backtest_id": backtest.pk, **arguments},
        owner=actor.user,
        channel=actor.channel,
        token_id=actor.token_id,
        request_id=actor.request_id,
        heartbeat_at=Now(),
    )

    def send() -> None:
        run_job.apply_async([job.pk], queue=Queue.LONG.value)

    # If the broker is down, the recovery sweep sends it later.
    transaction.on_commit(send, robust=True)


def queue_next_units(actor: Actor, backtest: Backtest) -> None:
    """Keep one more unit queued than is running, since a busy Celery worker reserves a job."""
    backtest.refresh_from_db(fields=["state", "units", "handed_out"])
    if not backtest.running:
        return
    states = list(jobs_of(backtest).filter(state__in=Job.ACTIVE).values_list("state", flat=True))
    wanted = states.count(Job.State.RUNNING) + 1 - states.count(Job.State.QUEUED)
    end = min(backtest.handed_out + wanted, len(backtest.units))
    for number in range(backtest.handed_out, end):
        queue_step(actor, backtest, UNIT, number=number)
        backtest.handed_out = number + 1
    backtest.save(update_fields=["handed_out"])


def others_wait_behind(job: Job) -> bool:
    """Return whether other work waits behind this job. All agencies share the queue."""
    kinds = [name for name, kind in KINDS.items() if kind.queue is Queue.LONG and name not in STEPS]
    return Job.unscoped.filter(state=Job.State.QUEUED, kind__in=kinds, pk__gt=job.pk).exists()
