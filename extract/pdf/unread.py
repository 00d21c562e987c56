"""What a page shows but the reader cannot give as text. All of it is reported."""

from collections import Counter
from collections.abc import Sequence
from textwrap import shorten

from etaref.extract.pdf.artwork import Artwork
from etaref.extract.pdf.characters import UNKNOWN
from etaref.extract.pdf.geometry import Box, BoxIndex, around
from etaref.extract.pdf.glyphs import SLANTED, Glyph
from etaref.extract.pdf.table import Cell, Table
from etaref.extract.pdf.text import Line, is_number
from etaref.extract.pdf.wording import is_caption

# The least that can show two rows of two cells, in points.
_NARROWEST, _LOWEST = 90, 20
_OUTLINED_LETTERS = 150


def is_scan(glyphs: Sequence[Glyph], art: Artwork, page: Box) -> bool:
    """A picture of a whole page, with no more text than a stamp or a page number."""
    covered = sum(box.area for box in art.pictures) / page.area
    return (covered > 0.8 and len(glyphs) < 200) or (covered > 0.2 and not glyphs)


def large_pictures(art: Artwork, page: Box) -> list[Box]:
    """Pictures that could hold a table, but for logos in the margin. One may be stored as many strips."""
    whole: list[Box] = []
    for box in sorted(art.pictures, key=lambda box: (box.top, box.left)):
        touching = [other for other in whole[-50:] if other.grown(1).shared_area(box)]
        whole[-50:] = [*(other for other in whole[-50:] if other not in touching), around([box, *touching])]
    return [
        box
        for box in whole
        if box.width >= _NARROWEST
        and box.height >= _LOWEST
        and box.bottom / page.height > 0.12
        and box.top / page.height < 0.9
    ]


def page_warnings(
    tables: Sequence[Table], lines: Sequence[Line], glyphs: Sequence[Glyph], art: Artwork, pictures: Sequence[Box]
) -> list[str]:
    warnings = []
    if 2 * sum(glyph.invisible for glyph in glyphs) > len(glyphs):
        warnings.append("a scan with a hidden text layer: what was read is its OCR, so check every value")
    elif pictures:
        warnings.append("a picture was not read; look whether it holds a table")
    if 2 * sum(glyph.text == UNKNOWN for glyph in glyphs) > len(glyphs):
        warnings.append("the fonts do not say which characters they show, so the text is unreadable")
    if sum(2 < box.height < 14 and 1 < box.width < 14 for box in art.curves) >= _OUTLINED_LETTERS:
        warnings.append("a drawing or lettering made of curves was not read; look whether it holds a table")
    if _has_loose_numbers(lines):
        warnings.append("numbers that stand in a row, as on a chart, were not read as part of a table")
    captions = " ".join(table.caption for table in tables)
    warnings += [
        f"no table was found for the caption {line.text[:60]!r}"
        for line in lines
        if is_caption(line.text, bold=line.bold) and line.text not in captions
    ]
    return warnings


def _has_loose_numbers(lines: Sequence[Line]) -> bool:
    rows = Counter(round(line.baseline) for line in lines for phrase in line.phrases() if is_number(phrase.text))
    return max(rows.values(), default=0) >= 3


def table_warnings(table: Table, glyphs: Sequence[Glyph], hidden: Sequence[Glyph], art: Artwork) -> list[str]:
    box = table.box
    found = []
    if unknown := sum(glyph.text == UNKNOWN for glyph in table.glyphs):
        found.append(f"has {unknown} character(s) that the font does not name, written {UNKNOWN}")
    if text := "".join(glyph.text for glyph in hidden if box.holds(glyph.x, glyph.y)):
        found.append(f"has hidden text, which was left out: {text[:40]!r}")
    slanted = (glyph for glyph in glyphs if glyph.quarters == SLANTED and glyph.size < 2 * table.size)
    if text := "".join(glyph.text for glyph in slanted if box.holds(glyph.x, glyph.y)):
        found.append(f"has slanted text, which was left out: {text[:40]!r}")
    drawn = [
        other for other in (*art.pictures, *art.curves) if box.encloses(other) and min(other.width, other.height) > 3
    ]
    empty = [cell.box for cell in table.cells if not cell.glyphs]
    if count := sum(any(cell.encloses(other, 1) for other in drawn[:500]) for cell in empty):
        found.append(f"has {count} cell(s) with only a picture or drawing, which read as empty")
    if count := _fractions(table, art):
        found.append(f"has {count} cell(s) with a fraction, whose lines were read one after the other")
    name = repr(shorten(table.caption, 36, placeholder="…")) if table.caption else "without a caption"
    return [f"the table {name} {message}" for message in found]


def _fractions(table: Table, art: Artwork) -> int:
    """The cells in which a short rule has text centred over and under it. An underline lies closer to its text."""
    stacked = BoxIndex[Cell]()
    for cell in table.cells:
        if len(cell.lines) > 1:
            stacked.add(cell.box, cell)
    cells = set()
    for at, start, end in art.horizontal:
        for box, cell in stacked.at((start + end) / 2, at):
            if box.grown(-1.5).encloses(Box(start, at, end, at), 0):
                near = [glyph for glyph in cell.glyphs if start < glyph.x < end]
                over = [glyph.box for glyph in near if 0.2 < (at - glyph.baseline) / glyph.size < 0.9]
                under = [glyph.box for glyph in near if 0.5 < (glyph.baseline - at) / glyph.size < 1.4]
                if all(side and abs(around(side).centre[0] - (start + end) / 2) < 6 for side in (over, under)):
                    cells.add(cell)
    return len(cells)
