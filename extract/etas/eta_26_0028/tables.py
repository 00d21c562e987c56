"""The seven layouts of the tables in clause B.6 and Annex C."""

import re
from collections.abc import Callable, Iterator, Sequence

from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Column, Entry, TableRecipe, by_columns, squeeze
from etaref.reference_tables.errors import InputError

_RIGID = "Timber on steel or concrete."
_TIMBER = "Timber on timber."
_SAME_DENSITY = "Both members have the stated density."
_NARROW = "A member narrower than B_req takes the factor k_b."
_ANY_TIMBER = "softwood, LVL and CLT"


def member_sizes(line: int, *, hole: int) -> TableRecipe:
    def read(grid: Grid) -> Iterator[Entry]:
        for row, cells in enumerate(grid.rows[1:], 1):
            dimension = _find(r"min([HB])in", cells[0])
            for column in range(1, grid.width):
                direction = _find(r"F_\{([\d/]+)\}", grid.rows[0][column])
                yield Entry(row, column, {"direction": f"F{direction.replace('/', '')}"}, f"{dimension}_min", "mm")

    clt = ("CLT loaded in direction 4/5 needs reinforcement against splitting; without that load 140 mm is enough.",)
    return TableRecipe(
        name=f"B.6-D{hole}",
        title=f"Minimum member size, D = {hole} mm",
        caption=f"Minimum.*D={hole}",
        blocks=(line,),
        header_rows=1,
        keys=("direction",),
        conditions=("Solid timber, glulam, LVL and CLT.", *(clt if hole == 23 else ())),
        read=read,
    )


def axial_on_rigid_support(line: int, *, hole: int) -> TableRecipe:
    return TableRecipe(
        name=f"C.1-F1-D{hole}",
        title=f"F_{{1,Rk}} on steel or concrete, {_ANY_TIMBER}, D = {hole} mm",
        caption=rf"F_\{{1,Rk(?!.*M10).*D={hole}",
        blocks=(line,),
        header_rows=1,
        keys=("dowel", "timber"),
        attributes=("rho_k",),
        conditions=(_RIGID, _NARROW),
        mend=_merges(header_rows=1, down=[0]),
        read=lambda grid: by_columns(grid, 1, _dowel_and_timber, _AXIAL_COLUMNS),
    )


def lateral_on_rigid_support(line: int, case: str, rod: str) -> TableRecipe:
    name, quantity, symbols, timber = {
        "F2/3": (f"F23-D23-{rod}", "F_23_Rk", "F_{2/3,Rk}", "softwood and LVL"),
        "F4/5": (f"F45-D23-{rod}", "F_45_Rk", "F_{4/5,Rk}", "softwood and LVL"),
        "CLT": (f"F2345-D23-{rod}-CLT", "F_2345_Rk", "F_{2/3,Rk} and F_{4/5,Rk}", "CLT"),
    }[case]

    def read(grid: Grid) -> Iterator[Entry]:
        return by_columns(grid, 3, _timber_and_rod, _columns_keyed_by_header(grid, "t_i_eff", quantity, symbols))

    return TableRecipe(
        name=f"C.1-{name}",
        title=f"{symbols} on steel or concrete, {rod} in {timber}, D = 23 mm",
        caption=f"{re.escape(squeeze(symbols))}(?:inkN|onsteel).*{rod}in{squeeze(timber)}.*D=23",
        blocks=(line,),
        header_rows=3,
        keys=("timber", "rod_class", "t_i_eff"),
        attributes=("rho_k",),
        conditions=(_RIGID, "t_i_eff is the interlayer in mm, plus half the rod's diameter on concrete."),
        mend=_merges(header_rows=3, down=[0]),
        read=read,
    )


def rod_bending(line: int, rod: str) -> TableRecipe:
    def read(grid: Grid) -> Iterator[Entry]:
        columns = _columns_keyed_by_header(grid, "e_eff", "F_23_Rk", "F_{2/3,Rk}")
        return by_columns(grid, 3, lambda row: {"rod_class": row[0], "rho_k": squeeze(row[1])}, columns)

    return TableRecipe(
        name=f"C.1-F23-D26-{rod}",
        title=f"F_{{2/3,Rk}} on steel or concrete, {rod} in {_ANY_TIMBER}, D = 26 mm",
        caption=rf"F_\{{2/3,Rk\}}(?:inkN|onsteel).*{rod}insoftwood.*D=26",
        blocks=(line,),
        header_rows=3,
        keys=("rod_class", "e_eff"),
        attributes=("rho_k",),
        conditions=(_RIGID, "e_eff is the lever arm of clause B.1.4 in mm."),
        mend=_merges(header_rows=3, down=[1]),
        read=read,
    )


