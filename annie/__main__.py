"""`python -m annie` is the `annie` command, for when that is not on the `PATH`."""

import sys

from annie.cli import main

if __name__ == "__main__":
    sys.exit(main())
