"""The transcription reader, mending, and recognising an ETA's tables."""

from dataclasses import replace

import pytest

from etaref.api.datasets import dataset_from_grids
from etaref.extract.cells import read_table
from etaref.extract.committed import mended_grids
from etaref.extract.grid import Grid, Span
from etaref.extract.markup import plain_text
from etaref.extract.matching import recognise
from etaref.extract.mending import Draft
from etaref.extract.recipe import Column, TableRecipe, by_columns, recipe_of
from etaref.extract.transcription import read_transcription
from etaref.reference_tables.errors import InputError
from etaref.reference_tables.files import write_atomically
from etaref.reference_tables.ids import Issue
from etaref.reference_tables.loading import read_package

RECIPE = recipe_of("ETA-26/0028")


def draft(*rows):
    return Draft([Grid(tuple(tuple(row.split("|")) for row in rows), tuple(range(1, len(rows) + 1)), "line")])


def grids():
    return {name: mended.grid for name, mended in mended_grids(RECIPE).items()}


def with_text(grid, old, new):
    return replace(grid, rows=tuple(tuple(text.replace(old, new) for text in row) for row in grid.rows))


@pytest.mark.parametrize(
    ("marked_up", "plain"),
    [
        (r"$\rho_k$ in kg/m <sup>3</sup>", "ρ_{k} in kg/m^{3}"),
        ("58.0 / k <sub>mod</sub> <sup>0.5</sup>", "58.0 / k_{mod}^{0.5}"),
        (r"$\alpha = 90^\circ$<br><b>a &lt; b</b>", "α = 90° a < b"),
    ],
)
def test_markup_becomes_plain_text(marked_up, plain):
    assert plain_text(marked_up) == plain


def test_tab_and_pipe_tables_give_the_same_grid(tmp_path):
    path = tmp_path / "eta.txt"
    path.write_text("**Table 1**\n\nsize\tload\n10\t1,5\n\nTable 2\n| size | load |\n|---|---|\n| 10 | 1,5 |\n")
    tabs, pipes = read_transcription(path)
    assert tabs.rows == pipes.rows == (("size", "load"), ("10", "1,5"))
    assert [(grid.caption, grid.places) for grid in (tabs, pipes)] == [("Table 1", (3, 4)), ("Table 2", (7, 9))]


def test_a_header_merges_within_the_heading_above_it():
    table = draft("model|load||size", "|a|b|", "A|1|2|3")
    table.merge_header(2)
    assert table.finish().grid.spans == (Span(0, 0, 2, 1), Span(0, 1, 1, 2), Span(0, 3, 2, 1))


def test_mending_never_overwrites_a_value():
    table = draft("A|1", "B|2")
    with pytest.raises(ValueError, match="more than one cell"):
        table.merge(1, 1, to_line=2)
    with pytest.raises(ValueError, match="holds '2'"):
        table.move((1, 1), (2, 1), "a guess")
    with pytest.raises(ValueError, match="holds '1'"):
        table.drop_columns([1], "a guess")


def test_repairs_keep_the_printed_text_and_doubt_gives_no_value():
    table = draft("model|load", "A|1O,5", "B|", "C|", "D|-", "E|1,2,3")
    table.rewrite(2, 1, "10,5", "a letter for a digit")
    table.merge(2, 1, to_line=3)
    table.ambiguous(4, 1, ["10,5", "no value"], "the span is lost")
    recipe = TableRecipe(
        name="1", title="Loads", keys=("model",), blocks=(1,), header_rows=1,
        read=lambda grid: by_columns(grid, 1, lambda row: {"model": row[0]}, [Column(1, "R", "kN", "load")]),
    )  # fmt: skip
    read = read_table(Issue("ETA-00/0000", "2000-01-01"), recipe, table.finish()).table
    assert [(cell.printed, str(cell.value), cell.status, bool(cell.merged_from)) for cell in read.cells] == [
        ("1O,5", "10.5", "repaired", False),
        ("1O,5", "10.5", "repaired", True),
        ("", "None", "ambiguous", False),
        ("-", "None", "not_declared", False),
        ("1,2,3", "None", "unreadable", False),
    ]
    assert "a letter for a digit" in read.repairs[0]


def test_tables_are_recognised_in_any_order_and_without_captions():
    shuffled = [replace(grid, caption="") for grid in reversed(grids().values())]
    found = recognise(RECIPE, shuffled)
    assert {name: grid.rows for name, grid in found.grids.items()} == {name: g.rows for name, g in grids().items()}


def test_a_missing_or_rearranged_table_is_reported_and_never_misread():
    tables = grids()
    del tables["C.1-F23-D23-M10"]
    axial = tables["C.1-F1-D23"]
    tables["C.1-F1-D23"] = replace(axial, rows=tuple((a, b, d, c) for a, b, c, d in axial.rows))
    problems = recognise(RECIPE, list(tables.values())).problems
    assert problems.keys() == {"C.1-F23-D23-M10", "C.1-F1-D23"}
    assert "column 3 is headed 'B_{req} in mm'" in problems["C.1-F1-D23"]


def test_a_changed_cell_loses_its_findings(tmp_path):
    dataset_from_grids("ETA-26/0028", [with_text(grids()["C.1-F1-D23"], "12,0", "10,2")], tmp_path)
    table = read_package(tmp_path).table("C.1-F1-D23")
    assert table.cell("F_1_Rk", dowel="S235", timber="LVL").findings == ()
    assert table.cell("F_1_Rk", dowel="S355", timber="LVL").findings


def test_a_document_of_another_product_is_refused(tmp_path):
    with pytest.raises(InputError, match="none of the 1 tables"):
        dataset_from_grids("ETA-26/0028", [Grid((("a", "b"), ("1", "2")), (1, 1))], tmp_path)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("descriptor", "message"),
    [("", "not an etaref data package"), ("[]", "not an etaref data package"), ('{"format_version": 9}', "newer")],
)
def test_a_broken_package_names_its_file(tmp_path, descriptor, message):
    (tmp_path / "datapackage.json").write_text(descriptor)
    with pytest.raises(InputError, match=rf"datapackage\.json: .*{message}"):
        read_package(tmp_path)


def test_a_failed_write_leaves_nothing_behind(tmp_path):
    (tmp_path / "folder").mkdir()
    with pytest.raises(InputError, match="cannot be written"):
        write_atomically(tmp_path / "folder", "text")
    assert [path.name for path in tmp_path.iterdir()] == ["folder"]


@pytest.mark.parametrize("text", ["=HYPERLINK(1)", "'=1", "-1+cmd", "@x"])
def test_a_documents_text_stays_text_in_the_dataset(tmp_path, text):
    dataset_from_grids("ETA-26/0028", [with_text(grids()["C.1-F1-D23"], "8,55", text)], tmp_path)
    assert f",'{text}," in (tmp_path / "c-1-f1-d23.csv").read_text(encoding="utf-8")
    assert read_package(tmp_path).tables[0].cells[0].printed == text