def axial_on_timber(line: int, *, hole: int) -> TableRecipe:
    def read(grid: Grid) -> Iterator[Entry]:
        parts = [{"part": squeeze(heading).replace(",", ".")} for heading in grid.rows[1]]
        lengths = [Column(index, "l_ef_req", "mm", "l_{ef,req}", parts[index]) for index in (4, 5)]
        washers = [Column(index, "F_c90_Rk", "kN", "washer", parts[index]) for index in (6, 7)]
        return by_columns(grid, 3, _dowel_and_timber, [*_AXIAL_COLUMNS, *lengths, *washers])

    return TableRecipe(
        name=f"C.2-F1-D{hole}",
        title=f"F_{{1,Rk}} on timber, M10 and M12 in {_ANY_TIMBER}, D = {hole} mm",
        caption=rf"F_\{{1,Rk.*M10andM12.*D={hole}",
        blocks=(line,),
        header_rows=3,
        keys=("dowel", "timber", "part"),
        attributes=("rho_k",),
        conditions=(
            _TIMBER,
            _SAME_DENSITY,
            _NARROW,
            "A hanger bolt shorter than l_ef_req takes the factor k_l, and one in lighter timber the factor k_p.",
            "With a threaded rod and a washer, the washer's capacity is an upper limit.",
        ),
        mend=_merges(header_rows=3, down=[0, 6, 7]),
        read=read,
    )


def lateral_on_timber(line: int, rod: str, *, in_clt: bool) -> TableRecipe:
    timber = "CLT" if in_clt else "softwood and LVL"
    columns = [Column(3, "F_23_Rk", "kN", "F_{2/3,Rk}"), Column(4, "F_45_Rk", "kN", "F_{4/5,Rk}")]
    return TableRecipe(
        name=f"C.2-F2345-D23-{rod}{'-CLT' if in_clt else ''}",
        title=f"F_{{2/3,Rk}} and F_{{4/5,Rk}} on timber, {rod} in {timber}, D = 23 mm",
        caption=rf"andF_\{{4/5,Rk\}}(?:for|ontimber).*{rod}in{squeeze(timber)}.*D=23",
        blocks=(line,),
        header_rows=1,
        keys=("timber",),
        attributes=("rho_k", "rod_class", "t_r"),
        conditions=(_TIMBER, _SAME_DENSITY, "F_45_Rk also applies where only one member is loaded across its grain."),
        mend=_merges(header_rows=1, down=[1]),
        read=lambda grid: by_columns(grid, 1, lambda row: {**_timber_and_rod(row), "t_r": row[2]}, columns),
    )


def wide_hole_on_timber(line: int, rod: str) -> TableRecipe:
    return TableRecipe(
        name=f"C.2-F23-D26-{rod}",
        title=f"F_{{2/3,Rk}} on timber, {rod} in {_ANY_TIMBER}, D = 26 mm",
        caption=rf"F_\{{2/3,Rk\}}(?:for|ontimber).*{rod}insoftwood.*D=26",
        blocks=(line,),
        header_rows=1,
        keys=("timber", "rod_class"),
        attributes=("rho_k",),
        conditions=(_TIMBER,),
        mend=_merges(header_rows=1, down=[0]),
        read=lambda grid: by_columns(grid, 1, _timber_and_rod, [Column(2, "F_23_Rk", "kN", "F_{2/3,Rk}")]),
    )


_AXIAL_COLUMNS = (Column(2, "F_1_Rk", "kN", "F_{1,Rk}"), Column(3, "B_req", "mm", "B_{req}"))


def _merges(*, header_rows: int, down: Sequence[int]) -> Callable[[Draft], None]:
    """These tables are undamaged: each blank is part of the merged cell above or to the left of it."""

    def mend(draft: Draft) -> None:
        draft.merge_header(header_rows)
        draft.merge_down(*down, below=header_rows)

    return mend


def _columns_keyed_by_header(grid: Grid, key: str, quantity: str, heading: str) -> list[Column]:
    return [
        Column(index, quantity, "kN", heading, {key: _find(r"^(\d+)(?:mm)?$", grid.rows[2][index])})
        for index in range(2, grid.width)
    ]


def _timber(text: str) -> dict[str, str]:
    """`350 (C24)`, or `350 (C24) Or 380 (C30)`."""
    classes = re.findall(r"(\d+)\((\w+)\)", squeeze(text))
    if not classes:
        raise InputError(f"{text!r} is not a density with its timber class")
    return {"rho_k": "+".join(rho_k for rho_k, _ in classes), "timber": "+".join(name for _, name in classes)}


def _dowel_and_timber(row: Sequence[str]) -> dict[str, str]:
    return {"dowel": row[0], **_timber(row[1])}


def _timber_and_rod(row: Sequence[str]) -> dict[str, str]:
    return {**_timber(row[0]), "rod_class": row[1]}


def _find(pattern: str, text: str) -> str:
    found = re.search(pattern, squeeze(text))
    if not found:
        raise InputError(f"the heading {text!r} is not one that this table has")
    return found[1]
