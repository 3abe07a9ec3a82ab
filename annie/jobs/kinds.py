"""The kinds of job. Each app declares its own in its `tasks` module."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from annie.jobs.models import Job
from annie.tenancy.roles import Permission

Handler = Callable[..., None]


class Queue(StrEnum):
    """Each queue has its own worker, so that long jobs never hold up someone at the board."""

    QUICK = "quick"
    LONG = "long"


@dataclass(frozen=True)
class Kind:
    title: str
    permission: Permission  # This is needed to start, see or cancel the job.
    handler: Handler
    result_url: Callable[[Job], str]
    queue: Queue = Queue.LONG
    can_stop_early: bool = False


KINDS: dict[str, Kind] = {}


def job_kind(name: str, **options: Any) -> Callable[[Handler], Handler]:
    """Register `handler(job_run, **arguments)`, which runs as the job's owner in their agency.

    The options are the other fields of `Kind`.
    """

    def register(handler: Handler) -> Handler:
        KINDS[name] = Kind(handler=handler, **options)
        return handler

    return register
