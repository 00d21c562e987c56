"""Section D60, the AH."""

from collections.abc import Iterator

from etaref.extract.etas.eta_07_0285.hold_downs.layouts import FOR_C24, fastener, merges, number_after, table
from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Column, Entry, by_columns, capacity, squeeze

_SUPPORTS = {1: "rigid", 2: "timber-layer"}
_AXIAL_FACTOR = number_after(r"k_\{b,ax\}=([\d.]+)")
_AXIAL_SURCHARGE = number_after(r"F_\{b,ax\}=F_\{1\}\+([\d.]+)kN")
_LATERAL_FACTOR = number_after(r"k_\{b,lat\}=([\d.]+)")


def _read_nails(grid: Grid) -> Iterator[Entry]:
    yield Entry(1, 1, {"model": "AH16050"}, "n_min", "1")
    for member in ("purlin", "column"):
        most = number_after(rf"(?i){member}=(\d+)")
        yield Entry(1, 2, {"model": "AH16050", "member": member}, "n_max", "1", most)
    yield Entry(2, 1, {"model": "longer"}, "n_min", "1")
    for member in ("purlin", "column"):
        unused = number_after(rf"(?i){member}:\D*(\d+)")
        yield Entry(2, 2, {"model": "longer", "member": member}, "unused_holes", "1", unused)


def _read_uplift(grid: Grid) -> Iterator[Entry]:
    last = len(grid.rows) - 1
    for row in range(2, last):
        for column, support in _SUPPORTS.items():
            yield Entry(row, column, {"model": squeeze(grid.rows[row][0]), "support": support}, "R_1_k", "kN", capacity)
    yield Entry(last, 1, {"support": "rigid"}, "k_b_ax", "1", _AXIAL_FACTOR)
    yield Entry(last, 2, {"support": "timber-layer"}, "F_b_ax_surcharge", "kN", _AXIAL_SURCHARGE)
    for column, support in _SUPPORTS.items():
        yield Entry(last, column, {"support": support}, "k_b_lat", "1", _LATERAL_FACTOR)


def _mend_brackets(draft: Draft) -> None:
    first = draft.lines[0]
    draft.move((first, 2), (first, 3), "the heading of the capacities stands over the fasteners")
    draft.merge_header(3)
    draft.merge_down(0, below=3)


def _read_brackets(grid: Grid) -> Iterator[Entry]:
    columns = [
        Column(3, "R_1_k", "kN", "R_{1,k}", parse=capacity),
        Column(4, "R_23_k", "kN", "R_{2,k}", parse=capacity),
        Column(5, "R_45_k", "kN", "R_{4,k}", parse=capacity),
    ]
    return by_columns(
        grid,
        3,
        lambda row: {"model": row[0], "n": row[1], "fastener": fastener(row[2])},
        columns[: grid.width - 3],
    )


TABLES = (
    table(
        "D60-nails",
        "AH: number of nails",
        3312,
        header_rows=1,
        keys=("model", "member"),
        conditions=("`longer` stands for every model but the AH16050. The unused holes are the lowest ones.",),
        read=_read_nails,
    ),
    table(
        "D60-3",
        "AH: uplift capacity and bolt forces",
        3319,
        header_rows=2,
        keys=("model", "support"),
        conditions=(FOR_C24, "Forces within an expression are in kN."),
        mend=merges(2, down=[1, 2]),
        read=_read_uplift,
    ),
    table(
        "D60-4",
        "AH: downward capacity",
        3337,
        header_rows=2,
        keys=(),
        conditions=(FOR_C24, "Two CSA5.0x40 and one concrete screw or bolt. The connection cannot rotate."),
        read=lambda grid: by_columns(grid, 2, lambda row: {}, [Column(1, "R_1_k", "kN", "R_{1,k}")]),
    ),
    *(
        table(
            f"D60-5-{count}",
            f"AH16050 on timber: {title} per connection",
            line,
            header_rows=3,
            file="D60-5",
            caption=f"D60-5.*{caption}",
            keys=("model", "fastener"),
            attributes=("n",),
            conditions=(FOR_C24, condition),
            mend=_mend_brackets,
            read=_read_brackets,
        )
        for count, title, line, caption, condition in (
            ("one", "1 angle bracket", 3356, "1anglebracket", "The uplift acts at the vertical flap."),
            ("two", "2 angle brackets", 3367, "2anglebrackets", "n is per bracket, the capacities for the pair."),
        )
    ),
)
