"""A table as every reader gives it: text in rows, with its merged cells and its place in the document."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple


class Span(NamedTuple):
    """A merged cell, counted from zero."""

    row: int
    column: int
    rows: int
    columns: int

    def positions(self) -> list[tuple[int, int]]:
        return [(self.row + down, self.column + across) for down in range(self.rows) for across in range(self.columns)]


@dataclass(frozen=True)
class Grid:
    """Cell text is on one line, with sub- and superscripts written `k_{mod}^{0,5}`.

    `rows` is rectangular and repeats a merged cell over its span. `places` has the page or line of each row,
    and `medium` says which of the two it is.
    """

    rows: tuple[tuple[str, ...], ...]
    places: tuple[int, ...]
    medium: str = "page"
    spans: tuple[Span, ...] = ()
    caption: str = ""

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def place(self, row: int) -> str:
        """Where a row stands, as in `page 9` or `line 538`."""
        return f"{self.medium} {self.places[row]}"

    def origin(self, row: int, column: int) -> tuple[int, int]:
        """The top left position of the cell that covers this one."""
        return self._origins.get((row, column), (row, column))

    @cached_property
    def _origins(self) -> dict[tuple[int, int], tuple[int, int]]:
        return {position: (span.row, span.column) for span in self.spans for position in span.positions()}
