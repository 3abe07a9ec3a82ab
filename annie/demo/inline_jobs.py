from annie.jobs.models import Job
from annie.jobs.runner import perform


def run_now(job: Job) -> None:
    """Do a worker's part here, since no worker can see a job until the seeding commits."""
    perform(job.pk)
    job.refresh_from_db()
    if job.state != Job.State.DONE:
        raise RuntimeError(f"The demo could not be made. {job} failed: {job.error}")
