"""The one layout of the capacity tables: models and fasteners at the left, and a column per direction and option.

The headings say what each column means, so a table needs no more than its keys and its repairs.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence

from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Entry, TableRecipe, capacity, squeeze
from etaref.reference_tables.errors import InputError

FILE = "post-base-capacities"
REFERENCE_DENSITY = "The table holds for timber of 350 kg/m³."

# What a column at the left holds, by a pattern in its stacked headings.
_ROW_KEYS = {
    "^Model": "model",
    "On[Pp]ost.*Qty": "n_fasteners",
    "On[Pp]ost.*Type": "fastener",
    "Onconcrete.*Qty": "n_anchors",
    "Onconcrete.*Type": "anchor",
    "^Timber(size|width)": "timber_size",
    "^Timbergrain": "grain",
    "^Nbofpostbases": "n_bases",
}
_DURATIONS = {"P": "permanent", "L": "long", "M": "medium", "S": "short", "I": "instantaneous"}
# The option that a capacity's lowest heading stands for.
_COLUMN_KEYS: Mapping[str, Mapping[str, str]] = {
    **{letter: {"load_duration": duration} for letter, duration in _DURATIONS.items()},
    **{grade: {"concrete": grade} for grade in ("C12/15", "C16/20", "C20/25")},
    **{grain: {"grain": grain.lower()} for grain in ("Parallel", "Perpendicular")},
    **{place: {"position": place.lower()} for place in ("Internal", "External")},
    **{end: {"gap": end} for end in ("min", "max")},
    **{height: {"f": height} for height in ("190", "250")},
}
_SYMBOL = re.compile(r"([RM])_\{(r?\d)[,.]k")
_BETWEEN_MODELS = re.compile(r"\s*[–&]\s*|(?<=\d)\s*(?=PISB)")


def capacities(
    name: str,
    product: str,
    *blocks: int,
    header_rows: int = 3,
    keys: tuple[str, ...] = (),
    fasteners: bool = True,
    conditions: tuple[str, ...] = (),
    repair: Callable[[Draft], None] | None = None,
    unmerged: tuple[int, ...] = (),
) -> TableRecipe:
    """After `repair`, a text covers the blanks below it, except in the `unmerged` columns, where blank means none."""
    keys = ("model", *keys)
    described = ("n_fasteners", "fastener", "n_anchors", "anchor") if fasteners else ()
    attributes = tuple(each for each in described if each not in keys)

    def mend(draft: Draft) -> None:
        if repair:
            repair(draft)
        draft.merge_header(header_rows)
        draft.merge_down(*(column for column in range(draft.width) if column not in unmerged), below=header_rows)

    return TableRecipe(
        name=name,
        title=f"Characteristic capacities of {product}",
        caption=caption_of(name),
        blocks=blocks,
        header_rows=header_rows,
        keys=keys,
        attributes=attributes,
        conditions=(REFERENCE_DENSITY, *conditions),
        file=FILE,
        mend=mend,
        read=lambda grid: _read(grid, header_rows, (*keys, *attributes)),
    )


def caption_of(name: str) -> str:
    return rf"Table{'-'.join(name.split('-')[:2])}(?!\d)"


def _read(grid: Grid, header_rows: int, wanted: Sequence[str]) -> Iterator[Entry]:
    headings = [[squeeze(row[column]) for row in grid.rows[:header_rows]] for column in range(grid.width)]
    key_columns = {
        key: column
        for column, stack in enumerate(headings)
        for pattern, key in _ROW_KEYS.items()
        if key in wanted and re.search(pattern, "".join(stack))
    }
    columns = [(column, *each) for column, stack in enumerate(headings) for each in _meanings(stack, wanted)]
    if "model" not in key_columns or not columns:
        raise InputError("its headings name no model or no capacity")
    for row in range(header_rows, len(grid.rows)):
        keys = {key: _key(grid.rows[row][column]) for key, column in key_columns.items()}
        for model in _BETWEEN_MODELS.split(keys["model"]):
            for column, quantity, unit, options in columns:
                yield Entry(row, column, {**keys, "model": model, **options}, quantity, unit, capacity)


def _key(text: str) -> str:
    """A dash is no key, and `Ø 12 × 180` is spelt `Ø12x180` as in most tables."""
    return re.sub(r"\s*×\s*", "x", re.sub(r"Ø\s+", "Ø", text.strip("-")))


def _meanings(stack: Sequence[str], wanted: Sequence[str]) -> Iterator[tuple[str, str, Mapping[str, str]]]:
    """The quantity, unit and options of a column; two of them under a heading such as `R_{3,k} = R_{4,k}`."""
    options = _COLUMN_KEYS.get(stack[-1].rstrip("*"), {})
    for letter, index in dict.fromkeys(_SYMBOL.findall("".join(stack))):
        if "reversing" in wanted and index in "12":
            options = {"reversing": "yes" if "**" in "".join(stack) else "no"}
        # The moments stand under the heading for kN, too.
        yield f"{letter}_{index}_k", "kN" if letter == "R" else "kNm", options
