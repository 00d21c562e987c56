"""All the tables of a page: those that rules enclose, then those that shading tiles, then those with neither."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise

from etaref.extract.pdf.artwork import Artwork, Rule
from etaref.extract.pdf.geometry import Box, BoxIndex, around
from etaref.extract.pdf.glyphs import Glyph
from etaref.extract.pdf.gutters import CELL_GAP
from etaref.extract.pdf.lattice import joined
from etaref.extract.pdf.objects import Colour
from etaref.extract.pdf.ruled import find_ruled
from etaref.extract.pdf.splitting import mend
from etaref.extract.pdf.table import Cell, Table, without
from etaref.extract.pdf.text import Line, lines_of
from etaref.extract.pdf.unruled import find_unruled
from etaref.extract.pdf.wording import PAGE_NUMBER, table_number

_MARGIN = 0.075


@dataclass
class Found:
    """`lines` are the body text outside the tables; `body` is the free space of the frame, or the page."""

    tables: list[Table]
    lines: list[Line]
    frames: list[Box]
    body: Box


def find_tables(glyphs: list[Glyph], art: Artwork, page: Box) -> Found:
    ruled = find_ruled(art.horizontal + _closing_edges(art), art.vertical, glyphs, page)
    tables = ruled.tables + _shaded(art, ruled.rest, [table.box for table in ruled.tables], page)
    tables = [table for table in tables if not _is_figure(table, art)]
    body = around(ruled.frames) if ruled.frames else page
    rest = [glyph for glyph in without(ruled.rest, tables) if glyph.quarters == 0]
    lines = lines_of(rest)
    tables = [mend(_with_loose_header(table, lines), art) for table in tables]

    # A ruled table of a few rows may be only the header, or one band, of a table that is otherwise unruled.
    bands = [table for table in tables if _goes_on_unruled(table, lines)]
    running = {glyph for line in _running(lines, page, body) for glyph in line.glyphs}
    rest = without(rest, tables)
    loose = [glyph for glyph in rest if glyph not in running]
    loose += [glyph for table in bands for glyph in table.glyphs if glyph.quarters == 0]
    obstacles = [table.box for table in tables if table not in bands]
    for frame in ruled.frames if len(ruled.frames) > 1 else [page]:
        inside = [glyph for glyph in loose if frame.holds(glyph.x, glyph.y)]
        for table in find_unruled(inside, art, obstacles, page):
            touched = [band for band in bands if band in tables and not set(band.glyphs).isdisjoint(table.glyphs)]
            is_whole = not without((glyph for band in touched for glyph in band.glyphs), [table])
            if is_whole and without(table.glyphs, touched) and not any(table.box.shared_area(box) for box in obstacles):
                tables = [*(other for other in tables if other not in touched), table]
                obstacles.append(table.box)

    tables.sort(key=lambda table: (round(table.box.top / 10), table.box.left))
    rest = [glyph for glyph in rest if glyph not in running and not any(t.box.holds(glyph.x, glyph.y) for t in tables)]
    return Found(tables, [phrase for line in lines_of(rest) for phrase in line.phrases(3)], ruled.frames, body)


def _closing_edges(art: Artwork) -> list[Rule]:
    """Where vertical rules end at the edge of a shaded band, that edge stands for a rule that is missing."""
    ends = BoxIndex[None]()
    for rule in joined(art.vertical) if art.shades else []:
        for y in (rule.start, rule.end):
            ends.add(Box(rule.at, y, rule.at, y), None)
    edges = joined(
        Rule(y, box.left, box.right)
        for box, *_ in art.shades
        for y in (box.top, box.bottom)
        if art.shade_at(box.centre[0], y - 2.5) != art.shade_at(box.centre[0], y + 2.5)
    )
    inner = (Box(edge.start + 3, edge.at - 1, edge.end - 3, edge.at + 1) for edge in edges)
    return [
        edge
        for edge, box in zip(edges, inner, strict=True)
        if sum(box.encloses(end, 0) for end, _ in ends.near(box)) > 1
    ]


def _is_figure(table: Table, art: Artwork) -> bool:
    """A picture in a box with its title, or a chart, whose curves run across its empty grid."""
    empty = [cell.box for cell in table.cells if not cell.glyphs]
    if len(table.cells) - len(empty) == 1:
        return any(table.box.encloses(picture) for picture in art.pictures)
    if len(empty) < 0.6 * len(table.cells):
        return False
    curves = [curve for curve in art.curves if table.box.encloses(curve)][:200]
    return any(sum(box.grown(-2).shared_area(curve) > 0 for box in empty) > 1 for curve in curves)


def _running(lines: list[Line], page: Box, body: Box) -> set[Line]:
    """The head and foot that every page has. Text that runs on from the body into the margin is not of them."""
    running = {line for line in lines if _is_in_margin(line, page, body)}
    for order in (lines, lines[::-1]) if body == page else ():
        for inner, outer in pairwise(order):
            is_close = abs(outer.baseline - inner.baseline) < 2 * outer.size
            if is_close and inner not in running and not PAGE_NUMBER.search(outer.text) and len(outer.text) > 3:
                running.discard(outer)
    return running


def _is_in_margin(line: Line, page: Box, body: Box) -> bool:
    if table_number(line.text):
        return False
    if body != page:
        return not body.top < line.baseline < body.bottom
    has_number = PAGE_NUMBER.search(line.text)
    if not has_number and len(line.phrases()) > 3:
        return False
    margin = 2 * _MARGIN if has_number else _MARGIN
    return not margin < line.baseline / page.height < 1 - margin


def _shaded(art: Artwork, glyphs: list[Glyph], taken: list[Box], page: Box) -> list[Table]:
    """Tables whose cells are tiles of colour."""
    index = BoxIndex[Colour]()
    tiles = []
    for box, colour, *_ in sorted(art.shades, key=lambda shade: -shade.box.area):
        # Word shades a cell, and then each of its lines again; a narrow patch on a tile highlights a character.
        under = [other for outer, other in index.at(*box.centre) if outer.encloses(box, 1)]
        is_inner = colour in under or (under and box.width < 14)
        if not is_inner and box.area < 0.2 * page.area and not any(table.holds(*box.centre) for table in taken):
            index.add(box, colour)
            tiles.append(box)
    horizontal = [Rule(y, box.left, box.right) for box in tiles for y in (box.top, box.bottom)]
    vertical = [Rule(x, box.top, box.bottom) for box in tiles for x in (box.left, box.right)]
    return [
        table
        for table in find_ruled(horizontal, vertical, glyphs, page).tables
        if min(len(table.xs), len(table.ys)) > 2
        and sum(box.shared_area(table.box) for box in tiles) > 0.8 * table.box.area
        and sum(bool(cell.glyphs) for cell in table.cells) > 0.6 * len(table.cells)
    ]


def _columns_of(line: Line, table: Table) -> list[tuple[Line, int]]:
    """The phrases of a line with their columns, if it has several and each keeps to a column of its own."""
    phrases = [phrase for phrase in line.phrases(CELL_GAP) if phrase.box.shared_width(table.box) > 0]
    columns = [bisect_left(table.xs, phrase.box.left + 2) - 1 for phrase in phrases]
    fits = all(
        0 <= column < len(table.xs) - 1 and phrase.box.right < table.xs[column + 1] + 2
        for phrase, column in zip(phrases, columns, strict=True)
    )
    is_row = fits and len(set(columns)) == len(columns) >= max(2, 0.6 * (len(table.xs) - 1))
    return list(zip(phrases, columns, strict=True)) if is_row and not table_number(line.text) else []


def _with_loose_header(table: Table, lines: list[Line]) -> Table:
    """The headings may stand above the rules."""
    box = table.box
    row: list[Cell] = []
    top = box.top
    for line in reversed([line for line in lines if line.baseline < box.top and line.box.shared_width(box) > 0]):
        if top - line.baseline > 1.1 * line.size or not (placed := _columns_of(line, table)):
            break
        top = line.box.top
        row = row or [Cell(Box(left, top, right, box.top)) for left, right in pairwise(table.xs)]
        for phrase, column in placed:
            row[column].glyphs += phrase.glyphs
        if box.top - top > 3 * line.size:
            return table
    return Table([*(Cell(cell.box._replace(top=top), cell.glyphs) for cell in row), *table.cells])


def _goes_on_unruled(table: Table, lines: list[Line]) -> bool:
    below = (line for line in lines if 0 < line.baseline - table.box.bottom < 2.2 * line.size)
    return len(table.ys) <= 4 and any(_columns_of(line, table) for line in below)
