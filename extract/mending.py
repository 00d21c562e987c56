"""Restoring a transcribed table to what its page showed, with a record of every repair.

Rows are addressed by their line in the transcription and columns from zero, so that a recipe can be read beside it.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from etaref.extract.grid import Grid, Span
from etaref.reference_tables.model import Status


@dataclass(frozen=True)
class Mark:
    """What happened to one position. `printed` is the transcription's own text."""

    status: Status
    reason: str
    printed: str
    candidates: tuple[str, ...] = ()


@dataclass(frozen=True)
class Mended:
    grid: Grid
    marks: dict[tuple[int, int], Mark] = field(default_factory=dict)
    repairs: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Slot:
    text: str = ""
    mark: Mark | None = None
    extent: tuple[int, int] = (1, 1)
    covered: bool = False


class Draft:
    """The blocks of one table, stacked. Change the layout first (drop, move, rewrite) and merge last."""

    def __init__(self, blocks: Sequence[Grid]) -> None:
        width = max(block.width for block in blocks)
        self._rows = {
            line: [*map(_Slot, row), *[_Slot()] * (width - len(row))]
            for block in blocks
            for line, row in zip(block.places, block.rows, strict=True)
        }
        self._repairs: list[str] = []

    @property
    def lines(self) -> list[int]:
        return list(self._rows)

    @property
    def width(self) -> int:
        return len(next(iter(self._rows.values())))

    def text(self, line: int, column: int) -> str:
        return self._rows[line][column].text

    def keep(self, first: int, last: int) -> None:
        """Take only these lines of a block that holds several tables, or a page's footer."""
        self._rows = {line: row for line, row in self._rows.items() if first <= line <= last}

    def drop_row(self, line: int, reason: str) -> None:
        self._record(f"line {line} dropped", reason)
        del self._rows[line]

    def drop_columns(self, columns: Iterable[int], reason: str) -> None:
        """Remove phantom columns, which must be empty."""
        dropped = sorted(columns)
        for line, row in self._rows.items():
            for column in reversed(dropped):
                self._require_empty(line, column)
                del row[column]
        self._record(f"columns {dropped} dropped", reason)

    def insert_column(self, column: int, reason: str) -> None:
        for row in self._rows.values():
            row.insert(column, _Slot())
        self._record(f"column {column} inserted", reason)

    def rewrite(self, line: int, column: int, text: str, reason: str, *, printed: str | None = None) -> None:
        """Replace damaged text. `printed` is the stray text that the value comes from, if that stands elsewhere."""
        before = self.text(line, column)
        self._rows[line][column] = _Slot(text, Mark(Status.REPAIRED, reason, before if printed is None else printed))
        self._record(f"line {line}, column {column}: {before!r} read as {text!r}", reason)

    def rewrite_row(self, line: int, texts: Sequence[str], reason: str) -> None:
        """Replace a whole row, such as a garbled header. Only the cells that change are marked."""
        for column, (slot, text) in enumerate(zip(self._rows[line], texts, strict=True)):
            if slot.text != text:
                self._rows[line][column] = _Slot(text, Mark(Status.REPAIRED, reason, slot.text))
        self._record(f"line {line} rewritten", reason)

    def move(self, source: tuple[int, int], target: tuple[int, int], reason: str) -> None:
        """Put a displaced text into the empty position where it belongs; both are (line, column)."""
        self._require_empty(*target)
        text = self.text(*source)
        self._rows[source[0]][source[1]] = _Slot()
        self._rows[target[0]][target[1]] = _Slot(text, Mark(Status.REPAIRED, reason, text))
        self._record(f"{text!r} moved from (line, column) {source} to {target}", reason)

    def ambiguous(self, line: int, column: int, candidates: Sequence[str], reason: str) -> None:
        """The page may have shown any of these, so the cell gets no value."""
        self._mark(line, column, Mark(Status.AMBIGUOUS, reason, self.text(line, column), tuple(candidates)))

    def unreadable(self, line: int, column: int, reason: str) -> None:
        self._mark(line, column, Mark(Status.UNREADABLE, reason, self.text(line, column)))

    def merge(self, line: int, column: int, *, to_line: int = 0, to_column: int = 0, reason: str = "") -> None:
        """Make one cell of a block that holds one text, anywhere in it.

        Give a `reason` where the layout alone does not show the extent; the cell then counts as repaired.
        """
        lines = [other for other in self._rows if line <= other <= (to_line or line)]
        columns = range(column, (to_column or column) + 1)
        slots = [self._rows[down][across] for down in lines for across in columns]
        filled = [slot for slot in slots if slot.text]
        if len(filled) > 1 or any(slot.covered or slot.extent != (1, 1) for slot in slots):
            raise ValueError(f"line {line}, column {column}: the block holds more than one cell")
        content = filled[0] if filled else slots[0]
        if reason:
            content = replace(content, mark=content.mark or Mark(Status.REPAIRED, reason, content.text))
            self._record(f"{content.text!r} spans lines {lines[0]}-{lines[-1]}, columns {column}-{columns[-1]}", reason)
        for down in lines:
            for across in columns:
                self._rows[down][across] = replace(content, covered=True)
        self._rows[line][column] = replace(content, extent=(len(lines), len(columns)))

    def merge_down(self, *columns: int, below: int, reason: str = "") -> None:
        """After the first `below` rows, each text of these columns covers the empty positions under it."""
        lines = self.lines[below:]
        for column in columns:
            for index, line in enumerate(lines):
                last = index
                while last + 1 < len(lines) and self._is_free(lines[last + 1], column):
                    last += 1
                if last > index and self.text(line, column) and not self._rows[line][column].covered:
                    self.merge(line, column, to_line=lines[last], reason=reason)

    def merge_header(self, rows: int) -> None:
        """Each heading covers the empty positions to its right, within the heading above it, and then those below."""
        lines = self.lines[:rows]
        boundaries: set[int] = set()
        for index, line in enumerate(lines):
            boundaries |= {column for column in range(self.width) if self.text(line, column)}
            for column, slot in enumerate(list(self._rows[line])):
                if not slot.text or slot.covered or slot.extent != (1, 1):
                    continue
                end, last = column + 1, index
                while end < self.width and end not in boundaries and self._is_free(line, end):
                    end += 1
                while last + 1 < rows and all(self._is_free(lines[last + 1], c) for c in range(column, end)):
                    last += 1
                self.merge(line, column, to_line=lines[last], to_column=end - 1)

    def finish(self) -> Mended:
        rows = list(self._rows.values())
        slots = {(down, across): slot for down, row in enumerate(rows) for across, slot in enumerate(row)}
        grid = Grid(
            rows=tuple(tuple(slot.text for slot in row) for row in rows),
            places=tuple(self._rows),
            medium="line",
            spans=tuple(Span(*position, *slot.extent) for position, slot in slots.items() if slot.extent != (1, 1)),
        )
        marks = {position: slot.mark for position, slot in slots.items() if slot.mark}
        return Mended(grid, marks, tuple(self._repairs))

    def _is_free(self, line: int, column: int) -> bool:
        return self._rows[line][column] == _Slot()

    def _require_empty(self, line: int, column: int) -> None:
        if self.text(line, column):
            raise ValueError(f"line {line}, column {column} holds {self.text(line, column)!r}")

    def _mark(self, line: int, column: int, mark: Mark) -> None:
        self._rows[line][column] = replace(self._rows[line][column], mark=mark)

    def _record(self, change: str, reason: str) -> None:
        self._repairs.append(f"{change}: {reason}")
