"""A worker or the scheduler as a child of `annie.server`: `python -m annie.background ROLE`."""

import os
import sys
import threading
from importlib import import_module


def main(role: str) -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    from django.conf import settings

    from annie.celery import app

    common = ["--loglevel", "WARNING"]
    if role == "scheduler":
        schedule = str(settings.DATA_DIR / "schedule")
        app.start(["--quiet", "beat", "--schedule", schedule, *common])
        return
    if role == "quick":
        # Load the solver now, rather than on an officer's first click.
        import_module("matching.solver")
    # Threads work on every system, and the solver and numpy let go of the interpreter lock.
    pool = ["--pool", "threads", "--concurrency", "4" if role == "quick" else "1"]
    alone = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.start(
        ["--quiet", "worker", "--queues", role, "--hostname", f"{role}@%h", *pool, *alone, *common]
    )


def _end_with_parent() -> None:
    while os.read(sys.stdin.fileno(), 1024):
        pass
    # No job is half saved by this: it is sent again once its heartbeat has stopped.
    os._exit(0)


if __name__ == "__main__":
    main(sys.argv[1])
