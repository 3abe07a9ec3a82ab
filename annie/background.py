"""A worker or the scheduler as a child of `annie.server`: `python -m annie.background ROLE`."""

import os
import sys
import threading
from pathlib import Path


def main(role: str, heartbeat_id: str = "") -> None:
    end_with_parent()
    from annie.celery import app
    from annie.jobs import heartbeats
    from annie.jobs.broker import poll_quickly

    if heartbeat_id:
        heartbeats.identify_as(int(heartbeat_id))
    options = ["--loglevel", "WARNING"]
    if role == "scheduler":
        app.start(["--quiet", "beat", *options])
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


def end_with_parent() -> None:
    """End this process when the pipe that it was given as standard input closes."""
    # On Windows, loading numpy or scipy looks at standard input, and would wait for a read that
    # is under way there. So the pipe moves to another descriptor.
    pipe = os.dup(sys.stdin.fileno())
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), sys.stdin.fileno())

    def wait() -> None:
        while os.read(pipe, 1024):
            pass
        # This cannot leave a job half saved. The job is sent again once its heartbeat has stopped.
        os._exit(0)

    threading.Thread(target=wait, daemon=True).start()


if __name__ == "__main__":
    main(*sys.argv[1:])
