"""What a page draws besides text: rules, shading, pictures and curves."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import pypdfium2
from pypdfium2 import raw

from etaref.extract.pdf.geometry import Box, View, spanned
from etaref.extract.pdf.glyphs import PageTooComplex

MOST_SEGMENTS = 1_000_000
THICKEST_RULE = 4.6
_DEEPEST_FORM = 20
_STRAIGHT = 0.6

Colour = tuple[int, int, int]
_Point = tuple[float, float]


class Rule(NamedTuple):
    """A horizontal rule at the height `at`, or a vertical one at that distance from the left."""

    at: float
    start: float
    end: float


class Shade(NamedTuple):
    box: Box
    colour: Colour


@dataclass
class Artwork:
    horizontal: list[Rule] = field(default_factory=list)
    vertical: list[Rule] = field(default_factory=list)
    shades: list[Shade] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    curves: list[Box] = field(default_factory=list)

    def add_rule(self, box: Box) -> None:
        x, y = box.centre
        if box.width >= box.height:
            self.horizontal.append(Rule(y, box.left, box.right))
        if box.height >= box.width:
            self.vertical.append(Rule(x, box.top, box.bottom))


def read_artwork(page: pypdfium2.PdfPage, view: View) -> Artwork:
    art = Artwork()
    white_rules: list[Box] = []
    segments = 0
    items = (raw.FPDFPage_GetObject(page.raw, i) for i in range(raw.FPDFPage_CountObjects(page.raw)))
    for item, kind, outer in _flattened(items, pypdfium2.PdfMatrix(), 0):
        segments += raw.FPDFPath_CountSegments(item) if kind == raw.FPDF_PAGEOBJ_PATH else 1
        if segments > MOST_SEGMENTS:
            raise PageTooComplex(f"its drawings have more than {MOST_SEGMENTS} parts")
        matrix = _matrix(item).multiply(outer)
        if kind == raw.FPDF_PAGEOBJ_PATH:
            _add_path(art, white_rules, item, matrix, view)
        elif (box := view.box(*matrix.on_rect(0, 0, 1, 1))).shared_area(view.page):
            # Some printer drivers draw patterned rules as images.
            (art.add_rule if min(box.width, box.height) <= 1.5 else art.pictures.append)(box)
    # A white rule shows only on shading.
    shades = sorted(art.shades, key=lambda shade: -shade.box.area)[:500]
    for box in white_rules[:5000]:
        if any(shade.box.grown(2).shared_area(box.grown(0.1)) for shade in shades):
            art.add_rule(box)
    return art


def _flattened(items: Iterator[Any], outer: pypdfium2.PdfMatrix, depth: int) -> Iterator[tuple[Any, int, Any]]:
    if depth > _DEEPEST_FORM:
        raise PageTooComplex(f"its drawings are nested more than {_DEEPEST_FORM} deep")
    for item in items:
        kind = raw.FPDFPageObj_GetType(item)
        if kind == raw.FPDF_PAGEOBJ_FORM:
            inner = (raw.FPDFFormObj_GetObject(item, i) for i in range(raw.FPDFFormObj_CountObjects(item)))
            yield from _flattened(inner, _matrix(item).multiply(outer), depth + 1)
        elif kind in (raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_IMAGE):
            yield item, kind, outer


def _matrix(item: Any) -> pypdfium2.PdfMatrix:
    matrix = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(item, matrix)
    return pypdfium2.PdfMatrix.from_raw(matrix)


def _colour(getter: Any, item: Any) -> Colour | None:
    """None where it is transparent."""
    red, green, blue, alpha = (ctypes.c_uint() for _ in range(4))
    if not getter(item, red, green, blue, alpha):
        return (0, 0, 0)
    return (red.value, green.value, blue.value) if alpha.value else None


def _is_white(colour: Colour) -> bool:
    return min(colour) >= 250


def _add_path(art: Artwork, white_rules: list[Box], item: Any, matrix: pypdfium2.PdfMatrix, view: View) -> None:
    filled, stroked = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(item, filled, stroked)
    fill = _colour(raw.FPDFPageObj_GetFillColor, item) if filled.value else None
    stroke = _colour(raw.FPDFPageObj_GetStrokeColor, item) if stroked.value else None
    for points, sides, bent in _subpaths(item, matrix, view):
        xs, ys = zip(*points, strict=True)
        box = Box(min(xs), min(ys), max(xs), max(ys))
        if not box.grown(1).shared_area(view.page):
            continue
        straight = [side for side in sides if min(side.width, side.height) <= _STRAIGHT]
        square = not bent and len(straight) == len(sides)
        thickness, length = sorted((box.width, box.height))
        rules = [(side, stroke) for side in straight] if stroke else []
        if fill and thickness <= THICKEST_RULE and (square or length > 8 * thickness + 5):
            # A small square is a bullet or a marker, unless it is so small that it is the corner of two rules.
            rules += [(box, fill)] if thickness <= 1.6 or length > 2 * thickness else []
        elif fill and square and len(points) <= 6:
            art.shades += [] if _is_white(fill) else [Shade(box, fill)]
        elif fill and square:
            rules += [(side, fill) for side in straight]
        elif not square:
            art.curves.append(box)
        for rule, colour in rules:
            (white_rules.append if _is_white(colour) else art.add_rule)(rule)


def _subpaths(item: Any, matrix: pypdfium2.PdfMatrix, view: View) -> Iterator[tuple[list[_Point], list[Box], bool]]:
    """Of each: its points, the boxes of its straight sides, and whether it has curves too."""
    x, y = ctypes.c_float(), ctypes.c_float()
    paths: list[list[tuple[_Point, bool]]] = []
    for index in range(raw.FPDFPath_CountSegments(item)):
        segment = raw.FPDFPath_GetPathSegment(item, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        kind = raw.FPDFPathSegment_GetType(segment)
        if kind == raw.FPDF_SEGMENT_MOVETO or not paths:
            paths.append([])
        paths[-1].append((view.point(*matrix.on_point(x.value, y.value)), kind == raw.FPDF_SEGMENT_BEZIERTO))
    for path in paths:
        sides = [spanned(*start, *end) for (start, _), (end, bent) in pairwise(path) if not bent and start != end]
        if len(path) > 1:
            yield [point for point, _ in path], sides, any(bent for _, bent in path)
