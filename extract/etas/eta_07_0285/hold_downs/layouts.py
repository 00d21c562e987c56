"""What the recipes of the hold-downs share."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Parsed, Parser, TableRecipe, number, squeeze
from etaref.reference_tables.errors import InputError
from etaref.reference_tables.model import Status

FOR_C24 = "For timber with rho_k = 350 kg/m³."


def table(name: str, title: str, *blocks: int, header_rows: int, **rest: Any) -> TableRecipe:
    """A table whose header has only merged cells to restore, unless `mend` says more.

    Only a table that has a number in the ETA, and no suffix of ours, is known by its caption.
    """
    rest.setdefault("mend", merges(header_rows))
    rest.setdefault("caption", rf"{name}(?![\d-])" if re.fullmatch(r"D\d+-\d", name) else "")
    return TableRecipe(name=name, title=title, blocks=blocks, header_rows=header_rows, **rest)


def merges(header_rows: int, down: Sequence[int] = ()) -> Callable[[Draft], None]:
    def mend(draft: Draft) -> None:
        draft.merge_header(header_rows)
        draft.merge_down(*down, below=header_rows)

    return mend


def number_after(pattern: str) -> Parser:
    """Read one figure of a cell that holds several. The pattern's group is sought in the text without spaces."""

    def parse(text: str) -> Parsed:
        found = re.search(pattern, squeeze(text))
        return number(found[1]) if found else Parsed(status=Status.UNREADABLE, note="the figure was not found")

    return parse


def model_key(row: Sequence[str]) -> dict[str, str]:
    return {"model": squeeze(row[0])}


def fastener(text: str) -> str:
    """`CNA4.0x40`, however the table spells it."""
    return squeeze(text).replace(",", ".").removeprefix("for")


def nail_of_length(grid: Grid, row: int, column: int) -> dict[str, str]:
    """The key of a column that is headed by a nail, or by its length alone."""
    found = re.search(r"(?:^|x)(\d\d)$", squeeze(grid.rows[row][column]))
    if not found:
        raise InputError(f"the heading {grid.rows[row][column]!r} names no nail")
    return {"fastener": f"CNA4.0x{found[1]}"}
