"""Section D50, the OSP and OSPS steel columns."""

from etaref.conformance.checks import Checks

CHECKS = Checks()
