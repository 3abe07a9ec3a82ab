from annie.jobs import broker
from annie.jobs.kinds import Queue, job_kind
from annie.placements.projection import project_open_years
from annie.placements.services import trade_off
from annie.placements.services.optimising import JOB, optimise
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission

job_kind(
    JOB,
    title="Optimising a round",
    permission=Permission.WORK_BOARD,
    result_url=lambda job: agency_url("placements:board", job.arguments["round_id"]),
    queue=Queue.QUICK,
    can_stop_early=True,
)(optimise)
job_kind(
    trade_off.JOB,
    title="Weighing wishes against the score",
    permission=Permission.WORK_BOARD,
    result_url=lambda job: agency_url("placements:trade_off", job.arguments["round_id"]),
)(trade_off.work_out_trade_off)


@broker.app.task(name="placements.project")
def project() -> None:
    project_open_years()


broker.every(60, "placements.project", Queue.LONG)
