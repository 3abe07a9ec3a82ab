from annie.audit.descriptions import Message, audit_message
from annie.audit.models import Entry
from annie.jobs.kinds import KINDS


def _title(entry: Entry) -> str:
    kind = KINDS.get(entry.after["kind"])
    return kind.title.lower() if kind else entry.after["kind"]


def _job_message(action: str, label: str, pattern: str) -> None:
    audit_message(action, label)(lambda entry, case_id: Message(pattern, _title(entry)))


_job_message("job.started", "Job started", "started {}")
_job_message("job.cancelled", "Job cancelled", "cancelled {}")
_job_message("job.stopped", "Job stopped early", "stopped {} early, keeping the best answer so far")
