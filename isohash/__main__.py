"""`python -m isohash` is the command `isohash`."""

import sys

from isohash.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
