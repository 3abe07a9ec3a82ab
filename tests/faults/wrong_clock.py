"""The scheduler, with a clock that is off by the seconds that a file gives at the time.

python -m tests.faults.wrong_clock FILE
"""

import sys
import threading
import time
from pathlib import Path

import time_machine

from annie import background


def follow(file, clock):
    offset = 0
    while True:
        wanted = int(file.read_text(encoding="ascii") or offset)
        clock.shift(wanted - offset)
        offset = wanted
        time.sleep(0.1)


if __name__ == "__main__":
    clock = time_machine.travel(time.time()).start()
    threading.Thread(target=follow, args=[Path(sys.argv[1]), clock], daemon=True).start()
    background.main("scheduler")
