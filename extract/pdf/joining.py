"""From the tables of single pages to grids, joining those that a page break has cut."""

from dataclasses import dataclass, field, replace
from itertools import groupby

from etaref.extract.grid import Grid, Span
from etaref.extract.pdf.document import PageWarning
from etaref.extract.pdf.table import Table
from etaref.extract.pdf.text import is_number
from etaref.extract.pdf.wording import CONTINUED, table_number

_SAME_PLACE = 2.5


@dataclass
class _Entry:
    """A cell. Its sides are measured from the table's left edge, since the parts may differ in their columns."""

    row: int
    rows: int
    left: float
    right: float
    text: str
    open_below: bool


@dataclass
class Part:
    """A table without its glyphs, and what stands around it on the page."""

    entries: list[_Entry]
    xs: list[float]
    places: list[int]
    caption: str
    opens_page: bool = False
    # The share of the page's body that is left under the last table, and whether text stands there.
    room_below: float | None = None
    text_below: bool = False
    warnings: list[PageWarning] = field(default_factory=list)

    @classmethod
    def of(cls, table: Table, page: int) -> "Part":
        row, left = {y: index for index, y in enumerate(table.ys)}, table.box.left
        entries = [
            _Entry(row[top], row[bottom] - row[top], start - left, end - left, table.text(cell), cell.open_below)
            for cell in table.cells
            for start, top, end, bottom in [cell.box]
        ]
        entries.sort(key=lambda entry: (entry.row, entry.left))
        xs = [x - left for x in table.xs]
        return cls(entries, xs, [page] * (len(row) - 1), table.caption)

    def leading_rows(self, count: int) -> list[list[str]]:
        """The texts that begin in each of the first rows, without spaces, since lines may break elsewhere."""
        rows: list[list[str]] = [[] for _ in range(min(count, len(self.places)))]
        for row, entries in groupby(self.entries, key=lambda entry: entry.row):
            if row >= count:
                break
            rows[row] = [entry.text.replace(" ", "") for entry in entries]
        return rows

    def grid(self) -> Grid:
        column = {x: index for index, x in enumerate(self.xs)}
        rows = [[""] * (len(self.xs) - 1) for _ in self.places]
        spans = []
        for entry in self.entries:
            span = Span(entry.row, column[entry.left], entry.rows, column[entry.right] - column[entry.left])
            for r, c in span.positions():
                rows[r][c] = entry.text
            if span.rows * span.columns > 1:
                spans.append(span)
        return Grid(tuple(map(tuple, rows)), tuple(self.places), "page", tuple(spans), self.caption)


def join(parts: list[Part]) -> list[Part]:
    whole: list[Part] = []
    for part in parts:
        if not (whole and _extend(whole[-1], part)):
            whole.append(part)
    return whole


def _extend(table: Part, part: Part) -> bool:
    """Add `part` to `table` if it continues it."""
    if table.room_below is None or not part.opens_page or part.places[0] != table.places[-1] + 1:
        return False
    announced = bool(CONTINUED.search(part.caption)) and table_number(part.caption) in (
        None,
        table_number(table.caption),
    )
    header = _repeated_rows(table, part)
    if (part.caption and not announced) or header == len(part.places):
        return False
    if not announced and (table.room_below > 0.35 or (table.text_below and not header)):
        return False
    moved = _matched_columns(table, part, header)
    if moved is None or _has_own_header(part, header):
        return False

    end = len(table.places)
    last = [entry for entry in table.entries if entry.row + entry.rows == end]
    bottom_is_ruled = not all(entry.open_below for entry in last)
    above = {(entry.left, entry.right): entry for entry in last}
    for entry in part.entries:
        if entry.row < header:
            continue
        entry = replace(entry, row=entry.row - header + end, left=moved[entry.left], right=moved[entry.right])
        cut = above.get((entry.left, entry.right)) if entry.row == end else None
        if cut and ((cut.open_below and bottom_is_ruled) or _is_left_blank(table, cut, entry, part.places[0])):
            cut.rows += entry.rows
            cut.text = cut.text if entry.text == cut.text else f"{cut.text} {entry.text}".strip()
            cut.open_below = entry.open_below
        else:
            table.entries.append(entry)
    table.xs = sorted({*table.xs, *moved.values()})
    table.places += part.places[header:]
    table.room_below, table.text_below = part.room_below, part.text_below
    return True


def _repeated_rows(table: Part, part: Part) -> int:
    count = 0
    for ours, theirs in zip(table.leading_rows(len(part.places)), part.leading_rows(len(part.places)), strict=False):
        if ours != theirs:
            break
        count += 1
    return count


def _has_own_header(part: Part, repeated: int) -> bool:
    """A header that begins like the first but goes on otherwise, as for further sizes, heads another table."""
    return any(entry.row < repeated < entry.row + entry.rows for entry in part.entries)


def _matched_columns(table: Part, part: Part, header: int) -> dict[float, float] | None:
    """Where each grid line of `part` lies in `table`, or None if their columns differ."""
    nearest = {x: min(table.xs, key=lambda ours: abs(ours - x)) for x in part.xs}
    moved = {x: ours if abs(ours - x) <= _SAME_PLACE else x for x, ours in nearest.items()}
    shared = len(set(moved.values()) & set(table.xs))
    if moved[part.xs[-1]] != table.xs[-1] or len(set(moved.values())) < len(moved):
        return None
    return moved if header or shared == min(len(table.xs), len(part.xs)) else None


def _is_left_blank(table: Part, cut: _Entry, below: _Entry, page: int) -> bool:
    """Word closes a merged cell at the foot of the page and leaves the rest blank. No number is carried over."""
    if below.text or not cut.text or cut.rows == 1 or is_number(cut.text):
        return False
    if any(not entry.text for entry in table.entries if entry.left == cut.left and entry.row > 0):
        return False
    message = f"a blank cell at the top of the page was read as the rest of the merged cell {cut.text[:40]!r}"
    table.warnings.append(PageWarning(page, message))
    return True
