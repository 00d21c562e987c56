"""The small tables of BETA, HD, HD3B, HE, HTT and MAH, and the limits on the number of nails."""

import re
from collections.abc import Iterator
from decimal import Decimal

from etaref.extract.etas.eta_07_0285.hold_downs.layouts import (
    FOR_C24,
    fastener,
    model_key,
    nail_of_length,
    table,
)
from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Column, Entry, Parsed, TableRecipe, by_columns, capacity, squeeze, words

_COUNT = re.compile(r"(?:(?:Partial|full)nailing)?(?:(2)x)?(\d+)(?:nails.*)?")


def _count_or_rule(text: str) -> Parsed:
    """`Partial nailing 2x4 nails` is eight. A rule without a count stays text."""
    count = _COUNT.fullmatch(squeeze(text))
    return Parsed(value=Decimal(count[1] or 1) * Decimal(count[2])) if count else words(text)


def _read_nails(grid: Grid) -> Iterator[Entry]:
    columns = [
        Column(1, "n_min", "1", "Minimum", parse=_count_or_rule),
        Column(2, "n_max", "1", "Maximum", parse=_count_or_rule),
    ]
    return by_columns(grid, 1, lambda row: {"model": re.sub("[&/]", "+", squeeze(row[0]))}, columns)


def _nails(name: str, product: str, *blocks: int, **rest: object) -> TableRecipe:
    title = f"{product}: number of nails"
    return table(name, title, *blocks, header_rows=1, keys=("model",), file="hold-down-nails", read=_read_nails, **rest)


def _mend_stud(draft: Draft) -> None:
    draft.move((4134, 2), (4134, 6), "the symbol of the capacity stands under the fasteners")
    for column in range(2, 6):
        draft.merge(4133, column, to_line=4134)
    draft.merge(4130, 0, to_line=4134)
    draft.merge(4130, 1, to_line=4134)
    draft.merge_header(3)
    draft.merge_down(0, below=4)


def _read_stud(grid: Grid) -> Iterator[Entry]:
    return by_columns(
        grid,
        4,
        lambda row: {
            "model": row[0],
            "stud": row[1].lower(),
            "on_stud": f"{row[2]} {row[3]}",
            "on_support": f"{row[4]} {row[5]}",
        },
        [Column(6, "R_1_k", "kN", "R_{1,k}")],
    )


def _group_factors(name: str, fasteners: str, line: int) -> TableRecipe:
    columns = [Column(1, "I_p", "mm²", "I_{p}"), Column(2, "C", "1", "faktor")]
    return table(
        name,
        f"HE: factor C for {fasteners}",
        line,
        header_rows=1,
        file="D67-factors",
        caption=rf"{name.removeprefix('D')}(?!\d)",
        keys=("n",),
        read=lambda grid: by_columns(grid, 1, lambda row: {"n": row[0].split()[0]}, columns),
    )


def _slip_terms(name: str, title: str, line: int, key: str, groups: tuple[str, str], formula: str) -> TableRecipe:
    columns = [
        Column(index, term, "kN/mm", group, {key: group})
        for first, group in zip((1, 3), groups, strict=True)
        for index, term in enumerate("ab", first)
    ]
    return table(
        name,
        f"{title}: terms of the slip modulus",
        line,
        header_rows=2,
        keys=(key, "fastener"),
        conditions=(f"k_ser = {formula}, with n fasteners.",),
        read=lambda grid: by_columns(grid, 2, lambda row: {"fastener": fastener(row[0])}, columns),
    )


def _slip_by_nails(name: str, washer: str, line: int) -> TableRecipe:
    def read(grid: Grid) -> Iterator[Entry]:
        columns = [Column(i, "K_ser", "kN/mm", "K_{ser}", nail_of_length(grid, 1, i), capacity) for i in range(1, 5)]
        return by_columns(grid, 2, lambda row: {"n_min": squeeze(row[0]).removeprefix("≥")}, columns)

    return table(
        name,
        f"HTT4, 5, 16 and 22: slip modulus {washer} an additional washer",
        line,
        header_rows=2,
        file="D68-slip",
        keys=("fastener",),
        attributes=("n_min",),
        conditions=("The slip of the anchor comes on top.",),
        read=read,
    )


