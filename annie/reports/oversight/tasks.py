from annie.jobs import broker
from annie.jobs.kinds import job_kind
from annie.reports.oversight import checking
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission

job_kind(
    checking.JOB,
    title="Checking the trail",
    permission=Permission.VIEW_TRAIL,
    result_url=lambda job: agency_url("reports:trail"),
)(checking.check_trail)


@broker.app.task(name="reports.check_trails")
def check_trails() -> None:
    checking.check_daily()


broker.every(3600, "reports.check_trails")
