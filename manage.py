#!/usr/bin/env python
"""The same commands as `annie`."""

import sys

from annie.cli import main

if __name__ == "__main__":
    sys.exit(main())
