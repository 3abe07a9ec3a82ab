from annie.jobs import broker
from annie.jobs.services import recover_jobs
from annie.jobs.work import perform


@broker.app.task(name="jobs.run")
def run_job(job_id: int) -> None:
    perform(job_id)


@broker.app.task(name="jobs.sweep")
def sweep() -> None:
    recover_jobs()
    broker.prune()


broker.every(15, "jobs.sweep")
