"""Tables 1 to 3 of Annex B. In Tables 1 and 2, a heading among the rows changes what the timber column holds."""

import re
from collections.abc import Iterator, Sequence

from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Column, Entry, Parsed, TableRecipe, by_columns, number, squeeze, words
from etaref.reference_tables.errors import InputError
from etaref.reference_tables.ids import slug

_AT_350 = "Timber values hold for rho_k = 350 kg/m³; other densities take k_dens."
_FULL_PATTERN = "six 5x120 and three 5x25 screws in a flap"


def _mend_table_1(draft: Draft) -> None:
    draft.merge_header(4)
    draft.merge(321, 1, to_column=6)
    draft.merge(322, 1, to_column=6)
    draft.merge(323, 0, to_column=9)


def _read_table_1(grid: Grid) -> Iterator[Entry]:
    columns = [
        *_per_fastener(grid, 3, range(1, 7), "F_v_Rk", "F_{v,Rk}"),
        Column(7, "F_t_Rk", "kN", "steel", parse=_number_or_reference),
        Column(8, "k_t_II", "1", "bolt"),
        Column(9, "l_D", "mm", "concrete"),
    ]
    return _by_timber_heading(grid, 4, columns)


def _mend_table_2(draft: Draft) -> None:
    draft.merge_header(2)
    draft.merge(346, 0, to_line=347)
    draft.merge(346, 2, to_line=347)
    draft.merge(348, 0, to_column=2)


def _read_table_2(grid: Grid) -> Iterator[Entry]:
    columns = [Column(1, "F_v_Rk", "kN", "screw 5x120", {"fastener": "5x120"}), Column(2, "F_t_Rk", "kN", "steel")]
    return _by_timber_heading(grid, 2, columns)


def _by_timber_heading(grid: Grid, header_rows: int, columns: Sequence[Column]) -> Iterator[Entry]:
    """Below the heading `per shear angle`, a row has one F_1,Rk in place of the capacities per fastener."""
    per_angle = False
    for entry in by_columns(grid, header_rows, _product, columns):
        first, timber = map(squeeze, grid.rows[entry.row][:2])
        per_angle = per_angle or "pershearangle" in timber
        if first.startswith("*") or timber.endswith("[kN]"):
            continue  # a footnote, or the heading itself
        if not (per_angle and entry.quantity == "F_v_Rk"):
            yield entry
        elif entry.column == 1:
            yield Entry(entry.row, 1, _product(grid.rows[entry.row]), "F_1_Rk", "kN", _number_after_heading)


def _product(row: Sequence[str]) -> dict[str, str]:
    """`Hold-down HighLoad + base plate HL` is named by its first part."""
    return {"product": slug(row[0].partition("+")[0])}


def _number_or_reference(text: str) -> Parsed:
    return words(text) if "equation" in text else number(text)


def _number_after_heading(text: str) -> Parsed:
    """The page may have the heading and its value in one cell."""
    return number(text.rpartition("]")[2].strip())


def _mend_table_3(draft: Draft) -> None:
    draft.merge_header(2)
    draft.merge_down(0, below=2)


def _read_table_3(grid: Grid) -> Iterator[Entry]:
    columns = [
        Column(2, "n_na", "1", "n_{na}"),
        Column(3, "n_sc", "1", "n_{sc}"),
        *_per_fastener(grid, 1, range(4, 10), "F_23_Rk", "F_{23"),
    ]
    return by_columns(grid, 2, _product_and_pattern, columns)


def _product_and_pattern(row: Sequence[str]) -> dict[str, str]:
    product, _, interlayer = row[0].partition("with")
    return {"product": slug(product), "interlayer": "yes" if interlayer else "no", "pattern": slug(row[1])}


def _per_fastener(grid: Grid, row: int, indices: range, quantity: str, heading: str) -> Iterator[Column]:
    for index in indices:
        size = squeeze(grid.rows[row][index]).replace("×", "x")
        if not re.fullmatch(r"\d+x\d+", size):
            raise InputError(f"column {index + 1} is headed {size!r}, not with the size of a fastener")
        yield Column(index, quantity, "kN", heading, {"fastener": size})


TABLES = (
    TableRecipe(
        name="1",
        title="Tension capacity of hold-downs and shear angles with a washer or base plate",
        caption=r"Table1(?!\d)",
        blocks=(314,),
        header_rows=4,
        keys=("product", "fastener"),
        conditions=(
            _AT_350,
            "F_v_Rk is for one fastener in the vertical flap (4 mm nails, 5 mm screws); F_t_Rk is the steel's.",
            "Hold-downs 340 and 440 need a 30x3 washer or a base plate, HighLoad needs base plate HL, and the shear"
            " angles need base plate 230.",
            f"Shear angle H-B has {_FULL_PATTERN}, and two M12 bolts near the bend.",
        ),
        mend=_mend_table_1,
        read=_read_table_1,
    ),
    TableRecipe(
        name="2",
        title="Tension capacity of straps and shear angle H-H, timber to timber",
        caption=r"Table2(?!\d)",
        blocks=(342,),
        header_rows=2,
        keys=("product", "fastener"),
        conditions=(
            _AT_350,
            "F_v_Rk is for one inclined screw; F_t_Rk is the steel's.",
            f"Shear angle H-H has {_FULL_PATTERN}, and five 10x125 screws in all.",
        ),
        mend=_mend_table_2,
        read=_read_table_2,
    ),
    TableRecipe(
        name="3",
        title="Shear capacity of shear angle 230x120 and the shear plate, timber to timber",
        caption=r"Table3(?!\d)",
        blocks=(408,),
        header_rows=2,
        keys=("product", "interlayer", "pattern", "fastener"),
        conditions=(
            _AT_350,
            "Each flap has n_na nails (4 mm) or screws (5 mm), and n_sc inclined 5x120 screws.",
            "The interlayer is 6 mm thick.",
        ),
        mend=_mend_table_3,
        read=_read_table_3,
    ),
)
