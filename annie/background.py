"""A worker or the scheduler as a child of `annie.server`: `python -m annie.background ROLE`."""

import os
import sys
import threading


def main(role: str) -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    from django.conf import settings

    from annie.celery import app
    from annie.jobs.broker import poll_quickly

    options = ["--loglevel", "WARNING"]
    if role == "scheduler":
        schedule = str(settings.DATA_DIR / "schedule")
        app.start(["--quiet", "beat", "--schedule", schedule, *options])
        return
    if role == "long":
        # Nobody notices a short delay before a long job, and slower polling saves idle CPU time.
        poll_quickly(0.3)
    else:
        _load_solver()
    # Threads work on every system, and the solver and numpy let go of the interpreter lock.
    pool = ["--pool", "threads", "--concurrency", "4" if role == "quick" else "1"]
    options += ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.start(["--quiet", "worker", "--queues", role, "--hostname", f"{role}@%h", *pool, *options])


def _load_solver() -> None:
    """Solve a tiny problem, so that an officer's first click does not wait for imports."""
    import matching

    affiliate = matching.Affiliate("a", upper={matching.PEOPLE: 3})
    cases = [matching.Case(name, 2, {affiliate.id: 0.5}) for name in "bc"]
    matching.solve(matching.Problem(cases, [affiliate]))


def _end_with_parent() -> None:
    while os.read(sys.stdin.fileno(), 1024):
        pass
    # This cannot leave a job half saved. The job is sent again once its heartbeat has stopped.
    os._exit(0)


if __name__ == "__main__":
    main(sys.argv[1])
