"""Table 1 of each section: lettered dimensions, then groups of holes with a count and a size each."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

from etaref.extract.etas.eta_07_0285.descriptions.sections import Section
from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Column, Entry, Parsed, TableRecipe, by_columns, capacity, number, squeeze, words
from etaref.reference_tables.errors import InputError

_RANGE = re.compile(r"([0-9]+)[-–]([0-9]+)")
_WITH_FOOTNOTE = re.compile(r"(?P<size>[0-9.,]+) *(?:\((?P<tolerance>\+[^)]+)\))? *[_^]\{(?P<mark>[0-9])\)\}")
_SHIFTED = "the group headings stand one column to the right of their Qty and size"
_CONDITIONS = {
    "D37": ("The PUA/B models are the U-shaped bottom plates.",),
    "D40": ("The starred plate of PP18/24S may measure from 70 x 70 to 100 x 100 mm.",),
    "D42": ("xx is the width A.",),
}


def size_table(section: Section) -> TableRecipe:
    def mend(draft: Draft) -> None:
        if repair := _REPAIRS.get(section.name):
            repair(draft)
        draft.merge_header(section.size_header_rows)

    return TableRecipe(
        name=section.table("1"),
        title=f"Sizes of {section.products}",
        caption=rf"Table{section.number}-1(?!\d)",
        file="post-base-sizes",
        blocks=section.sizes,
        header_rows=section.size_header_rows,
        keys=("model", "holes"),
        conditions=(
            "The letters refer to a drawing, which the transcription lacks. An adjustable size has _min and _max.",
            *_CONDITIONS.get(section.name, ()),
        ),
        mend=mend,
        read=lambda grid: _read(grid, section.size_header_rows),
    )


def _read(grid: Grid, header_rows: int) -> Iterator[Entry]:
    headings = [[squeeze(row[column]) for row in grid.rows[:header_rows]] for column in range(grid.width)]
    holes = {column: stack for column, stack in enumerate(headings) if stack[0] == "Holes"}
    dimensions = [
        Column(column, symbol, "mm", "dimensions", parse=_size)
        for column in range(1, min(holes))
        for symbol in re.sub(r"t_?\{?([12])\}?", r"t_\1", headings[column][-1]).split("=")
    ]
    for entry in by_columns(grid, header_rows, lambda row: {"model": row[0]}, [*dimensions, *_hole_columns(holes)]):
        if _RANGE.fullmatch(squeeze(grid.rows[entry.row][entry.column])):
            yield replace(entry, quantity=f"{entry.quantity}_min", parse=_lower_end)
            yield replace(entry, quantity=f"{entry.quantity}_max", parse=_upper_end)
        else:
            yield entry


def _hole_columns(headings: dict[int, list[str]]) -> Iterator[Column]:
    """Groups are named by their side and their place on it: `top-1`, `top-2`, or just `1` where no side is printed."""
    groups: Counter[str] = Counter()
    for position, (column, stack) in enumerate(headings.items()):
        side = next((side for side in ("Top", "Bottom") if any(text.startswith(side) for text in stack)), "").lower()
        label = stack[-1]
        if label.startswith("Ø"):
            yield Column(column, "hole_count", "1", keys={"holes": label.replace(",", ".")})
        elif label.endswith("Ø"):
            yield Column(column, "hole_size", "mm", keys={"holes": f"{side}-1"}, parse=_size)
        elif label.lower().removeprefix("minimum") not in (side, ("qty", "size")[position % 2]):
            raise InputError(f"column {column + 1} is headed {label!r}; Qty and size should alternate")
        elif position % 2 == 0:
            groups[side] += 1
            yield Column(column, "hole_count", "1", keys={"holes": f"{side}-{groups[side]}".lstrip("-")})
        else:
            yield Column(column, "hole_size", "mm", keys={"holes": f"{side}-{groups[side]}".lstrip("-")}, parse=_size)


def _size(text: str) -> Parsed:
    """A length or diameter is a number. A slot, a washer or a choice of sizes stays text."""
    bare = text.removeprefix("Ø").strip()
    if marked := _WITH_FOOTNOTE.fullmatch(bare):
        tolerance = f"tolerance {marked['tolerance']}, " if marked["tolerance"] else ""
        return replace(number(marked["size"]), note=f"{tolerance}footnote {marked['mark']}")
    return capacity(bare) if re.fullmatch(r"[0-9.,]+\*?", bare) else words(text)


def _lower_end(text: str) -> Parsed:
    return number(min(re.findall("[0-9]+", text), key=int))


def _upper_end(text: str) -> Parsed:
    return number(max(re.findall("[0-9]+", text), key=int))


def _pgs(draft: Draft) -> None:
    draft.merge_down(*range(1, draft.width), below=3, reason="only the height F is printed for each model")


def _shifted_groups(draft: Draft) -> None:
    for line in draft.lines[:2]:
        for column in range(2, draft.width):
            if draft.text(line, column):
                draft.move((line, column), (line, column - 1), _SHIFTED)
    draft.drop_columns([draft.width - 1], _SHIFTED)


def _pu(draft: Draft) -> None:
    for column, label in ((11, "size"), (12, "Qty")):
        draft.rewrite(2286, column, label, "the rows hold two groups of bottom holes")


_REPAIRS: dict[str, Callable[[Draft], None]] = {
    "D15": _pgs,
    "D26": lambda draft: draft.drop_row(1871, "an empty header after a page break"),
    "D30": _shifted_groups,
    "D31": _shifted_groups,
    "D36": _pu,
    "D37": lambda draft: draft.move((2329, 9), (2329, 10), "the heading stands over the size of the second top group"),
}
