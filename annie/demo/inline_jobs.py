from annie.jobs.models import Job
from annie.jobs.runner import perform


def run_now(job: Job) -> None:
    """Run a job in this process, since no worker can see it until the seeding commits."""
    perform(job.pk)
    job.refresh_from_db()
    if job.state != Job.State.DONE:
        raise RuntimeError(f"The demo could not be made. {job} failed: {job.error}")
