"""Tables 1 to 6: edge distances, fasteners and head pull-through."""

from collections.abc import Callable, Iterator
from itertools import count

from etaref.extract.etas.eta_15_0187.patterns import caption, figure_in, key, rows_above
from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Column, Entry, Parser, TableRecipe, by_columns, words

_SCREW = r"[Øø⌀]([\d,.]+[x×]\d+)"
_DIAMETER = r"(\d+[,.]\d)"
_MILLIMETRES = figure_in(r"(\d+)mm")
_ONE_VALUE = "the only value of its column, set beside the middle rows"


def _distance(index: int, symbol: str, connectors: str, part: str = "", parse: Parser = _MILLIMETRES) -> Column:
    keys = {"connectors": connectors, "part": part}
    return Column(index, symbol, "mm", f"{connectors.replace('-', ' to ')} {symbol}", keys, parse)


def _edge_distances(
    table: int, d: str, line: int, header_rows: int, mend: Callable[[Draft], None], *columns: Column
) -> TableRecipe:
    def read(grid: Grid) -> Iterator[Entry]:
        header = rows_above(_SCREW, grid)
        return by_columns(grid, header, lambda row: {"screw": key(_SCREW, row[0]).replace("×", "x")}, columns)

    return TableRecipe(
        name=str(table),
        title=f"Minimum edge distances for screws of {d} mm",
        caption=caption(table),
        blocks=(line,),
        header_rows=header_rows,
        keys=("screw", "connectors", "part"),
        conditions=("The drawing of Annex E1 that defines A and B is lost in the transcription.",),
        mend=mend,
        read=read,
    )


def _mend_distance_header(draft: Draft, rows: int) -> None:
    first, last = draft.lines[0], draft.lines[rows - 1]
    draft.rewrite_row(last, ["", "B", *"A" * (draft.width - 2)], "Cyrillic and Greek look-alikes of A and B")
    draft.merge(first, 0, to_line=last)
    draft.merge(first, 1, to_column=draft.width - 1)


def _mend_table_1(draft: Draft) -> None:
    _mend_distance_header(draft, 3)
    draft.rewrite(372, 2, "", "a garbled second reading of the 10 mm above")
    draft.merge(370, 2, to_line=373, reason=_ONE_VALUE)
    both_parts = f"{draft.text(371, 3)} {draft.text(372, 3)}"
    draft.rewrite(371, 3, both_parts, "two lines of one cell over all rows", printed=both_parts)
    draft.rewrite(372, 3, "", "joined to the line above")
    draft.merge(370, 3, to_line=373, reason=_ONE_VALUE)


def _mend_with_one_a(header_rows: int) -> Callable[[Draft], None]:
    def mend(draft: Draft) -> None:
        _mend_distance_header(draft, header_rows)
        for column in range(2, draft.width):
            draft.merge(draft.lines[header_rows], column, to_line=draft.lines[-1], reason=_ONE_VALUE)

    return mend


EDGE_DISTANCES = (
    _edge_distances(
        1,
        "4.5",
        367,
        3,
        _mend_table_1,
        _distance(1, "B", "880xx-881xx"),
        _distance(2, "A", "880xx"),
        _distance(3, "A", "881xx", "part1", figure_in(r"Part1:(\d+)mmPart2:\d+mm")),
        _distance(3, "A", "881xx", "part2", figure_in(r"Part1:\d+mmPart2:(\d+)mm")),
    ),
    _edge_distances(
        2, "5", 377, 2, _mend_with_one_a(2), _distance(1, "B", "882xx-883xx"), _distance(2, "A", "882xx-883xx")
    ),
    _edge_distances(
        3,
        "8",
        385,
        3,
        _mend_with_one_a(3),
        _distance(1, "B", "884xx-885xx"),
        _distance(2, "A", "884xx.x000"),
        _distance(3, "A", "884xx.0100"),
        _distance(4, "A", "885xx"),
    ),
)


def _mend_screw_types(draft: Draft) -> None:
    lost = "the column of diameters is lost in the transcription"
    draft.drop_row(408, "a garbled second reading of the lengths")
    draft.insert_column(0, lost)
    draft.rewrite(401, 0, "Diameter", lost)
    for line in draft.lines[1:]:
        draft.unreadable(line, 0, lost)


def _read_screw_types(grid: Grid) -> Iterator[Entry]:
    """Without their diameters, the rows can only be numbered."""
    rows = count(1)
    columns = (
        Column(0, "d", "mm"),
        Column(1, "l", "mm", "Length", parse=figure_in(r"≥?(\d+)")),
        Column(2, "screw_type", "", "Screw type", parse=words),
    )
    return by_columns(
        grid, 1, lambda row: {"row": f"row{next(rows)}", "length": "minimum" if "≥" in row[1] else "exact"}, columns
    )


SCREW_TYPES = TableRecipe(
    name="4",
    title="Screws for timber on timber",
    caption=caption(4),
    blocks=(401,),
    header_rows=1,
    keys=("row",),
    attributes=("length",),
    mend=_mend_screw_types,
    read=_read_screw_types,
)

_BOLT_COLUMNS = (
    Column(0, "d", "mm", "diameter"),
    Column(1, "clearance_max", "mm", "hole diameter", parse=figure_in(r"Max\.(\d+)mmlarger.*")),
    Column(2, "fastener_type", "", "Fastener type", parse=words),
)
BOLTS = TableRecipe(
    name="5",
    title="Bolts and anchors for timber on concrete or steel",
    caption=caption(5),
    blocks=(412,),
    header_rows=1,
    keys=(),
    mend=lambda draft: draft.ambiguous(413, 0, ("12.0 and 16.0", "12.0 to 16.0"), "two sizes, or the ends of a range"),
    read=lambda grid: by_columns(grid, 1, lambda row: {}, _BOLT_COLUMNS),
)

PULL_THROUGH = TableRecipe(
    name="6",
    title="Largest tension in a screw before its head pulls through the plate",
    caption=caption(6),
    blocks=(428,),
    header_rows=2,
    keys=("d",),
    conditions=("Per screw. d is its nominal diameter in mm.",),
    read=lambda grid: by_columns(
        grid,
        rows_above(_DIAMETER, grid),
        lambda row: {"d": key(_DIAMETER, row[0]).removesuffix(".0")},
        [Column(1, "F_ax_max_Rk", "kN", "F_{ax,max,Rk}")],
    ),
)
