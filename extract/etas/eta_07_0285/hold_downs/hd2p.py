"""Sections D64 and D71: the upper and lower parts of the HD2P, and the SCMF that joins two upper parts."""

from collections.abc import Iterator

from etaref.extract.etas.eta_07_0285.hold_downs.layouts import FOR_C24, model_key, number_after, table
from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Column, Entry, Parsed, by_columns, capacity, squeeze, words

_IN_KN = "Forces within an expression are in kN."
_UPPER_PARTS = {
    4031: "min(n_{ef} × R_{lat,k}; 17.8 kN/k_{mod})",
    4033: "min(n_{ef} × R_{lat,k}; 26.7 kN/k_{mod})",
    4035: "min(C × n_{ef per side} × R_{lat,k}; 23.1 kN/k_{mod}) with C = 1.95",
    4036: "min(D × R_{lat,k}; 17.95 kN/k_{mod}) with D = 10.47 for full nailing, 7.41 for partial nailing",
    4037: "min(n_{tot} × 0,691 × R_{lat,k}; 42 kN/k_{mod})",
    4038: "min(C × R_{lat,k}; 21.4 × R_{ax,k}) with C = 11.7 for full nailing, 8.1 for partial nailing",
}
_FACTOR = number_after(r"with[CD]=([\d.]+)$")
_FACTOR_BY_NAILING = {nailing: number_after(rf"([\d.]+)for{nailing}") for nailing in ("full", "partial")}


def _read_combinations(grid: Grid) -> Iterator[Entry]:
    for row in range(2, len(grid.rows)):
        for column in range(2, grid.width):
            keys = {"lower": squeeze(grid.rows[row][1]), "upper": squeeze(grid.rows[1][column])}
            yield Entry(row, column, keys, "combination", "", words)


def _mend_combinations(draft: Draft) -> None:
    draft.merge_header(2)
    draft.merge_down(0, below=2)


def _mend_upper(draft: Draft) -> None:
    for line, text in _UPPER_PARTS.items():
        draft.rewrite(line, 1, text, "the second term of the minimum stands outside its brace")
    draft.merge_header(2)
    draft.merge_down(0, 1, below=2)


def _formula_before_its_factor(text: str) -> Parsed:
    return capacity(text.partition("with")[0].strip())


def _read_upper(grid: Grid) -> Iterator[Entry]:
    for row, (model, formula, remark) in enumerate(map(tuple, (map(squeeze, each) for each in grid.rows[2:])), 2):
        contact = "no" if "nofullcontact" in remark else "yes" if "fullcontact" in remark else ""
        keys = {"model": model, "full_contact": contact}
        yield Entry(row, 1, keys, "R_1_k", "kN", _formula_before_its_factor)
        factor = formula.partition("with")[2][:1]
        if "nailing" in formula:
            for nailing, parse in _FACTOR_BY_NAILING.items():
                yield Entry(row, 1, {**keys, "nailing": nailing}, factor, "1", parse)
        elif factor:
            yield Entry(row, 1, keys, factor, "1", _FACTOR)


def _mend_lower(draft: Draft) -> None:
    reason = "the row stands one column to the right"
    for column in (2, 3, 4):
        draft.move((4057, column), (4057, column - 1), reason)
    screws = "n_{sc} × (1/V_{s,k} + 0,035/N_{s,k})^{-1}/k_{mod}"
    draft.rewrite(4057, 1, screws, f"{reason}, and this is the only term of its minimum that is left")
    draft.unreadable(4057, 4, f"{reason}, which pushed this value out of the table")
    draft.merge_header(2)
    draft.merge_down(1, below=2)


_LOWER_COLUMNS = (
    Column(1, "R_1_k", "kN", "R_{1,k}", parse=capacity),
    Column(2, "R_s_k", "kN", "R_{s,k}"),
    Column(3, "k_r", "1", "k_{r}"),
    Column(4, "n_sc_max", "1", "max n_{sc}"),
)


def _mend_plate(draft: Draft) -> None:
    draft.move((4627, 3), (4628, 3), "the formula of all three rows stands in a row of its own")
    draft.drop_row(4627, "it is empty now")
    draft.merge_header(2)
    draft.merge_down(2, 3, below=2)


_PLATE_COLUMNS = (
    Column(1, "n_sc_per_end", "1", "Qty", parse=number_after(r"^2x(\d+)$")),
    Column(3, "R_1_k", "kN", "R_{1,k}", parse=capacity),
    Column(4, "R_s_k", "kN", "R_{s,k}"),
)

TABLES = (
    table(
        "D64-combinations",
        "HD2P: upper and lower parts that go together",
        3976,
        header_rows=2,
        keys=("lower", "upper"),
        conditions=("`o` marks a pair that may be used.",),
        mend=_mend_combinations,
        read=_read_combinations,
    ),
    table(
        "D64-3-upper",
        "HD2P: uplift capacity of the upper parts",
        4028,
        header_rows=2,
        keys=("model", "full_contact", "nailing"),
        conditions=(FOR_C24, _IN_KN, "The HDUS348-80G is nailed symmetrically, from its top and bottom rows inwards."),
        mend=_mend_upper,
        read=_read_upper,
    ),
    table(
        "D64-3-lower",
        "HD2P: uplift capacity of the lower parts",
        4048,
        header_rows=2,
        keys=("model",),
        conditions=(_IN_KN, "The formulas allow for the partial factor of the screws."),
        mend=_mend_lower,
        read=lambda grid: by_columns(grid, 2, model_key, _LOWER_COLUMNS),
    ),
    table(
        "D71-3",
        "SCMF: capacity of the plate",
        4624,
        header_rows=2,
        keys=("model",),
        conditions=(_IN_KN, "Self-drilling screws of 5.5 mm join it to an upper part of the HD2P at each end."),
        mend=_mend_plate,
        read=lambda grid: by_columns(grid, 2, model_key, _PLATE_COLUMNS),
    ),
)
