from annie.audit.models import Entry
from annie.audit.sentences import Say, wording
from annie.jobs.kinds import KINDS


def _title(entry: Entry) -> str:
    kind = KINDS.get(entry.after["kind"])
    return kind.title.lower() if kind else entry.after["kind"]


@wording("job.started", "Job started")
def _started(entry: Entry, case_id: int | None) -> Say:
    return Say("started {}", _title(entry))


@wording("job.cancelled", "Job cancelled")
def _cancelled(entry: Entry, case_id: int | None) -> Say:
    return Say("cancelled {}", _title(entry))


@wording("job.stopped", "Job stopped early")
def _stopped(entry: Entry, case_id: int | None) -> Say:
    return Say("stopped {} early, keeping the best answer so far", _title(entry))
