from annie.imports.services import steps
from annie.imports.services.reading import commit_job, examine_job
from annie.jobs import broker
from annie.jobs.kinds import Queue, job_kind
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission

for name, title, queue, handler in (
    (steps.READ_JOB, "Reading a file", Queue.LONG, examine_job),
    (steps.COMMIT_JOB, "Importing a file", Queue.LONG, commit_job),
    (steps.SMALL_COMMIT_JOB, "Importing a file", Queue.QUICK, commit_job),
):
    job_kind(
        name,
        title=title,
        permission=Permission.IMPORT_FILES,
        result_url=lambda job: agency_url("imports:detail", job.arguments["import_id"]),
        queue=queue,
    )(handler)


@broker.app.task(name="transfers.sweep")
def sweep() -> None:
    steps.sweep_imports()


broker.every(600, "transfers.sweep")
