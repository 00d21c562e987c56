"""Recognising an ETA's tables among the grids of a document, by caption and content, and reading them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from etaref.extract.cells import ReadTable, read_table
from etaref.extract.committed import mended_grids
from etaref.extract.grid import Grid
from etaref.extract.mending import Mended
from etaref.extract.recipe import Recipe, TableRecipe, squeeze
from etaref.reference_tables.errors import InputError

# The share of cell texts that a grid must have in common with ours. A caption that fits is evidence too.
_LIKENESS_BY_CONTENT = 0.5
_LIKENESS_WITH_CAPTION = 0.15


@dataclass(frozen=True)
class Recognised:
    """`tables` and `grids` are by table name. `problems` says why each other table of the recipe is not there."""

    tables: dict[str, ReadTable]
    grids: dict[str, Grid]
    problems: dict[str, str]
    unmatched: list[Grid]


def recognise(recipe: Recipe, grids: Sequence[Grid]) -> Recognised:
    chosen = match_grids(recipe, grids)
    tables, problems = {}, {}
    for table in recipe.tables:
        if not isinstance(table, TableRecipe):
            problems[table.name] = "its values stand in running text, which is not read"
        elif table.name not in chosen:
            problems[table.name] = "no table with its caption and content was found"
        else:
            grid = grids[chosen[table.name]]
            try:
                tables[table.name] = read_table(recipe.issue, table, Mended(grid))
            except InputError as error:
                problems[table.name] = f"{grid.place(0)}: {error}"
            except (LookupError, ValueError):
                problems[table.name] = f"{grid.place(0)}: its rows or columns are not laid out as the recipe expects"
    used = {chosen[name] for name in tables}
    unmatched = [grid for index, grid in enumerate(grids) if index not in used]
    return Recognised(tables, {name: grids[chosen[name]] for name in tables}, problems, unmatched)


def match_grids(recipe: Recipe, grids: Sequence[Grid]) -> dict[str, int]:
    """The index of each table's grid. The best pairs go first, and equally good ones in document order."""
    ours = mended_grids(recipe)
    contents = [_content(grid) for grid in grids]
    captions = [squeeze(grid.caption) for grid in grids]
    pairs = []
    for order, table in enumerate(recipe.grid_tables):
        expected = _content(ours[table.name].grid)
        for index, (content, caption) in enumerate(zip(contents, captions, strict=True)):
            captioned = bool(table.caption and caption)
            if captioned and not re.search(table.caption, caption, re.IGNORECASE):
                continue
            likeness = (expected & content).total() / max(expected.total(), content.total(), 1)
            if likeness >= (_LIKENESS_WITH_CAPTION if captioned else _LIKENESS_BY_CONTENT):
                pairs.append((-likeness, not captioned, order, index, table.name))
    chosen: dict[str, int] = {}
    for *_, index, name in sorted(pairs):
        if name not in chosen and index not in chosen.values():
            chosen[name] = index
    return chosen


def _content(grid: Grid) -> Counter[str]:
    return Counter(
        squeeze(text).replace(",", ".").lower()
        for row, cells in enumerate(grid.rows)
        for column, text in enumerate(cells)
        if text and grid.origin(row, column) == (row, column)
    )
