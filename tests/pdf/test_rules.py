"""Finding tables and their cells, however they are ruled."""

import pytest
from sketching import LOADS

from etaref.extract.grid import Span


def test_a_frame_and_its_title_block_are_no_tables(page):
    page.frame()
    page.table(LOADS)
    page.table(LOADS, top=400)
    assert page.tables() == [LOADS, LOADS]


@pytest.mark.parametrize(
    ("left", "top", "widths"),
    [(50, 150, [80] * 3), (50, 150, [165] * 3), (50, 60, [165] * 3), (50, 656, [165] * 3), (52, 150, [163] * 3)],
    ids=["left", "both sides", "top", "title block", "nearly"],
)
def test_a_table_that_touches_the_frame_comes_away_from_it(page, left, top, widths):
    page.frame("Anhang C 1")
    page.table(LOADS, left, top, widths)
    assert page.tables() == [LOADS]


def test_tables_that_share_the_sides_of_the_frame_are_parted_at_their_captions(page):
    page.frame()
    for number, top in enumerate((100, 200), 1):
        page.text(60, top - 8, f"Table C{number}: Loads")
        page.table(LOADS, 50, top, [165] * 3)
    assert [(grid.caption, len(grid.rows)) for grid in page.read().grids] == [
        ("Table C1: Loads", 4),
        ("Table C2: Loads", 4),
    ]


def test_a_table_inside_a_cell_keeps_its_own_text(page):
    xs, ys = page.table(LOADS)
    page.rules([xs[0], xs[-1]], [ys[-1], ys[-1] + 70])
    page.text(104, ys[-1] + 12, "Factors:")
    page.table([["k", "n"], ["1,1", "2"]], 120, ys[-1] + 24, [40, 40])
    assert page.tables() == [[*LOADS, ["Factors:"] * 3], [["k", "n"], ["1,1", "2"]]]


@pytest.mark.parametrize("thickness", [0.2, 2.25, 4])
def test_rules_may_be_filled_rectangles_of_any_thickness(page, thickness):
    xs, ys = page.table(LOADS, ruled=False)
    half = thickness / 2
    for x in xs:
        page.fill(x - half, ys[0], x + half, ys[-1])
    for y in ys:
        page.fill(xs[0], y - half, xs[-1], y + half)
    assert page.tables() == [LOADS]


def test_double_rules_and_rules_that_run_on_add_no_cells(page):
    xs, ys = page.table(LOADS)
    page.line(xs[1] - 2, ys[0], xs[1] - 2, ys[-1])
    page.line(xs[0] - 20, ys[1] + 2, xs[-1] + 20, ys[1] + 2)
    assert page.tables() == [LOADS]


def test_a_rule_that_is_out_of_line_in_one_row_adds_no_column(page):
    page.table(LOADS[:2])
    page.table(LOADS[2:], top=182, widths=[85, 75, 80])
    assert page.tables() == [LOADS]


def test_merged_cells_are_repeated_and_empty_ones_are_not(page):
    page.table([["Type", "Load", ""], ["A", "1,0", ""], ["", "2,0", "3,0"]], ruled=False)
    page.rules([100, 180, 340], [150, 166, 198])
    page.rules([180, 260, 340], [166, 182, 198])
    [grid] = page.read().grids
    assert grid.rows == (("Type", "Load", "Load"), ("A", "1,0", ""), ("A", "2,0", "3,0"))
    assert grid.spans == (Span(0, 1, 1, 2), Span(1, 0, 2, 1))


def test_a_cell_painted_over_the_grid_is_merged(page):
    xs, ys = page.table([["Type", "", ""], *LOADS[1:]])
    page.fill(xs[1] + 0.3, ys[0] + 0.3, xs[3] - 0.3, ys[1] - 0.3, grey=1)
    page.text(240, 161, "Capacity")
    assert page.tables()[0][0] == ["Type", "Capacity", "Capacity"]


def test_close_numbers_in_one_string_go_to_their_own_cells(page):
    page.rules([100, 120, 140], [150, 166, 182])
    page.text(101, 161, "0.21 0.84")
    page.text(101, 177, "1.70 1.52")
    assert page.tables() == [[["0.21", "0.84"], ["1.70", "1.52"]]]


def test_the_padding_of_a_shaded_cell_is_no_rule(page):
    page.fill(100, 150, 340, 166, grey=0.8)
    page.fill(220, 150, 223.5, 166, grey=0.8)
    page.table([["Type", "Load", "Slip"], *LOADS[1:]])
    assert page.tables() == [LOADS]


@pytest.mark.parametrize("gap", [0, 1])
def test_a_table_of_shaded_tiles(page, gap):
    words = [["Part", "Steel"], ["Plate", "S235"], ["Bolt", "stainless"]]
    for row in range(3):
        for left in (100, 180):
            page.fill(left + gap, 150 + 16 * row + gap, left + 80 - gap, 166 + 16 * row - gap, grey=0.7 + row % 2 / 5)
    page.table(words, ruled=False)
    assert page.tables() == [words]


