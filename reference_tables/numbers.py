"""Printed numbers, and the interval that their last digit stands for."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal

# Lets an exact tie such as 0.975 survive binary floating point. It is far below any printed digit.
_FLOAT_NOISE = 1e-12

_NUMBER = re.compile(r"[-+]?[0-9]{1,15}(?:\.[0-9]{1,15})?")


def parse_number(text: str) -> Decimal | None:
    """A cell that is one number with a decimal comma or point, keeping its digits; None for anything else."""
    plain = text.strip().replace(",", ".").replace("−", "-")
    return Decimal(plain) if _NUMBER.fullmatch(plain) else None


@dataclass(frozen=True)
class Interval:
    """All the values that a rounded figure may stand for, ends included."""

    low: float
    high: float

    @classmethod
    def printed(cls, number: Decimal) -> "Interval":
        """Half a unit of the last printed digit to either side."""
        half = Decimal(5).scaleb(int(number.as_tuple().exponent) - 1)
        return cls(float(number - half), float(number + half))

    @classmethod
    def around(cls, *values: float) -> "Interval":
        return cls(min(values), max(values))

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    def overlaps(self, other: "Interval") -> bool:
        noise = _FLOAT_NOISE * max((abs(end) for end in (self.low, self.high) if math.isfinite(end)), default=0)
        return self.low - noise <= other.high and other.low <= self.high + noise

    def __add__(self, other: "Interval | float") -> "Interval":
        term = _interval(other)
        return Interval(self.low + term.low, self.high + term.high)

    def __sub__(self, other: "Interval | float") -> "Interval":
        return self + _interval(other) * -1

    def __mul__(self, other: "Interval | float") -> "Interval":
        factor = _interval(other)
        return Interval.around(*(a * b for a in (self.low, self.high) for b in (factor.low, factor.high)))

    def __truediv__(self, other: "Interval | float") -> "Interval":
        divisor = _interval(other)
        if divisor.low <= 0 <= divisor.high:
            raise ZeroDivisionError("the divisor's interval holds zero")
        return self * Interval(1 / divisor.high, 1 / divisor.low)


def _interval(value: Interval | float) -> Interval:
    return value if isinstance(value, Interval) else Interval(value, value)
