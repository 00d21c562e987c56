"""Keeping a document's text from being run as a formula when its CSV is opened in a spreadsheet."""

import re

_RUNNABLE = re.compile(r"'*[=+\-@].*", re.DOTALL)
_HARMLESS = re.compile(r"[-+][-+\d.,/%\s]*")


def as_text(cell: str) -> str:
    """With an apostrophe in front where that is needed. `from_text` undoes it."""
    return f"'{cell}" if _RUNNABLE.fullmatch(cell) and not _HARMLESS.fullmatch(cell) else cell


def from_text(cell: str) -> str:
    return cell[1:] if cell == as_text(cell[1:]) != cell[1:] else cell
