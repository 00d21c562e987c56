"""The grids that are committed beside each recipe: table cells as transcribed, with no caption or other prose."""

import json
from dataclasses import replace
from pathlib import Path

from etaref.extract.grid import Grid
from etaref.extract.mending import Draft, Mended
from etaref.extract.recipe import Recipe
from etaref.reference_tables.discovery import package_of


def grids_path(recipe: Recipe) -> Path:
    return Path(package_of("etaref.extract.etas", recipe.issue).__path__[0]) / "grids.jsonl"


def grids_text(recipe: Recipe, transcribed: list[Grid]) -> str:
    """The blocks that the recipe names, as a line of JSON per row: `[block, line, cells]`."""
    blocks = {grid.places[0]: grid for grid in transcribed}
    wanted = sorted({first for table in recipe.grid_tables for first in table.blocks})
    rows = ([first, *row] for first in wanted for row in zip(blocks[first].places, blocks[first].rows, strict=True))
    return "".join(json.dumps(row, ensure_ascii=False) + "\n" for row in rows)


def committed_blocks(recipe: Recipe) -> dict[int, Grid]:
    blocks: dict[int, dict[int, tuple[str, ...]]] = {}
    for row in grids_path(recipe).read_text(encoding="utf-8").splitlines():
        first, line, cells = json.loads(row)
        blocks.setdefault(first, {})[line] = tuple(cells)
    return {first: Grid(tuple(rows.values()), tuple(rows), "line") for first, rows in blocks.items()}


def mended_grids(recipe: Recipe) -> dict[str, Mended]:
    """Each table as its page is taken to have shown it, by name, captioned with our own title."""
    blocks = committed_blocks(recipe)
    tables = {}
    for table in recipe.grid_tables:
        draft = Draft([blocks[first] for first in table.blocks])
        if table.mend:
            table.mend(draft)
        mended = draft.finish()
        tables[table.name] = replace(mended, grid=replace(mended.grid, caption=table.stand_in_caption))
    return tables
