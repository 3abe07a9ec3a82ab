from annie.jobs import broker
from annie.jobs.kinds import job_kind
from annie.jobs.models import Job
from annie.scoring.models import ScorerVersion
from annie.scoring.services import drift, training
from annie.scoring.services.schedule import start_what_is_due
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission


def _trained(job: Job) -> str:
    """Return the URL of the job's scorer: the first since it began, as trainings never overlap."""
    version = ScorerVersion.objects.filter(trained_at__gte=job.created_at).order_by("pk").first()
    if version and job.state == Job.State.DONE:
        return agency_url("scoring:detail", version.pk)
    return agency_url("scoring:list")


job_kind(
    training.TRAIN,
    title="Training a scorer",
    permission=Permission.TRAIN_SCORERS,
    result_url=_trained,
)(training.train)

job_kind(
    training.COMPARE,
    title="Comparing two scorers",
    permission=Permission.TRAIN_SCORERS,
    result_url=lambda job: agency_url("scoring:detail", job.arguments["version_id"]),
)(training.compare)

job_kind(
    drift.CHECK,
    title="Checking for drift",
    permission=Permission.TRAIN_SCORERS,
    result_url=lambda job: agency_url("scoring:list"),
)(drift.check_drift)


@broker.app.task(name="scoring.schedule")
def schedule() -> None:
    start_what_is_due()


broker.every(3600, "scoring.schedule")
