"""The findings of all ETAs with their evidence, the weightiest first."""

from dataclasses import dataclass
from functools import cache

from etaref.conformance.evidence import Evidence, Size
from etaref.conformance.findings import Finding, Grade, Kind, Side
from etaref.conformance.verification import verify_released
from etaref.reference_tables.loading import released_issues

_SIDES = (Side.UNCONSERVATIVE, Side.BOTH, Side.UNKNOWN, Side.CONSERVATIVE, Side.NEUTRAL)


@dataclass(frozen=True)
class Entry:
    finding: Finding
    evidence: Evidence

    @property
    def size(self) -> Size | None:
        return max(self.evidence.sizes, key=lambda size: size.largest, default=None)

    @property
    def is_editorial(self) -> bool:
        return self.finding.kind is Kind.EDITORIAL

    @property
    def overstates(self) -> bool:
        """Whether it was shown, with a size, to lie on the unconservative side."""
        sided = self.finding.side in (Side.UNCONSERVATIVE, Side.BOTH)
        return sided and self.finding.grade is not Grade.QUESTION and self.size is not None and not self.is_editorial

    @property
    def rank(self) -> tuple[bool, int, int, float]:
        side = max(_SIDES.index(self.finding.side), 1)
        return self.is_editorial, side, list(Grade).index(self.finding.grade), -self.size.largest if self.size else 0


@cache
def register() -> tuple[Entry, ...]:
    verifications = map(verify_released, released_issues())
    entries = (Entry(finding, each.evidence[finding.id]) for each in verifications for finding in each.findings)
    return tuple(sorted(entries, key=lambda entry: entry.rank))
