"""`python -m tfvs`."""

import sys

from tfvs.cli import main

if __name__ == "__main__":
    sys.exit(main())