def _mend_slip_of_htt31(draft: Draft) -> None:
    draft.ambiguous(4450, 3, ("17.1", "no value"), "the blank may belong to a merged cell with the row above")
    draft.merge_header(2)


def _read_slip_of_htt31(grid: Grid) -> Iterator[Entry]:
    return by_columns(
        grid,
        2,
        lambda row: {"fastener": fastener(row[2]), "n": row[1].rstrip(" *")},
        [Column(3, "K_ser", "kN/mm", "Stiffness")],
    )


def _read_mah(grid: Grid) -> Iterator[Entry]:
    columns = [
        Column(index, "R_1_k", "kN", shape, {"configuration": shape.lower()}, capacity)
        for index, shape in enumerate(("Flat", "Folded"), 1)
    ]
    return by_columns(grid, 3, model_key, columns)


def _mend_nails_of_htt(draft: Draft) -> None:
    draft.merge(4291, 1, to_column=2, reason="the only entry of the row is taken to cover both columns")


def _mend_nails_of_profa(draft: Draft) -> None:
    draft.drop_row(4556, "the empty header of a table that continues on the next page")


_AREAS = (Column(1, "A_gross", "mm²", "A_{gross}"), Column(2, "A_st_0", "mm²", "A_{st,0}"))
_SECTIONS = (_AREAS[0], Column(2, "k_r", "1", "k_{r}"), Column(3, "W_pl", "mm³", "W_{pl}"))

TABLES = (
    table(
        "D62-3",
        "BETA: areas of the strap",
        3811,
        header_rows=1,
        caption="",
        keys=("model",),
        conditions=("A_st_0 is for an embedment of 100 mm.",),
        read=lambda grid: by_columns(grid, 1, model_key, _AREAS),
    ),
    _nails("D63-3", "HD", 3866),
    table(
        "D63-4",
        "HD: section properties and anchor factor",
        3890,
        header_rows=1,
        caption="",
        keys=("model",),
        conditions=("The anchor takes F_1,d divided by k_r.",),
        read=lambda grid: by_columns(grid, 1, model_key, _SECTIONS),
    ),
    _nails("D64-nails", "HD2P", 4003),
    table(
        "D65-3",
        "HD3B: uplift capacity",
        4130,
        header_rows=4,
        keys=("model", "stud"),
        attributes=("on_stud", "on_support"),
        conditions=(FOR_C24, "In timber smaller than 100 x 100 mm, the bolts need a check of their own."),
        mend=_mend_stud,
        read=_read_stud,
    ),
    _nails("D67-nails", "HE", 4211, conditions=("HEXXX is any length from 115 to 315 mm, in steps of 20 mm.",)),
    _group_factors("D67-4", "nails", 4239),
    _group_factors("D67-5", "M12 bolts", 4252),
    _nails("D68-nails", "HTT and LTT", 4283, mend=_mend_nails_of_htt),
    _slip_terms("D68-slip-HTT22EF", "HTT22E and HTT22F", 4375, "model", ("HTT22F", "HTT22E"), "a (n - 3) + b"),
    _slip_by_nails("D68-4", "without", 4399),
    _slip_by_nails("D68-5", "with", 4406),
    table(
        "D60-6",
        "HTT31: slip modulus",
        4446,
        header_rows=2,
        keys=("fastener",),
        attributes=("n",),
        conditions=(
            "The table stands in section D68.",
            "Six connectors or bolts go with four CSA5.0x80 in the oblong holes. Fewer fasteners give less.",
        ),
        mend=_mend_slip_of_htt31,
        read=_read_slip_of_htt31,
    ),
    table(
        "D69-3",
        "MAH: uplift capacity",
        4487,
        header_rows=3,
        keys=("model", "configuration"),
        conditions=(FOR_C24, "Folded, it needs the washer US50/50/8G.", "Forces within an expression are in kN."),
        read=_read_mah,
    ),
    _slip_terms("D69-slip", "MAH", 4515, "configuration", ("flat", "folded"), "a n + b"),
    _nails(
        "D70-3",
        "PROFA",
        4547,
        4556,
        conditions=("PROFAXXX is any length from 159 to 359 mm, in steps of 20 mm.",),
        mend=_mend_nails_of_profa,
    ),
)
