"""The tables of Annex A: materials, sizes and fasteners."""

import re
from collections.abc import Iterator, Sequence

from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Column, Entry, Parsed, Parser, TableRecipe, by_columns, number, squeeze, words
from etaref.reference_tables.errors import InputError
from etaref.reference_tables.ids import slug

_FIGURE = r"(\d+(?:[.,]\d+)?)"


def _within(pattern: str) -> Parser:
    """A parser for the figure that a phrase holds."""

    def parse(text: str) -> Parsed:
        found = re.fullmatch(pattern, squeeze(text), re.IGNORECASE)
        return number(found[1] if found else text)

    return parse


def _product(row: Sequence[str]) -> dict[str, str]:
    return {"product": slug(row[0])}


def _read_materials(grid: Grid) -> Iterator[Entry]:
    columns = [
        Column(1, "t", "mm", "Thickness"),
        Column(2, "steel", "", "Steel", parse=words),
        Column(3, "coating", "", "Coating", parse=words),
    ]
    return by_columns(grid, 1, _product, columns)


def _read_sizes(grid: Grid) -> Iterator[Entry]:
    sizes = [(1, "vertical", "vertical"), (3, "horizontal", "horizontal"), (5, "width", "Width")]
    columns = [
        Column(first + offset, f"{size}_{end}", "mm", heading)
        for first, size, heading in sizes
        for offset, end in enumerate(("min", "max"))
    ]
    return by_columns(grid, 1, _product, columns)


def _mend_fasteners(draft: Draft) -> None:
    draft.merge_down(0, 3, below=1)


def _fastener(row: Sequence[str]) -> dict[str, str]:
    d, length = re.search(r"(\d+)[.,]0mm$", squeeze(row[0])), re.fullmatch(r"(\d+)mm", squeeze(row[1]))
    if not (d and length):
        raise InputError(f"{row[0]!r} with {row[1]!r} is not a fastener with its diameter and length")
    return {"fastener": f"{d[1]}x{length[1]}", "name": row[0]}


def _read_fasteners(grid: Grid) -> Iterator[Entry]:
    columns = [
        Column(1, "length", "mm", "Length", parse=_within(f"{_FIGURE}mm")),
        Column(2, "profiled_length", "mm", "Profiled", parse=_within(f"{_FIGURE}mm")),
        Column(3, "type", "", "type", parse=words),
    ]
    return by_columns(grid, 1, _fastener, columns)


def _fixings(line: int, name: str, heading: str) -> TableRecipe:
    columns = [
        Column(0, "d_min", "mm", heading, parse=_within(f"{_FIGURE}to.*")),
        Column(0, "d_max", "mm", heading, parse=_within(f".*to{_FIGURE}mm")),
        Column(1, "clearance_max", "mm", "Correspondent", parse=_within(rf"Max\.{_FIGURE}mm.*")),
    ]
    return TableRecipe(
        name=f"A.3-{name}",
        title=f"Diameters of {name} and their holes",
        blocks=(line,),
        header_rows=1,
        keys=(),
        conditions=("clearance_max is how much wider than the shank a hole may be.", "The table has no number."),
        read=lambda grid: by_columns(grid, 1, lambda row: {}, columns),
    )


TABLES = (
    TableRecipe(
        name="A.1",
        title="Thickness, steel and coating",
        caption=r"TableA\.1(?!\d)",
        blocks=(220,),
        header_rows=1,
        keys=("product",),
        read=_read_materials,
    ),
    TableRecipe(
        name="A.2",
        title="Sizes with their tolerances",
        caption=r"TableA\.2(?!\d)",
        blocks=(240,),
        header_rows=1,
        keys=("product",),
        conditions=("Each size has two columns without headings of their own, read as its lower and upper limit.",),
        mend=lambda draft: draft.merge_header(1),
        read=_read_sizes,
    ),
    TableRecipe(
        name="A.3",
        title="Nails and screws",
        caption=r"TableA\.3(?![\d-])",
        blocks=(261,),
        header_rows=1,
        keys=("fastener",),
        attributes=("name",),
        conditions=("A cone under the head must fill the hole in the plate.",),
        mend=_mend_fasteners,
        read=_read_fasteners,
    ),
    _fixings(303, "bolts", "Bolt"),
    _fixings(306, "anchors", "Anchor"),
)
