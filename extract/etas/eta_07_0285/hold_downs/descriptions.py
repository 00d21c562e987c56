"""Names, sizes and materials, read as those of the post bases are."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from etaref.extract.etas.eta_07_0285.descriptions.materials import material_table
from etaref.extract.etas.eta_07_0285.descriptions.names import names_table
from etaref.extract.etas.eta_07_0285.descriptions.sections import Section
from etaref.extract.etas.eta_07_0285.descriptions.sizes import size_table
from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Column, Entry, TableRecipe, by_columns, squeeze, words

# D67 and D70 have no table of sizes, and D68 none of names.
_SECTIONS = (
    Section("D60", "AH", 3276, (3286,), 3304),
    Section("D61", "AKR", 3376, (3386,), 3433),
    Section("D62", "BETA", 3763, (3772,), 3791),
    Section("D63", "HD", 3828, (3837,), 3858),
    Section("D64", "HD2P", 3923, (3947,), 3993, size_header_rows=2),
    Section("D65", "HD3B", 4105, (4114,), 4122),
    Section("D66", "HD5A", 4148, (4157,), 4165),
    Section("D67", "HE", 4190, (), 4204),
    Section("D68", "HTT and LTT", 0, (4258,), 4272),
    Section("D69", "MAH", 4462, (4469,), 4477),
    Section("D70", "PROFA", 4526, (), 4539),
    Section("D71", "SCMF", 4597, (4606,), 4615, size_header_rows=2),
)
_SIZE_CONDITIONS = {
    "D61": ("An L in the name means an oblong hole in the short flange.",),
    "D62": ("The vertical flange may have another length.",),
    "D63": ("The bottom hole is that of the washer. Other lengths, widths and hole patterns are allowed.",),
    "D64": (
        "The HDBU163G, 220G and 379G go with the washer US40/50/10G, and the last two also with the US50/50/8G.",
        "The HDBU379-84-16G goes with a washer of 70 x 90 x 15 mm. C of the HDS348-80G may be up to 141 mm.",
        "The bolt hole may be 12.5 to 14 mm in the HDBW160G, and 16.5 to 18 mm in the HDBW200G.",
    ),
}
_FOOTNOTE_MARKS = re.compile(r"\^\{[\d)]+\}")


def _mend_akr_sizes(draft: Draft) -> None:
    """Each size has six rows: three with a round bolt hole, then three with an oblong one."""
    draft.merge_header(3)
    lines = draft.lines[3:]
    for first in range(0, len(lines), 6):
        group = lines[first : first + 6]
        for column in (1, 2, 3, 5, 6, 7, 8):
            draft.merge(group[0], column, to_line=group[-1])
        for column in range(9, draft.width):
            draft.merge(group[0], column, to_line=group[2])
            for line in group[3:]:
                draft.unreadable(line, column, "the table lists no oblong hole, so the row above cannot hold for it")


_SIZE_MENDS: dict[str, Callable[[Draft], None]] = {"D61": _mend_akr_sizes}


def _sizes(section: Section) -> TableRecipe:
    usual = size_table(section)

    def read(grid: Grid) -> Iterator[Entry]:
        for entry in usual.read(grid):
            model = _FOOTNOTE_MARKS.sub("", squeeze(entry.keys["model"])).replace("&", "+")
            quantity = entry.quantity.replace("(washer)", "_washer")
            yield replace(entry, keys={**entry.keys, "model": model}, quantity=quantity)

    return replace(
        usual,
        file="hold-down-sizes",
        conditions=(*usual.conditions, *_SIZE_CONDITIONS.get(section.name, ())),
        mend=_SIZE_MENDS.get(section.name, usual.mend),
        read=read,
    )


def _materials(section: Section) -> TableRecipe:
    usual = material_table(section)

    def read(grid: Grid) -> Iterator[Entry]:
        for entry in usual.read(grid):
            is_equivalent = grid.rows[entry.row][entry.column].startswith("corresponding")
            yield replace(entry, quantity="equivalent_grade") if is_equivalent else entry

    return replace(usual, read=read)


def _names(section: Section) -> TableRecipe:
    if section.name != "D64":
        return names_table(section)
    columns = [Column(1, "type", "", "Type", parse=words), Column(2, "alternative_names", "", "Altern", parse=words)]
    return replace(
        names_table(section),
        conditions=(
            "The HD2P60G is an HDUF400 on an HDBU220, and the HD2PL40G an HDUF250 on an HDBU163.",
            "The HD2P-U379S80 is an HDUS348-80-C on an HDBU379-84-16-C.",
        ),
        read=lambda grid: by_columns(grid, 1, lambda row: {"product": row[0].rstrip(" *")}, columns),
    )


TABLES = (
    *(_names(section) for section in _SECTIONS if section.names),
    *(_sizes(section) for section in _SECTIONS if section.sizes),
    *map(_materials, _SECTIONS),
)
