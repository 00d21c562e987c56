"""Finding rows and figures by their text."""

import re

from etaref.extract.grid import Grid
from etaref.extract.recipe import Parsed, Parser, number, squeeze
from etaref.reference_tables.errors import InputError
from etaref.reference_tables.model import Status


def caption(table: int) -> str:
    return rf"Table{table}(?!\d)"


def figure_in(pattern: str) -> Parser:
    """A parser for the number in the pattern's group. The pattern must match the whole text, without whitespace."""

    def parse(text: str) -> Parsed:
        found = re.fullmatch(pattern, squeeze(text))
        return number(found[1]) if found else Parsed(status=Status.UNREADABLE, note="not of the expected form")

    return parse


def key(pattern: str, text: str) -> str:
    """The pattern's group, with a decimal point."""
    found = re.fullmatch(pattern, squeeze(text))
    if not found:
        raise InputError(f"{text!r} does not name a row or column of this table")
    return found[1].replace(",", ".")


def rows_above(pattern: str, grid: Grid) -> int:
    """The depth of the header: it ends at the first row whose first cell matches."""
    for index, row in enumerate(grid.rows):
        if re.fullmatch(pattern, squeeze(row[0])):
            return index
    raise InputError("no row begins as the rows of this table do")
