"""The hold-downs, sections D60 to D71."""

from etaref.conformance.checks import Checks

CHECKS = Checks()
