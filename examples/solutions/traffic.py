"""A full solution: `traffic-centre grade examples/solutions/traffic.py`."""

from traffic import LocateCentre  # noqa: F401
