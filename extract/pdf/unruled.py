"""Tables with no grid of rules: runs of lines whose phrases stand in columns."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from etaref.extract.pdf.artwork import Artwork, Rule
from etaref.extract.pdf.geometry import Box, around
from etaref.extract.pdf.glyphs import Glyph
from etaref.extract.pdf.gutters import CELL_GAP, Row, group_rows, gutters, is_marker, is_value
from etaref.extract.pdf.lattice import joined
from etaref.extract.pdf.prose import without_leaders, without_prose
from etaref.extract.pdf.table import Cell, Table
from etaref.extract.pdf.text import is_number, lines_of
from etaref.extract.pdf.wording import FIGURE, NOTE, table_number

# In font sizes: the farthest that two rows stand apart.
_WIDEST_PITCH = 3.2
_FIGURES = re.compile(r"[\W\d]*\d[\W\d]*(\w{1,3}\W*)?")


def find_unruled(glyphs: Sequence[Glyph], art: Artwork, obstacles: Sequence[Box], page: Box) -> list[Table]:
    """`obstacles` are the tables already found, which no other runs across."""
    edges = (
        Rule(y, shade.box.left, shade.box.right) for shade in art.shades for y in (shade.box.top, shade.box.bottom)
    )
    rules = sorted(joined([*art.horizontal, *edges]))
    phrases = [line.phrases(CELL_GAP) for line in lines_of(without_leaders(glyphs))]
    lines = [_markers_joined(line) for line in without_prose(phrases, page)]
    level = [_with_staggered(lines, index) for index in range(len(lines))]
    tables = []
    taken = 0
    for first, last in _runs(level, obstacles):
        box = around(phrase.box for line in lines[first:last] for phrase in line)
        shares = [(rule.at, (min(rule.end, box.right) - max(rule.start, box.left)) / box.width) for rule in rules]
        partial, across = ([at for at, share in shares if share > least] for least in (0.15, 0.7))
        while first > taken and _heads(lines[first - 1], lines[first:last], across):
            first -= 1
        last += _lines_to_closing_rule(level[last - 1 : last + 4], box, across)
        while last < len(lines) and _trails(lines[last], lines[last - 1], box, across):
            last += 1
        block = lines[first:last]
        xs = gutters(level[first:last], 2)
        table = _table(block, xs, _rows(block, xs, partial, across)) if xs else None
        is_captioned = any(table_number(line[0].text) for line in lines[max(taken, first - 4) : first])
        if table and _is_table(table, art, across, is_captioned=is_captioned):
            tables.append(table)
            taken = last
    return tables


def _markers_joined(line: Row) -> Row:
    if len(line) > 1 and is_marker(line[0].text) and not (is_value(line[0].text) and is_value(line[1].text)):
        return [line[0].followed_by(line[1]), *line[2:]]
    return line


def _with_staggered(lines: Sequence[Row], index: int) -> Row:
    """A line, with the phrases half a line higher or lower: a cell may be centred on a neighbour that wraps."""
    row = list(lines[index])
    for other in (*lines[max(0, index - 1) : index], *lines[index + 1 : index + 2]):
        if abs(other[0].baseline - lines[index][0].baseline) < 0.85 * other[0].size:
            row += [phrase for phrase in other if all(phrase.box.shared_width(ours.box) < -phrase.size for ours in row)]
    return sorted(row, key=lambda phrase: phrase.box.left)


def _lines_to_closing_rule(lines: Sequence[Row], box: Box, rules: Sequence[float]) -> int:
    """How many lines after the first, which ends the block, stand above the rule that closes the table."""
    if not any(box.top < at < box.bottom for at in rules):
        return 0
    for count, (upper, line) in enumerate(pairwise(lines), 1):
        phrase = line[0]
        is_close = phrase.baseline - upper[0].baseline < 2.2 * phrase.size
        if len(line) > 1 or not is_close or _is_caption(line) or NOTE.match(phrase.text):
            break
        if any(0 < at - phrase.baseline < phrase.size for at in rules):
            return count
    return 0


def _runs(lines: Sequence[Row], obstacles: Sequence[Box]) -> Iterator[tuple[int, int]]:
    """Stretches that begin and end with a line of several phrases, with at most a few single ones together."""
    run: list[int] = []
    for index, line in enumerate(lines):
        if run and _ends_run([lines[i] for i in run[-4:]], lines[index - 1], line, index - run[-1], obstacles):
            yield run[0], run[-1] + 1
            run = []
        if len(line) > 1 and not _is_caption(line):
            run.append(index)
    if run:
        yield run[0], run[-1] + 1


def _is_caption(line: Row) -> bool:
    return bool(table_number(line[0].text) or FIGURE.match(line[0].text))


def _ends_run(run: list[Row], last: Row, line: Row, distance: int, obstacles: Sequence[Box]) -> bool:
    box, here = (around(phrase.box for row in rows for phrase in row) for rows in (run, [line]))
    size = max(line[0].size, last[0].size)
    if _is_caption(line) or distance > 4 or line[0].baseline - last[0].baseline > _WIDEST_PITCH * size:
        return True
    if any(
        last[0].baseline < other.centre[1] < line[0].baseline and other.shared_width(box) > 0 for other in obstacles
    ):
        return True
    # A sentence runs across the columns.
    widest = max(line, key=lambda phrase: phrase.box.width)
    covered = max(sum(phrase.box.shared_width(widest.box) > 0 for phrase in row) for row in run)
    return covered > 1 and widest.box.shared_width(box) > 0.65 * box.width and here.left < box.left + 3 * size


def _is_ruled_between(upper: Row, lower: Row, rules: Sequence[float]) -> bool:
    return bisect_right(rules, upper[0].baseline - 1) < bisect_left(rules, lower[0].baseline - 0.4 * lower[0].size)


def _heads(line: Row, block: Sequence[Row], rules: Sequence[float]) -> bool:
    """Whether a single phrase above the block is part of its header."""
    box, phrase = around(phrase.box for row in block for phrase in row), line[0]
    if len(line) > 1 or _is_caption(line) or _is_ruled_between(line, block[0], rules):
        return False
    is_under_rule = any(0 < phrase.baseline - at < 3 * phrase.size for at in rules)
    first_column = min(row[0].box.right for row in block)
    is_centred_title = abs(phrase.box.centre[0] - box.centre[0]) < phrase.size
    return (
        block[0][0].baseline - phrase.baseline < 1.7 * phrase.size
        and box.grown(10).shared_width(phrase.box) >= phrase.box.width - 0.01
        and (is_under_rule or (phrase.box.left > first_column and not is_centred_title))
    )


def _trails(line: Row, last: Row, box: Box, rules: Sequence[float]) -> bool:
    """Whether a single phrase under the block is the wrapped end of its last row."""
    wraps = len(line) == 1 and len(group_rows([last, line])) == 1
    return wraps and box.encloses(line[0].box, 20) and not _is_ruled_between(last, line, rules)


def _extent(box: Box, xs: Sequence[float]) -> tuple[int, int]:
    first = bisect_left(xs, box.left + 1)
    return first, max(first, bisect_left(xs, box.right - 1))


def _rows(
    block: Sequence[Row], xs: Sequence[float], rules: Sequence[float], across: Sequence[float]
) -> list[list[int]]:
    """The lines of each row: by the rules where these part the rows, and otherwise by how the text wraps."""
    bands = [[0]]
    for index, (upper, lower) in enumerate(pairwise(block), 1):
        bands += [[]] * _is_ruled_between(upper, lower, across)
        bands[-1].append(index)
    has_values = [any(is_value(phrase.text) for phrase in line if phrase.box.left > xs[0]) for line in block]
    rows: list[list[int]] = []
    for band in bands:
        if len(bands) > 3 and len(band) <= 6 and band[0] and sum(has_values[index] for index in band) <= 1:
            rows.append(band)
            continue
        is_header = band[0] == 0 and (any(has_values) or len(bands) > 1)
        head = next((i for i in band if has_values[i]), len(band)) if is_header else 0
        head = head if head <= 6 else 0
        for index in band[:head]:
            if (
                index
                and _stacks(rows[-1], index, block, xs)
                and not _is_ruled_between(block[index - 1], block[index], rules)
            ):
                rows[-1].append(index)
            else:
                rows.append([index])
        rest = band[head:]
        rows += [[rest[i] for i in group] for group in group_rows([block[index] for index in rest])]
    return rows


def _stacks(row: list[int], index: int, block: Sequence[Row], xs: Sequence[float]) -> bool:
    """Whether a line of the header only continues the headings above it."""
    above = {_extent(phrase.box, xs) for i in row for phrase in block[i]}
    here = [_extent(phrase.box, xs) for phrase in block[index]]
    is_close = block[index][0].baseline - block[index - 1][0].baseline < 1.6 * block[index][0].size
    is_section = here == [(0, 0)] and not block[index][0].text[0].islower()
    return is_close and not is_section and all(a == b or a[1] < b[0] or b[1] < a[0] for a in above for b in here)


def _table(block: Sequence[Row], gaps: Sequence[float], rows: list[list[int]]) -> Table:
    boxes = [around(phrase.box for index in row for phrase in block[index]) for row in rows]
    whole = around(boxes).grown(2)
    xs = [whole.left, *gaps, whole.right]
    ys = [whole.top, *((upper.bottom + lower.top) / 2 for upper, lower in pairwise(boxes)), whole.bottom]
    cells = []
    for row, (top, bottom) in zip(rows, pairwise(sorted(ys)), strict=True):
        phrases = [(phrase, *_extent(phrase.box, gaps)) for index in row for phrase in block[index]]
        crossed = {column for _, first, last in phrases for column in range(first + 1, last + 1)}
        starts = [column for column in range(len(xs)) if column not in crossed]
        made = [Cell(Box(xs[first], top, xs[end], bottom)) for first, end in pairwise(starts)]
        for phrase, first, _ in phrases:
            made[bisect_right(starts, first) - 1].glyphs += phrase.glyphs
        cells += made
    return Table(cells, is_ruled=False)


def _is_table(table: Table, art: Artwork, rules: Sequence[float], *, is_captioned: bool) -> bool:
    """Lists, forms, contents and the labels of a drawing stand in columns too."""
    box, height, width = table.box, len(table.ys) - 1, len(table.xs) - 1
    filled = sorted((cell for cell in table.cells if cell.glyphs), key=lambda cell: (cell.box.left, cell.box.top))
    columns = [[cell.text for cell in cells] for _, cells in groupby(filled, key=lambda cell: cell.box.left)]
    numeric = sum(
        sum(is_value(text) or bool(_FIGURES.fullmatch(text)) for text in column) >= max(2, 0.55 * len(column))
        for column in columns[1:]
    )
    ruling = len({round(at / 4) for at in rules if box.top - table.size < at < box.bottom + table.size})
    share = len(filled) / len(table.cells)
    drawn = [curve for curve in art.curves if curve.shared_area(box) and not curve.encloses(box)]
    if height < 2 or share < 0.4 or (len(drawn) > 3 and not (is_captioned and share > 0.7)):
        return False
    if not numeric and any(NOTE.match(text) for text in columns[0]):
        return False
    if is_captioned:
        return numeric > 0 or ruling >= 2 or height >= 3
    if height < 3 or share < 0.55 or _is_contents(columns):
        return False
    if ruling >= 3:
        return numeric > 0 or width >= 3
    return numeric >= 2 or (numeric == 1 and height >= 4 and sum(map(is_number, columns[-1])) >= 0.7 * height)


def _is_contents(columns: list[list[str]]) -> bool:
    """Titles, each with a page number that is no lower than the one before."""
    pages = [int(text) for text in columns[-1] if text.isdecimal() and len(text) < 4]
    has_titles = any(sum(map(len, column)) > 15 * len(column) for column in columns[:-1])
    return len(columns) <= 3 and has_titles and len(pages) >= 0.8 * len(columns[-1]) and pages == sorted(pages)
