from annie.audit.descriptions import Message, audit_message
from annie.audit.models import Entry
from annie.jobs.kinds import KINDS


def _title(entry: Entry) -> str:
    kind = KINDS.get(entry.after["kind"])
    return kind.title.lower() if kind else entry.after["kind"]


@audit_message("job.started", "Job started")
def _started(entry: Entry, case_id: int | None) -> Message:
    return Message("started {}", _title(entry))


@audit_message("job.cancelled", "Job cancelled")
def _cancelled(entry: Entry, case_id: int | None) -> Message:
    return Message("cancelled {}", _title(entry))


@audit_message("job.stopped", "Job stopped early")
def _stopped(entry: Entry, case_id: int | None) -> Message:
    return Message("stopped {} early, keeping the best answer so far", _title(entry))
