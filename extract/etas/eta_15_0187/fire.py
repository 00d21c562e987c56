"""Table 8. Each cell is an equation of one form, so the dataset holds its two constants."""

from collections.abc import Iterator

from etaref.extract.etas.eta_15_0187.patterns import caption, figure_in, key
from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Column, Entry, TableRecipe, by_columns

_COLUMNS = (
    Column(1, "factor", "1", "Equation", parse=figure_in(r"a_\{fi\}=β_\{n\}.([\d,.]+).\(t_\{req\}[-−–]\d+\)")),
    Column(1, "t_0", "min", "Equation", parse=figure_in(r"a_\{fi\}=β_\{n\}.[\d,.]+.\(t_\{req\}[-−–](\d+)\)")),
)
_MISREAD = {"t_{reg}": "t_{req}", "t_{rea}": "t_{req}", r"\overline{5}": "5", "1, 5": "1,5"}


def _read(grid: Grid) -> Iterator[Entry]:
    return by_columns(grid, 1, lambda row: {"resistance": key(r"(R\d+)", row[0])}, _COLUMNS)


def _mend(draft: Draft) -> None:
    for line in draft.lines[1:]:
        text = draft.text(line, 1)
        for misread, meant in _MISREAD.items():
            text = text.replace(misread, meant)
        draft.rewrite(line, 1, text, "the legend's t_req is misspelt, and the factor is split at its comma")


FIRE_COVER = TableRecipe(
    name="8",
    title="Timber cover for a required fire resistance",
    caption=caption(8),
    blocks=(728,),
    header_rows=1,
    keys=("resistance",),
    conditions=(
        "a_fi = beta_n × factor × (t_req − t_0). The names factor and t_0 are ours.",
        "The load ratio of equation E.28 is at most 0.60.",
    ),
    mend=_mend,
    read=_read,
)
