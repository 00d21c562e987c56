"""Table 2 of each section: a steel grade per part, one coating for all, and mostly a last row for stainless steel."""

from collections.abc import Iterator

from etaref.extract.etas.eta_07_0285.descriptions.sections import Section
from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Column, Entry, TableRecipe, by_columns, words

_PART, _GRADE, _COATING = range(3)
_COLUMNS = [
    Column(_GRADE, "grade", "", "Material", parse=words),
    Column(_COATING, "coating", "", "Coating", parse=words),
]


def material_table(section: Section) -> TableRecipe:
    return TableRecipe(
        name=section.table("2"),
        title=f"Materials of {section.products}",
        caption=rf"Table{section.number}-2(?!\d)",
        file="materials",
        blocks=(section.materials,),
        header_rows=1,
        keys=("part",),
        mend=_mend,
        read=_read,
    )


def _mend(draft: Draft) -> None:
    first, *others = (line for line in draft.lines[1:] if draft.text(line, _PART))
    for line in others:
        if (rest := draft.text(line, _COATING)).startswith("Or "):
            reason = "the alternative coating was split from the cell that covers all parts"
            draft.rewrite(first, _COATING, f"{draft.text(first, _COATING)} {rest}", reason)
            draft.rewrite(line, _COATING, "", reason)
    if others and not any(draft.text(line, _COATING) for line in others):
        draft.merge(first, _COATING, to_line=others[-1])


def _read(grid: Grid) -> Iterator[Entry]:
    for entry in by_columns(grid, 1, lambda row: {"part": row[_PART]}, _COLUMNS):
        if entry.keys["part"]:
            yield entry
        elif entry.column == _GRADE:
            yield Entry(entry.row, _GRADE, {}, "alternative_grade", "", words)
