"""One of Annie's processes, made to stand still at a chosen moment.

    python -m tests.faults.held FOLDER module:attribute ROLE

After that function first returns, the process creates FOLDER/reached, and waits for FOLDER/go.
Everything else about it is the real thing.
"""

import pkgutil
import sys
import time
from functools import wraps
from pathlib import Path

from annie.cli.platform import start_django


def hold_after(target, folder):
    owner_name, _, name = target.replace(":", ".").rpartition(".")
    owner = pkgutil.resolve_name(owner_name)
    real = getattr(owner, name)

    @wraps(real)
    def held(*args, **kwargs):
        result = real(*args, **kwargs)
        (folder / "reached").touch()
        while not (folder / "go").exists():
            time.sleep(0.02)
        return result

    setattr(owner, name, held)


def main(folder, target, role):
    start_django()
    from celery import signals

    from annie import background, cli

    @signals.task_postrun.connect(weak=False)
    def count_delivery(**details):
        with (folder / "deliveries").open("a") as file:
            file.write(f"{details['task'].name}{list(details['args'])}\n")

    if target:
        hold_after(target, folder)
    if role == "web":
        cli.main(["serve", "--only", "web", "--port", "0"])
    else:
        background.main(role)


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