RULINGS = {
    "none": ([], []),
    "three across": ([], [0, 1, 4]),
    "all across": ([], [0, 1, 2, 3, 4]),
    "box": ([0, 3], [0, 4]),
    "box and header": ([0, 3], [0, 1, 4]),
    "columns": ([0, 1, 2, 3], [0, 1, 4]),
    "rows": ([0, 3], [0, 1, 2, 3, 4]),
    "inner only": ([1, 2], [1, 2, 3]),
    "one cross": ([1], [1]),
    "first column": ([1], [0, 1, 4]),
}


@pytest.mark.parametrize(("down", "across"), RULINGS.values(), ids=RULINGS)
def test_a_table_with_few_rules_or_none(page, down, across):
    page.text(60, 110, "The capacities below hold for softwood of strength class C24 and for a load of short duration.")
    xs, ys = page.table(LOADS, ruled=False)
    for column in down:
        page.line(xs[column], ys[0], xs[column], ys[-1])
    for row in across:
        page.line(xs[0], ys[row], xs[-1], ys[row])
    page.text(60, 240, "Intermediate values may be interpolated, but none may be taken from beyond the last row.")
    assert page.tables() == [LOADS]


@pytest.mark.parametrize("ruled", [slice(0, 1), slice(1, 4)], ids=["header", "body"])
def test_a_table_of_which_one_part_is_ruled(page, ruled):
    for index, row in enumerate(LOADS):
        page.table([row], top=150 + 16 * index, ruled=index in range(4)[ruled])
    assert page.tables() == [LOADS]


def test_rows_without_vertical_rules_take_the_columns_of_the_header(page):
    xs, ys = page.table(LOADS, ruled=False)
    page.rules(xs, ys[:2])
    page.rules([xs[0], xs[-1]], ys)
    assert page.tables() == [LOADS]


def test_a_column_without_horizontal_rules_takes_the_rows_of_the_others(page):
    xs, ys = page.table(LOADS, ruled=False)
    page.rules(xs[:2], ys)
    page.rules(xs, [ys[0], ys[1], ys[-1]])
    assert page.tables() == [LOADS]


def test_unruled_labels_may_wrap_and_headings_may_span(page):
    page.text(215, 146, "Capacity in kilonewtons")
    page.table([["Fastener", "timber", "concrete"]], widths=[110, 60, 60], ruled=False)
    for y, cells in (
        (175, ["Ring shank nail with", "1,2", "3,4"]),
        (186, ["a conical head"]),
        (199, ["Screw", "2,0", "4,1"]),
        (212, ["Bolt", "5,0", "7,7"]),
    ):
        for x, text in zip((104, 214, 274), cells, strict=False):
            page.text(x, y, text)
    assert page.tables() == [
        [
            ["", "Capacity in kilonewtons", "Capacity in kilonewtons"],
            ["Fastener", "timber", "concrete"],
            ["Ring shank nail with a conical head", "1,2", "3,4"],
            ["Screw", "2,0", "4,1"],
            ["Bolt", "5,0", "7,7"],
        ]
    ]


def test_an_unruled_table_beside_a_column_of_prose(page):
    for line in range(12):
        page.text(330, 130 + 11 * line, "and so the text of the other column runs on and on")
    page.table(LOADS, left=50, ruled=False)
    assert page.tables() == [LOADS]


def test_lists_contents_and_charts_are_no_tables(page):
    for line in range(5):
        page.text(80, 100 + 14 * line, f"{line + 1})")
        page.text(110, 100 + 14 * line, "The timber is free from wane")
        page.text(80, 250 + 14 * line, "Technical description of the product " + "." * 60)
        page.text(480, 250 + 14 * line, str(3 + line))
        page.text(80, 403 + 30 * line, str(40 - 10 * line))
        page.text(97 + 50 * line, 535, str(line))
    page.rules(range(100, 301, 50), range(400, 521, 30))
    page.line(100, 520, 300, 410)
    page.text(210, 420, "k = 2")
    assert page.tables() == []


def test_a_shaded_band_closes_its_row_where_the_rule_is_missing(page):
    page.fill(100, 166, 340, 182, grey=0.8)
    page.table([LOADS[0], ["Steel failure"], *LOADS[1:]], ruled=False)
    page.rules([100, 340], [150, 166, 198, 214, 230])
    for x in (180, 260):
        page.line(x, 150, x, 166)
        page.line(x, 182, x, 230)
    assert page.tables() == [[LOADS[0], ["Steel failure"] * 3, *LOADS[1:]]]


def test_a_last_row_whose_cells_are_centred_on_each_other(page):
    page.table([["Property", "Performance"], ["Fire", "Class A1"], ["Stiffness", "Not assessed"]], ruled=False)
    for x, y, text in ((104, 208, "Ductility in"), (184, 213.5, "See below"), (104, 219, "cyclic tests")):
        page.text(x, y, text)
    for y in (166, 182, 198, 224):
        page.line(100, y, 260, y)
    page.text(100, 142, "Table 1: Essential characteristics")
    assert page.tables()[0][-1] == ["Ductility in cyclic tests", "See below"]
