"""Table 7: the dimensions, screws and aluminium capacity of each article."""

from collections.abc import Iterator

from etaref.extract.etas.eta_15_0187.patterns import caption, key, rows_above
from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Column, Entry, TableRecipe, by_columns

_ARTICLE = r"(88\d{3}[.,]\d{4})"
_LEVER_ARMS = ("lim", "Z", "1,J", "2,J", "1,H", "2,H", "3")
_COLUMNS = (
    Column(1, "b", "mm", "Width"),
    Column(2, "h", "mm", "Depth"),
    Column(3, "d", "mm", "diameter"),
    Column(4, "n_90", "1", "Part 1 n_{90}", {"part": "part1"}),
    Column(5, "n_45_60", "1", "Part 1 n_{45/60}", {"part": "part1"}),
    Column(6, "n_90", "1", "Part 2 n_{90}", {"part": "part2"}),
    Column(7, "n_45_60", "1", "Part 2 n_{45/60}", {"part": "part2"}),
    *(Column(index, f"e_{arm.replace(',', '_')}", "mm", f"e_{{{arm}}}") for index, arm in enumerate(_LEVER_ARMS, 8)),
    Column(15, "F_2_ALU_Rk", "kN", "F_{2,ALU,Rk}"),
)


def _read(grid: Grid) -> Iterator[Entry]:
    return by_columns(grid, rows_above(_ARTICLE, grid), lambda row: {"article": key(_ARTICLE, row[0])}, _COLUMNS)


def _mend(draft: Draft) -> None:
    _mend_header(draft)
    _mend_torn_rows(draft)
    draft.drop_row(678, "a garbled second reading of the row above")


def _mend_header(draft: Draft) -> None:
    reason = "the header is garbled; the symbols survive in their order"
    sizes = ["HVP connector No.", "Width b [mm]", "Depth h [mm]", "Screw diameter [mm]"]
    results = [*(f"e_{{{arm}}} [mm]" for arm in _LEVER_ARMS), "F_{2,ALU,Rk} [kN]"]
    draft.rewrite_row(624, [*sizes, "Number of screws", "", "", "", *results], reason)
    draft.rewrite_row(625, [*[""] * 4, "Part 1", "", "Part 2", "", *[""] * 8], reason)
    draft.drop_row(626, reason)
    draft.rewrite_row(627, [*[""] * 4, *["n_{90}", "n_{45/60}"] * 2, *[""] * 8], reason)
    for column in (*range(4), *range(8, 16)):
        draft.merge(624, column, to_line=627)
    draft.merge(624, 4, to_column=7)
    draft.merge(625, 4, to_column=5)
    draft.merge(625, 6, to_column=7)


def _mend_torn_rows(draft: Draft) -> None:
    """88445.1000 and 88450.1000 are spread over three lines."""
    stray = "it stands on a line of its own, and this is the only gap in its column"
    for column, line in ((2, 647), (4, 648), (6, 648), (10, 647)):
        draft.move((646, column), (line, column), stray)
    draft.drop_row(646, "its figures belong to the next two rows")
    both = draft.text(647, 11)
    for line, text in zip((647, 648), both.split(), strict=True):
        draft.rewrite(line, 11, text, "the values of two rows stand in one cell, in their order", printed=both)


CONNECTORS = TableRecipe(
    name="7",
    title="Dimensions, screws and aluminium capacity of the HVP connectors",
    caption=caption(7),
    blocks=(624,),
    header_rows=3,
    keys=("article", "part"),
    conditions=(
        "Timber on timber, with a screw in every hole.",
        "n_90 counts the screws at right angles to a plate, and n_45_60 the inclined ones.",
        "The transcription does not say which part goes on the joist.",
    ),
    mend=_mend,
    read=_read,
)
