"""The names, sizes and materials of the post bases."""

from etaref.conformance.checks import Checks

CHECKS = Checks()
