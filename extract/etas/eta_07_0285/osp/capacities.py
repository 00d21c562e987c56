"""The capacities of each end plate. Tables D50-3 to D50-8 are printed twice: for SP, and for the stainless SPS."""

import re
from collections.abc import Iterator, Sequence

from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Column, Entry, TableRecipe, by_columns, capacity, squeeze, words
from etaref.reference_tables.errors import InputError

_MODEL = re.compile(r"SPS?(?P<plate>[1-8])/Ø(?P<G>[0-9]+)(?:/(?P<A>[0-9]+))?")
_FASTENERS = [Column(1, "fastener_count", "1", "Fasteners"), Column(2, "fastener", "", "Fasteners", parse=words)]
_FIRST_CAPACITY = 3
# The first of these words in a column's headings says how the plate bears.
_BEARINGS = {"rigid": "rigid", "parallel": "parallel", "intermediate": "intermediate", "endsupport": "end"}

_ALL = (
    "Timber of at least C24, and concrete C20/25. For GL24, R_1 across the grain may be multiplied by 1.16.",
    "The column has the lower capacity of its two plates. Buckling and the welds are included.",
)
_ANCHORS = "R_2 on a rigid support leaves out the anchors."
_TWO_MEMBERS = "Two members with equal contact areas take half of the total each; unequal ones have their own columns."
_OTHER_WIDTHS = "Another width A takes the lower of its two neighbours."
_SPLITTING = "Tension across the grain is checked separately."
_CONDITIONS = {
    3: (_ANCHORS,),
    4: (_ANCHORS, _TWO_MEMBERS),
    5: (_ANCHORS,),
    6: (_OTHER_WIDTHS, _SPLITTING),
    7: ("Another width A takes a value between its two neighbours.", _TWO_MEMBERS, _SPLITTING),
    8: (_OTHER_WIDTHS, "Each of three members takes a third of R_1, and each of n members 1/n of R_2.", _SPLITTING),
}


def _plates(table: int, line: int, series: str) -> TableRecipe:
    header_rows = 4 if table == 3 or (table, series) == (5, "SPS") else 3
    plates = f"{series}1, {series}2 and {series}3" if table == 3 else f"{series}{table}"

    def mend(draft: Draft) -> None:
        last = draft.lines[header_rows - 1]
        if draft.text(last, 0) == "Qty":
            for column in (1, 0):
                draft.move((last, column), (last, column + 1), "Qty and Type stand one column left of their values")
        draft.merge_header(header_rows)
        if table >= 6:
            draft.merge_down(draft.width - 1, below=header_rows)

    return TableRecipe(
        name=f"D50-{table}-{series.lower()}",
        title=f"{plates} characteristic capacities",
        caption=rf"TableD50-{table}(?!\d).*:{series}\d",
        file="osp-capacities",
        blocks=(line,),
        header_rows=header_rows,
        keys=("model", "bearing", "member"),
        attributes=("plate", "G", "A"),
        conditions=(*_ALL, *_CONDITIONS[table]),
        mend=mend,
        read=_read_plates,
    )


def _read_plates(grid: Grid) -> Iterator[Entry]:
    header_rows = [row[0].startswith("SP") for row in grid.rows].index(True)
    columns = [_capacity_column(grid, header_rows, index) for index in range(_FIRST_CAPACITY, grid.width)]
    return by_columns(grid, header_rows, _model, [*_FASTENERS, *columns])


def _capacity_column(grid: Grid, header_rows: int, index: int) -> Column:
    heading = squeeze(" ".join(row[index] for row in grid.rows[:header_rows])).lower()
    bearing = next((name for word, name in _BEARINGS.items() if word in heading), "perpendicular")
    direction = re.search(r"r_\{([12]),k", heading)
    if not direction:
        raise InputError(f"column {index + 1} is headed {heading!r}, which names no capacity")
    member = next((word for word in ("short", "long") if f"{word}tm" in heading), "")
    return Column(index, f"R_{direction[1]}_k", "kN", keys={"bearing": bearing, "member": member}, parse=capacity)


def _model(row: Sequence[str]) -> dict[str, str]:
    model = _MODEL.fullmatch(squeeze(row[0]))
    if not model:
        raise InputError(f"{row[0]!r} is not a plate such as SP4/Ø89/80")
    return {"model": model[0], **model.groupdict("")}


def _dowelled_plate(line: int, dowel: str, condition: str) -> TableRecipe:
    def read(grid: Grid) -> Iterator[Entry]:
        columns = [
            Column(index, quantity, "kN", "Dowel length", {"dowel_length": grid.rows[3][index]})
            for index in range(_FIRST_CAPACITY, grid.width)
            for quantity in ("R_1_k", "R_2_k")
        ]
        fasteners = [Column(1, "fastener_count", "1", "Qty"), Column(2, "fastener", "", "Type", parse=words)]
        return by_columns(grid, 4, lambda row: {"model": row[0]}, [*fasteners, *columns])

    return TableRecipe(
        name=f"D50-10-{dowel.lower()}",
        title=f"SP9 characteristic capacities with {dowel} dowels",
        file="osp-dowelled-capacities",
        blocks=(line,),
        header_rows=4,
        keys=("model", "dowel_length"),
        conditions=(*_ALL, "Across the grain, for every tube.", condition),
        mend=lambda draft: draft.merge_header(4),
        read=read,
    )


CAPACITIES = (
    *(_plates(table, line, "SP") for table, line in enumerate((2863, 2886, 2915, 2943, 2974, 3020), 3)),
    _dowelled_plate(3052, "STD", "Dowels with f_u,k of at least 340 N/mm². Not for SPS9."),
    _dowelled_plate(3061, "STDS", "Dowels with f_u,k of at least 500 N/mm². Also for SPS9."),
    *(_plates(table, line, "SPS") for table, line in enumerate((3076, 3099, 3140, 3167, 3198, 3242), 3)),
)
