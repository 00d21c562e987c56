"""The names, parameters, materials and plate sizes of the columns. The size tables have no numbers."""

import re
from collections.abc import Iterator, Sequence

from etaref.extract.grid import Grid
from etaref.extract.recipe import (
    Column,
    Constant,
    Entry,
    Parsed,
    TableRecipe,
    TextRecipe,
    by_columns,
    capacity,
    number,
    squeeze,
    words,
)
from etaref.reference_tables.model import Status

_WIDTHS = re.compile(r"from([0-9]+)to([0-9]+)")
_AFTER_THE_DIMENSIONS = {
    "Compatible": ("tubes", "", words),
    "d_{g}": ("d_g", "mm", number),
    "holes": ("holes", "", words),
}


def _read_names(grid: Grid) -> Iterator[Entry]:
    columns = [
        Column(index, "alternative_names", "", "Alternative", {"market": grid.rows[1][index]}, words)
        for index in range(1, grid.width)
    ]
    return by_columns(grid, 2, lambda row: {"product": row[0]}, columns)


def _materials(table: int, line: int, product: str) -> TableRecipe:
    columns = [
        Column(1, "thickness", "mm", "thickness"),
        Column(2, "grade", "", "grades", parse=words),
        Column(3, "coating", "", "Coating", parse=words),
    ]
    return TableRecipe(
        name=f"D50-{table}",
        title=f"Materials of {product}",
        caption=rf"TableD50-{table}(?!\d)",
        file="materials",
        blocks=(line,),
        header_rows=1,
        keys=("part",),
        read=lambda grid: by_columns(grid, 1, lambda row: {"part": row[0]}, columns),
    )


def _sizes(plate: int, line: int) -> TableRecipe:
    return TableRecipe(
        name=f"D50-size-sp{plate}",
        title=f"Sizes of SP{plate} and SPS{plate}",
        file="osp-sizes",
        blocks=(line,),
        header_rows=2,
        keys=("model", "widths"),
        conditions=("C may take other values above 150 mm.",) if plate == 6 else (),
        mend=lambda draft: draft.merge_header(2),
        read=_read_sizes,
    )


def _read_sizes(grid: Grid) -> Iterator[Entry]:
    columns = []
    for index, (heading, symbol) in enumerate(zip(*grid.rows[:2], strict=True)):
        if "dimensions" in heading:
            columns.append(Column(index, symbol[0], "mm", parse=_dimension))
        for word, (quantity, unit, parse) in _AFTER_THE_DIMENSIONS.items():
            if word in heading:
                columns.append(Column(index, quantity, unit, parse=parse))
    return by_columns(grid, 2, _model_and_widths, columns)


def _model_and_widths(row: Sequence[str]) -> dict[str, str]:
    widths = _WIDTHS.fullmatch(squeeze(row[1]))
    return {"model": squeeze(row[0]), "widths": f"{widths[1]}-{widths[2]}" if widths else ""}


def _dimension(text: str) -> Parsed:
    """A number, an expression in the width A, or a range in words."""
    parsed = capacity(text)
    return words(text) if parsed.status is Status.UNREADABLE else parsed


def _d_g(plate: int, line: int) -> TableRecipe:
    return TableRecipe(
        name=f"D50-dg-sp{plate}",
        title=f"d_{{g}} of SP{plate} and SPS{plate}",
        file="osp-d_g",
        blocks=(line,),
        header_rows=1,
        keys=("G",),
        read=lambda grid: by_columns(grid, 1, lambda row: {"G": row[0]}, [Column(1, "d_g", "mm", "d_{g}")]),
    )


DESCRIPTIONS: tuple[TableRecipe | TextRecipe, ...] = (
    TableRecipe(
        name="D50-names",
        title="Names of OSP and OSPS",
        file="product-names",
        blocks=(2648,),
        header_rows=2,
        keys=("product", "market"),
        mend=lambda draft: draft.merge_header(2),
        read=_read_names,
    ),
    TextRecipe(
        name="D50-parameters",
        title="Ranges of the parameters of a column, and the factor for GL24",
        keys=(),
        conditions=("The range of A is that of plates 6 to 8. F is the column's length.",),
        constants=(
            Constant(2671, {}, "alpha_max", "degrees", "360"),
            Constant(2674, {}, "A_min", "mm", "75"),
            Constant(2674, {}, "A_max", "mm", "142"),
            Constant(2676, {}, "F_min", "mm", "100"),
            Constant(2676, {}, "F_max", "mm", "3000"),
            Constant(2859, {}, "k_GL24", "1", "1.16"),
        ),
    ),
    _materials(1, 2699, "OSP"),
    _materials(2, 2706, "OSPS"),
    *(_sizes(plate, line) for plate, line in enumerate((2717, 2731, 2745, 2756, 2779, 2799, 2819, 2843, 2852), 1)),
    *(_d_g(plate, line) for plate, line in enumerate((2766, 2789, 2806, 2824, 2834), 4)),
)
