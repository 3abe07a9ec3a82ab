from annie.jobs import broker
from annie.jobs.runner import perform
from annie.jobs.services import recover_jobs


@broker.app.task(name="jobs.run")
def run_job(job_id: int) -> None:
    perform(job_id)


@broker.app.task(name="jobs.sweep")
def sweep() -> None:
    recover_jobs()
    broker.prune()


broker.every(15, "jobs.sweep")
