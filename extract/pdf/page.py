"""Reading one page."""

from dataclasses import dataclass

import pypdfium2

from etaref.extract.pdf.artwork import read_artwork
from etaref.extract.pdf.captions import set_captions
from etaref.extract.pdf.document import Outline
from etaref.extract.pdf.geometry import Box, around
from etaref.extract.pdf.glyphs import SLANTED, read_glyphs
from etaref.extract.pdf.joining import Part
from etaref.extract.pdf.ruled import find_ruled
from etaref.extract.pdf.table import Table
from etaref.extract.pdf.text import Line, lines_of
from etaref.extract.pdf.wording import PAGE_NUMBER, table_number

_MARGIN = 0.075


@dataclass
class Page:
    parts: list[Part]
    warnings: list[str]
    outline: Outline
    is_read: bool


def read_page(page: pypdfium2.PdfPage, number: int) -> Page:
    view, glyphs = read_glyphs(page)
    art = read_artwork(page, view)
    ruled = find_ruled(art, [glyph for glyph in glyphs if glyph.quarters != SLANTED], view.page)
    tables = sorted(ruled.tables, key=lambda table: (round(table.box.top / 10), table.box.left))
    body = around(ruled.frames) if ruled.frames else view.page
    lines = [
        phrase
        for line in lines_of(glyph for glyph in ruled.rest if glyph.quarters == 0)
        if not _is_running(line, view.page, body)
        for phrase in line.phrases(3)
    ]
    set_captions(tables, lines, ruled.frames)
    outline = Outline(view.quarters, [[cell.box for cell in table.cells] for table in tables], [])
    is_scan = not glyphs and bool(art.pictures)
    return Page(_parts(tables, lines, body, number), ["is a scan"] * is_scan, outline, not is_scan)


def _is_running(line: Line, page: Box, body: Box) -> bool:
    """Whether a line belongs to the head or foot that every page has."""
    if table_number(line.text):
        return False
    if body != page:
        return not body.top < line.baseline < body.bottom
    margin = 2 * _MARGIN if PAGE_NUMBER.search(line.text) else _MARGIN
    return not margin < line.baseline / page.height < 1 - margin


def _parts(tables: list[Table], lines: list[Line], body: Box, number: int) -> list[Part]:
    parts = [Part.of(table, number) for table in tables]
    if tables:
        first, last = tables[0], tables[-1]
        above = " ".join(line.text for line in lines if line.baseline < first.box.top)
        parts[0].opens_page = len(above) <= len(first.caption) and first.box.top < body.top + 0.25 * body.height
        parts[-1].room_below = (body.bottom - last.box.bottom) / body.height
        parts[-1].text_below = any(line.baseline > last.box.bottom for line in lines)
    return parts
