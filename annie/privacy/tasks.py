from annie.jobs import broker
from annie.jobs.kinds import job_kind
from annie.privacy.erasing import copies
from annie.privacy.services import archives, retention
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission

for name, title, handler in (
    (archives.ARCHIVE_JOB, "Exporting the whole agency", archives.make_archive),
    (retention.RETENTION_JOB, "Erasing cases past their retention", retention.erase_due),
    (copies.SCRUB_JOB, "Clearing erased data from the disk", copies.scrub),
):
    job_kind(
        name,
        title=title,
        permission=Permission.MANAGE_PRIVACY,
        result_url=lambda job: agency_url("privacy:overview"),
    )(handler)


@broker.app.task(name="privacy.sweep")
def sweep() -> None:
    archives.sweep_archives()
    retention.start_due_erasures()
    copies.retry_scrubs()


broker.every(600, "privacy.sweep")
