"""Part II and Annexes A to C, which hold for every product."""

from collections.abc import Iterator

from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import (
    Column,
    Constant,
    Entry,
    Parsed,
    TableRecipe,
    TextRecipe,
    by_columns,
    number,
    squeeze,
    words,
)

_DURATIONS = {"P": "permanent", "L": "long", "M": "medium", "S": "short", "I": "instantaneous"}


def _modification_factors(table: int, line: int, service_classes: str) -> TableRecipe:
    def read(grid: Grid) -> Iterator[Entry]:
        for column, letter in enumerate(grid.rows[1]):
            yield Entry(3, column, {"load_duration": _DURATIONS[letter]}, "k_mod", "1")

    return TableRecipe(
        name=f"C1-{table}",
        title=f"k_{{mod}} in service class {service_classes}",
        caption=rf"Table(C1-)?{table}(?!\d).*serviceclass{squeeze(service_classes)}",
        file="C1-k_mod",
        blocks=(line,),
        header_rows=3,
        keys=("load_duration",),
        mend=lambda draft: draft.merge(line, 0, to_column=4),
        read=read,
    )


def _read_drill_holes(grid: Grid) -> Iterator[Entry]:
    def millimetres(text: str) -> Parsed:
        return number(text.removesuffix("mm").strip())

    columns = [Column(i, "d_0", "mm", "Drill", {"anchor": grid.rows[2][i]}, millimetres) for i in range(1, grid.width)]
    return by_columns(grid, 3, lambda row: {"mortar": row[0]}, columns)


def _mend_fasteners(draft: Draft) -> None:
    draft.merge_header(2)
    draft.merge_down(3, below=2)


def _read_fasteners(grid: Grid) -> Iterator[Entry]:
    columns = [Column(2, "length", "mm", "Length", parse=words), Column(3, "finish", "", "Finish", parse=words)]
    return by_columns(grid, 2, lambda row: {"fastener": row[0].rstrip(" *"), "diameter": row[1]}, columns)


TABLES: tuple[TableRecipe | TextRecipe, ...] = (
    TextRecipe(
        name="3.9",
        title="Ratios of partial factors that the capacities assume",
        keys=("failure",),
        conditions=("The partial factor for timber connections over that of the other material. Not for the OSP.",),
        constants=(
            Constant(261, {"failure": "steel-yield"}, "k_modi", "1", "1.18"),
            Constant(265, {"failure": "steel-ultimate"}, "k_modi", "1", "1.04"),
            Constant(269, {"failure": "concrete"}, "k_modi", "1", "0,87"),
        ),
    ),
    TableRecipe(
        name="A-suffixes",
        title="Endings that a product's name may take",
        blocks=(481,),
        header_rows=0,
        keys=("suffix",),
        mend=lambda draft: draft.keep(483, 489),
        read=lambda grid: by_columns(
            grid,
            0,
            lambda row: {"suffix": row[0]},
            [Column(1, "meaning", "", parse=lambda text: words(text.removeprefix("=").strip()))],
        ),
    ),
    _modification_factors(1, 529, "1 and 2"),
    _modification_factors(2, 537, "3"),
    TableRecipe(
        name="C1-drill-holes",
        title="Drill holes for bonded anchorage",
        blocks=(563,),
        header_rows=3,
        keys=("mortar", "anchor"),
        conditions=("PJIS, PLS, PJPS, PPS, PI, PP and PPD, in normal-weight concrete of at least C20/25.",),
        mend=lambda draft: draft.merge_header(3),
        read=_read_drill_holes,
    ),
    TableRecipe(
        name="C3",
        title="Fasteners",
        blocks=(680,),
        header_rows=2,
        keys=("fastener", "diameter"),
        conditions=("Diameters are in mm. A concrete screw needs an ETA of its own.",),
        mend=_mend_fasteners,
        read=_read_fasteners,
    ),
)
