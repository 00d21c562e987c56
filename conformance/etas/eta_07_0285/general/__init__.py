"""Part II and Annexes A to C, which hold for every product."""

from etaref.conformance.checks import Checks

CHECKS = Checks()
