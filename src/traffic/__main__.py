"""`python -m traffic` is `traffic-centre`."""

import sys

from traffic._cli import main

if __name__ == "__main__":
    sys.exit(main())
