"""Section D61, the AKR. A row that serves two sizes has the model `AKR205+AKR165`."""

import re
from collections.abc import Iterator, Sequence

from etaref.extract.etas.eta_07_0285.hold_downs.layouts import FOR_C24, fastener, model_key, nail_of_length, table
from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Column, Entry, Parsed, by_columns, capacity, number, squeeze
from etaref.reference_tables.model import Status

_BY_PATTERN = {"keys": ("model", "pattern", "fastener"), "attributes": ("n",)}
_ONE = "For one bracket."
_ROUND_HOLE = "Only for models without an oblong hole."


def _pattern_keys(row: Sequence[str]) -> dict[str, str]:
    return {"model": squeeze(row[0]).replace("-", "").replace("/", "+"), "pattern": row[1], "n": row[2]}


def _number_or_reference(text: str) -> Parsed:
    if squeeze(text).startswith("SeeTable"):
        return Parsed(status=Status.NOT_DECLARED, note="patterns 13 and 18 are in table D61-4")
    return number(text)


def _merge_remarks(draft: Draft, header_rows: int, column: int) -> None:
    """A remark in place of figures covers the rest of its row."""
    draft.merge_header(header_rows)
    for line in draft.lines[header_rows:]:
        if not draft.text(line, column + 1):
            draft.merge(line, column, to_column=draft.width - 1)


def _read_uplift_parts(grid: Grid) -> Iterator[Entry]:
    parts = (("R_bend_nail_k", "R_{bend"), ("R_1_nail_k", "R_{1")) * 3
    columns = [
        Column(index, quantity, "kN", heading, nail_of_length(grid, 1, index), _number_or_reference)
        for index, (quantity, heading) in enumerate(parts, 3)
    ]
    return by_columns(grid, 3, _pattern_keys, columns)


def _mend_three_nails(draft: Draft) -> None:
    reason = "the heading stands one column left of its three values of h"
    draft.move((3542, 4), (3542, 5), reason)
    draft.move((3542, 1), (3542, 2), reason)
    draft.merge(3539, 0, to_column=7)
    draft.merge(3541, 0, to_column=7)
    draft.merge(3542, 0, to_line=3543)
    draft.merge(3542, 2, to_column=4)
    draft.merge(3542, 5, to_column=7)


def _read_three_nails(grid: Grid) -> Iterator[Entry]:
    columns = [
        Column(index, "R_1_nail_k", "kN", heading, {"type": kind, "h": grid.rows[3][index]})
        for kind, heading, indices in (("AKR", "type AKR", (2, 3, 4)), ("AKR-L", "AKR...L", (5, 6, 7)))
        for index in indices
    ]
    return by_columns(grid, 4, lambda row: {"fastener": fastener(row[0])}, columns)


def _mend_lateral(draft: Draft) -> None:
    draft.drop_row(3603, "the empty header of a table that continues on the next page")
    draft.merge_header(2)


def _read_lateral(grid: Grid) -> Iterator[Entry]:
    columns = [Column(index, "R_23_k", "kN", "R_{2/3,k}", nail_of_length(grid, 1, index)) for index in (3, 4, 5)]
    return by_columns(grid, 2, _pattern_keys, columns)


def _mend_away(draft: Draft) -> None:
    draft.move((3671, 4), (3671, 5), "a value of X_1 stands in the column of the lever arm, and its own is empty")
    draft.merge_header(3)
    draft.merge_down(4, 6, below=3)


def _read_away(grid: Grid) -> Iterator[Entry]:
    columns = [
        Column(3, "X_1", "mm", "e < 71", {"e": "below-71"}),
        Column(4, "e_max_force", "mm", "e < 71", {"e": "below-71"}, capacity),
        Column(5, "X_1", "mm", "e > 71", {"e": "above-71"}),
        Column(6, "e_max_force", "mm", "e > 71", {"e": "above-71"}, capacity),
    ]
    return by_columns(grid, 3, _pattern_keys, columns)


def _read_pair(grid: Grid) -> Iterator[Entry]:
    columns = [Column(2, "R_45_k", "kN", "R_{4/5,k}", parse=capacity)]
    return by_columns(grid, 2, lambda row: {"t": re.findall(r"\d", row[0])[0]}, columns)


def _read_stiffness(grid: Grid) -> Iterator[Entry]:
    columns = [
        Column(index, f"K_ser_{direction}", "kN/mm", f"F_{{{direction}}}", nail_of_length(grid, 1, index))
        for index, direction in enumerate("111222", 3)
    ]
    return by_columns(grid, 2, _pattern_keys, columns)


TABLES = (
    table(
        "D61-3",
        "AKR: the parts of the uplift capacity",
        3472,
        header_rows=3,
        **_BY_PATTERN,
        conditions=(FOR_C24, _ONE, "Neither part is a capacity by itself."),
        mend=lambda draft: _merge_remarks(draft, 3, 3),
        read=_read_uplift_parts,
    ),
    table(
        "D61-4-nails",
        "AKR with three nails: uplift capacity of the nails",
        3539,
        header_rows=4,
        keys=("type", "h", "fastener"),
        conditions=(FOR_C24, _ONE, "h in mm places the lowest nail: 73 for pattern 13, and 113 for pattern 18."),
        mend=_mend_three_nails,
        read=_read_three_nails,
    ),
    table(
        "D61-4-steel",
        "AKR with three nails: uplift capacity of the steel",
        3550,
        header_rows=2,
        keys=("model",),
        conditions=(_ONE, "Its design value takes k_mod = 1.0 for every load duration."),
        read=lambda grid: by_columns(grid, 2, model_key, [Column(1, "R_F_1_k", "kN", "R_{F,1,i,k}")]),
    ),
    table(
        "D61-5",
        "AKR: capacity in directions 2 and 3",
        3572,
        3603,
        header_rows=2,
        **_BY_PATTERN,
        conditions=(FOR_C24, _ONE, "The member cannot twist."),
        mend=_mend_lateral,
        read=_read_lateral,
    ),
    table(
        "D61-6",
        "AKR: terms of the capacity in direction 5",
        3647,
        header_rows=3,
        keys=("model", "pattern", "e"),
        attributes=("n",),
        conditions=(_ONE, _ROUND_HOLE, "X_1 has no printed unit; the formula makes it a length."),
        mend=_mend_away,
        read=_read_away,
    ),
    table(
        "D61-7",
        "AKR: capacity of a pair in directions 4 and 5",
        3687,
        header_rows=2,
        keys=("t",),
        conditions=(FOR_C24, _ROUND_HOLE, "The member is at least 60 mm wide. t is the thickness in mm."),
        read=_read_pair,
    ),
    table(
        "D61-8",
        "AKR: slip moduli in directions 1 and 2",
        3713,
        header_rows=2,
        **_BY_PATTERN,
        conditions=(_ONE, "The slip of the anchorage comes on top."),
        mend=lambda draft: _merge_remarks(draft, 2, 6),
        read=_read_stiffness,
    ),
)
