"""Tables A.1 to A.3: materials, sizes and fasteners."""

import re
from collections.abc import Iterator

from etaref.extract.etas.eta_09_0214.rows import by_bracket, numbered
from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Column, Entry, Parser, TableRecipe, number, squeeze, words
from etaref.reference_tables.errors import InputError

_MATERIAL_COLUMNS = (
    Column(2, "t", "mm", "Thickness"),
    Column(3, "steel", "", "Steel", parse=words),
    Column(4, "coating", "", "Coating", parse=words),
)
_SIZE_COLUMNS = (
    Column(2, "height_vertical_min", "mm", "vertical"),
    Column(3, "height_vertical_max", "mm", "vertical"),
    Column(4, "height_horizontal_min", "mm", "horizontal"),
    Column(5, "height_horizontal_max", "mm", "horizontal"),
    Column(6, "width_min", "mm", "Width"),
    Column(7, "width_max", "mm", "Width"),
)


def _mend_fasteners(draft: Draft) -> None:
    draft.drop_columns((6, 7), "they are empty in every row")
    torn = "the bolts' cells were cut along the nails' columns"
    draft.rewrite_row(
        205, ("Bolts, Metal anchors", "Diameter [mm]", "Correspondent hole diameter", "", "type", ""), torn
    )
    draft.rewrite(206, 0, "", torn)
    draft.rewrite(206, 3, "", torn)
    draft.rewrite(
        206,
        2,
        "Max. 2 mm. larger than the bolt diameter",
        f"{torn}; the unit and the last words are inferred",
        printed="Max. 2 n nm. larger than the b",
    )
    draft.merge(203, 0, to_line=204)
    draft.merge(204, 1, to_column=5)
    draft.merge(205, 0, to_line=206)
    for line in (205, 206):
        draft.merge(line, 2, to_column=3)
        draft.merge(line, 4, to_column=5)


def _read_fasteners(grid: Grid) -> Iterator[Entry]:
    """Nails and bolts each have a header row of their own."""
    nails, bolts = (index for index, row in enumerate(grid.rows) if row[1].startswith("Diameter"))

    def under(header: int, heading: str, quantity: str, unit: str, parse: Parser = number) -> Entry:
        columns = [index for index, text in enumerate(grid.rows[header]) if squeeze(text).startswith(heading)]
        if not columns:
            raise InputError(f"no column is headed {heading!r}")
        return Entry(header + 1, columns[0], {"fastener": "nail" if header == nails else "bolt"}, quantity, unit, parse)

    yield under(nails, "Diameter", "d", "mm")
    yield under(nails, "Length", "l", "mm")
    yield under(nails, "Profiled", "l_profiled", "mm")
    yield under(nails, "Withdrawal", "f_ax_k_min", "N/mm²", _number_in(r"≥([0-9.,]+)N/mm"))
    yield under(bolts, "Diameter", "d", "mm")
    yield under(bolts, "Correspondent", "hole_clearance_max", "mm", _number_in(r"^Max\.([0-9.,]+)mm"))


def _number_in(pattern: str) -> Parser:
    return lambda text: number(found[1] if (found := re.search(pattern, squeeze(text))) else text)


MATERIALS = TableRecipe(
    name="A.1",
    title="Thickness, steel and coating",
    caption=numbered("A.1"),
    blocks=(182,),
    header_rows=1,
    keys=("bracket",),
    attributes=("type",),
    read=lambda grid: by_bracket(grid, _MATERIAL_COLUMNS),
)
SIZES = TableRecipe(
    name="A.2",
    title="Limits of the dimensions",
    caption=numbered("A.2"),
    blocks=(192,),
    header_rows=1,
    keys=("bracket",),
    attributes=("type",),
    conditions=("Each dimension has two columns without a heading, which are taken as its minimum and maximum.",),
    mend=lambda draft: draft.merge_header(1),
    read=lambda grid: by_bracket(grid, _SIZE_COLUMNS),
)
FASTENERS = TableRecipe(
    name="A.3",
    title="Nails, bolts and anchors",
    caption=numbered("A.3"),
    blocks=(202,),
    header_rows=1,
    keys=("fastener",),
    conditions=(
        "The nails are ring-shank nails to EN 14592, with a cone under the head that is wider than the hole.",
        "What holds for bolts holds for metal anchors too.",
    ),
    mend=_mend_fasteners,
    read=_read_fasteners,
)
