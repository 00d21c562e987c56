"""The capacities of the post bases, sections D1 to D42."""

from etaref.conformance.checks import Checks

CHECKS = Checks()
