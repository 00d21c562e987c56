"""The tables of the post bases that have a layout of their own: PBW, anchors, and the factors for the gap."""

import re
from collections.abc import Iterator
from dataclasses import replace

from etaref.extract.etas.eta_07_0285.post_bases.layout import FILE, REFERENCE_DENSITY, caption_of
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
    capacity,
    number,
    squeeze,
)

_RULES = "post-base-anchors-and-factors"


def _mend_pbw(draft: Draft) -> None:
    draft.merge(2635, 0, to_line=2638)
    for line, first, last in ((2635, 1, 5), (2637, 1, 3), (2637, 4, 5)):
        draft.merge(line, first, to_column=last)


def _read_pbw(grid: Grid) -> Iterator[Entry]:
    """Each direction has its own column of fasteners."""
    columns = [
        Column(2, "R_1_k", "kN", "C12/15", {"concrete": "C12/15"}, capacity),
        Column(3, "R_1_k", "kN", "C20/25", {"concrete": "C20/25"}, capacity),
        Column(5, "R_2_k", "kN", "R_{2,k}", parse=capacity),
    ]
    for entry in by_columns(grid, 3, lambda row: {"model": row[0]}, columns):
        count, _, screw = squeeze(grid.rows[entry.row][1 if entry.quantity == "R_1_k" else 4]).partition("x")
        yield replace(entry, keys={**entry.keys, "n_fasteners": count, "fastener": screw})


PBW = TableRecipe(
    name="D42-3",
    title="Characteristic capacities of PBW",
    caption=caption_of("D42-3"),
    blocks=(2635,),
    header_rows=3,
    keys=("model", "concrete"),
    attributes=("n_fasteners", "fastener"),
    conditions=(REFERENCE_DENSITY, "The width xx is from 45 to 100 mm."),
    file=FILE,
    mend=_mend_pbw,
    read=_read_pbw,
)


def _mend_cpt_anchors(draft: Draft) -> None:
    draft.merge_header(2)
    draft.merge_down(1, 2, below=2)


def _factor(text: str) -> Parsed:
    return number(re.split("[×x]", text)[0].strip())


def _read_cpt_anchors(grid: Grid) -> Iterator[Entry]:
    """A cell such as `0.88 × F_{2,d}` is its factor, with the load that it multiplies as an attribute."""
    columns = [Column(i - 1, "k_anchor", "1", f"F_{{{i},d}}", {"direction": f"F{i}"}, _factor) for i in (2, 3, 4)]
    for entry in by_columns(grid, 2, lambda row: {"model": row[0]}, columns):
        load = "".join(re.findall(r"F_\{(\d)", squeeze(grid.rows[entry.row][entry.column])))
        yield replace(entry, keys={**entry.keys, "times": f"F_{load}_d"})


CPT_ANCHORS = TableRecipe(
    name="D8-anchors",
    title="Least capacity of each anchor of CPT, as a multiple of the design load",
    blocks=(1071,),
    header_rows=2,
    keys=("model", "direction"),
    attributes=("times",),
    file=_RULES,
    mend=_mend_cpt_anchors,
    read=_read_cpt_anchors,
)

PPS_ANCHORS = TableRecipe(
    name="D32-anchors",
    title="Least withdrawal capacity of the anchors of PPS and PPSDT",
    blocks=(2149,),
    header_rows=1,
    keys=("model",),
    conditions=("With weaker anchors, the capacities for uplift and horizontal load are not reached.",),
    file=_RULES,
    read=lambda grid: by_columns(grid, 1, lambda row: {"model": row[0]}, [Column(1, "R_anchor_k", "kN", "anchor")]),
)

PPUP_ANCHORS = TextRecipe(
    name="D35-anchors",
    title="Least withdrawal capacity of the anchors of PPUP",
    keys=("model",),
    conditions=PPS_ANCHORS.conditions,
    file=_RULES,
    constants=(
        Constant(2268, {"model": "PPUP70"}, "R_anchor_k", "kN", "14.9"),
        Constant(2268, {"model": "PPUP90"}, "R_anchor_k", "kN", "18.8"),
    ),
)


def _mend_gap_factors(draft: Draft) -> None:
    draft.drop_row(2435, "the table has no header, and this row is empty")
    draft.merge_down(0, below=0)


def _read_gap_factors(grid: Grid) -> Iterator[Entry]:
    """Each model has a row of gaps, and under it a row for each factor."""
    gaps = grid.rows[0]
    for row, cells in enumerate(grid.rows):
        if cells[1].startswith("g"):
            gaps = cells
            continue
        for column in range(2, grid.width):
            yield Entry(row, column, {"model": cells[0], "g": gaps[column]}, re.sub(r"[{}\s]", "", cells[1]), "1")


GAP_FACTORS = TableRecipe(
    name="D38-factors",
    title="Factors on the lateral capacities of PVD, PVDB, PVI and PVIB, by the gap g in mm",
    blocks=(2435,),
    header_rows=0,
    keys=("model", "g"),
    file=_RULES,
    mend=_mend_gap_factors,
    read=_read_gap_factors,
)

PLO_SUM = TextRecipe(
    name="D41-sum",
    title="Limit on the sum of the two lateral capacities of PLO1 in configuration 2",
    keys=("model",),
    file=_RULES,
    constants=(Constant(2599, {"model": "PLO1"}, "R_3_sum_k", "kN", "23.5/k_{mod}", capacity),),
)
