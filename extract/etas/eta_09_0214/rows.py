"""What the tables share: a row per bracket, under a header of any height."""

import re
from collections.abc import Iterator, Sequence

from etaref.extract.grid import Grid
from etaref.extract.recipe import Column, Entry, by_columns, squeeze
from etaref.reference_tables.errors import InputError

_BRACKET_NUMBER = re.compile(r"[0-9]{4}")


def numbered(name: str) -> str:
    """The caption pattern of a table, so that B.1 is not taken for B.10."""
    return rf"Table{re.escape(name)}(?![0-9])"


def by_bracket(grid: Grid, columns: Sequence[Column], **of_table: str) -> Iterator[Entry]:
    def keys(row: Sequence[str]) -> dict[str, str]:
        if not _BRACKET_NUMBER.fullmatch(row[0]):
            raise InputError(f"{row[0]!r} is not a bracket number")
        return {"bracket": row[0], "type": squeeze(row[1]).replace("withrib", " with rib"), **of_table}

    bracket_rows = [index for index, row in enumerate(grid.rows) if _BRACKET_NUMBER.fullmatch(row[0])]
    if not bracket_rows:
        raise InputError("no row starts with a bracket number")
    return by_columns(grid, bracket_rows[0], keys, columns)
