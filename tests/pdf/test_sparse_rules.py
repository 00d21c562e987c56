"""Merged cells, headings and neighbours in tables whose rules do not outline every cell."""

import pytest
from sketching import LOADS


def rows_and_warnings(page):
    document = page.read()
    return [list(row) for grid in document.grids for row in grid.rows], [it.message for it in document.warnings]


def centred(page, x, y, text):
    page.text(x - page.canvas.stringWidth(text, "Helvetica", 9) / 2, y, text)


def centred_rows(page, rows, top=160):
    for index, row in enumerate(rows):
        for column, text in enumerate(row):
            centred(page, 140 + 80 * column, top + 16 * index, text)


@pytest.mark.parametrize("has_verticals", [False, True])
def test_a_label_that_is_centred_on_rows_holds_for_them_all(page, has_verticals):
    body = [[str(n), f"{n},5"] for n in range(5)]
    xs, ys = page.table([LOADS[0], *(["", *row] for row in body)], ruled=False)
    page.text(104, ys[1] + 19, "A 10")
    page.text(104, ys[4] + 11, "A 20")
    if has_verticals:
        page.rules(xs, [ys[0], ys[1], ys[-1]])
    rows, [warning] = rows_and_warnings(page)
    assert rows[1:] == [[label, *row] for label, row in zip(["A 10"] * 2 + ["A 20"] * 3, body, strict=True)]
    assert "2 cell(s) that were read as merged" in warning


def test_a_value_between_two_blanks_is_not_spread_over_them(page):
    rows = [[*row, more] for row, more in zip(LOADS, ["Gap", "", "1,5", ""], strict=True)]
    page.table(rows, ruled=False)
    assert rows_and_warnings(page) == (rows, [])


def test_a_value_between_two_columns_holds_for_both(page):
    centred_rows(page, [*LOADS, ["B 40"], LOADS[1]])
    centred(page, 260, 224, "9,9")
    rows, [warning] = rows_and_warnings(page)
    assert rows[4] == ["B 40", "9,9", "9,9"]
    assert "read as merged" in warning


def test_a_heading_between_two_columns_heads_both(page):
    centred_rows(page, [[*row, *row[1:]] for row in LOADS])
    centred(page, 260, 147, "Oak")
    centred(page, 420, 147, "Ash")
    assert page.tables()[0][:2] == [["", "Oak", "Oak", "Ash", "Ash"], ["Type", "Load", "Slip", "Load", "Slip"]]


@pytest.mark.parametrize("others", [1, 25], ids=["mostly open", "mostly ruled"])
def test_a_vertical_rule_that_pauses_cuts_no_number_in_two(page, others):
    centred_rows(page, [LOADS[0], ["B 40"], ["B 50"], *[LOADS[1]] * others])
    bottom = 197 + 16 * others
    page.rules([100, 180, 340], [149, 165, bottom])
    page.line(260, 149, 260, 165)
    page.line(260, 197, 260, bottom)
    centred(page, 260, 176, "49,8")
    centred(page, 260, 192, "51,2")
    assert page.tables() == [[LOADS[0], ["B 40", "49,8", "49,8"], ["B 50", "51,2", "51,2"], *[LOADS[1]] * others]]


def test_a_fraction_makes_no_row_and_keeps_apart_from_its_whole_number(page):
    page.table([*LOADS, ["B 40", "1", "0,60"]], ruled=False)
    page.text(190, 220, "1")
    page.line(189.5, 222.3, 195.5, 222.3)
    page.text(190, 230, "2")
    assert page.tables() == [[*LOADS, ["B 40", "1 1/2", "0,60"]]]


@pytest.mark.parametrize("sign", ["captions", "rules"])
def test_unruled_tables_side_by_side_are_two(page, sign):
    for number, left in enumerate((60, 320), 1):
        xs, ys = page.table(LOADS, left, widths=[70] * 3, ruled=False)
        if sign == "captions":
            page.text(left, 142, f"Table {number}: Loads")
        else:
            for y in (ys[0], ys[1], ys[-1]):
                page.line(xs[0], y, xs[-1], y)
    assert page.tables() == [LOADS, LOADS]


def test_an_unruled_table_inside_a_cell_is_its_own_with_its_caption(page):
    page.rules([60, 140, 450], [100, 120, 230])
    for x, y, text in [(64, 113, "Property"), (144, 113, "Result"), (64, 135, "Strength"), (160, 142, "Table 2: Oak")]:
        page.text(x, y, text)
    page.table(LOADS, 160, ruled=False)
    _, inner = page.read().grids
    assert (inner.caption, [list(row) for row in inner.rows]) == ("Table 2: Oak", LOADS)


def test_turned_headings_over_an_unruled_table(page):
    page.table([["Type"], *LOADS[1:]], widths=[80] * 3, ruled=False)
    page.canvas.rotate(90)
    for x, text in ((194, "Load"), (274, "Slip")):
        page.canvas.drawString(page.height - 163, -x, text)
    assert page.tables() == [LOADS]


def test_sentences_between_three_rules_are_a_table(page):
    for y in (130, 150, 260):
        page.line(60, y, 520, y)
    for y, left, right in [
        (143, "Characteristic", "Assessment"),
        (170, "Stiffness of the joint under", "No performance assessed"),
        (181, "lasting load", ""),
        (230, "Reaction to fire", "The steel is of class A1 and"),
        (241, "", "needs no test"),
    ]:
        page.text(64, y, left)
        page.text(300, y, right)
    assert page.tables()[0][1:] == [
        ["Stiffness of the joint under lasting load", "No performance assessed"],
        ["Reaction to fire", "The steel is of class A1 and needs no test"],
    ]


WORDS = [["Part", "Steel", "Coat"], *([part, "Mild", "Zinc"] for part in ("Plate", "Nail", "Bolt", "Washer"))]


def test_words_between_vertical_rules_are_rows(page):
    xs, ys = page.table(WORDS, ruled=False)
    page.rules(xs, [ys[0], ys[1], ys[-1]])
    assert page.tables() == [WORDS]


def test_words_in_columns_that_are_not_taken_for_a_table_are_reported(page):
    page.table(WORDS, ruled=False)
    assert rows_and_warnings(page) == ([], ["text that stands in columns was not read as a table"])


def test_a_wrapped_label_may_go_on_with_a_capital(page):
    page.table(LOADS, ruled=False)
    page.text(104, 219, "Oak")
    page.table(LOADS[1:2], top=224, ruled=False)
    assert page.tables() == [[*LOADS[:3], ["B 30 Oak", "21,4", "0,55"], LOADS[1]]]


def test_a_box_with_only_a_rule_under_the_header(page):
    xs, ys = page.table(WORDS, ruled=False)
    page.rules([xs[0], xs[-1]], [ys[0], ys[1], ys[-1]])
    assert page.tables() == [WORDS]


def test_a_row_across_a_table_with_open_sides_does_not_cut_it(page):
    rows = [*LOADS[:2], ["Partial"], *LOADS[2:]]
    xs, ys = page.table(rows, ruled=False)
    for y in ys:
        page.line(xs[0], y, xs[-1], y)
    for x in xs[1:-1]:
        page.line(x, ys[0], x, ys[2])
        page.line(x, ys[3], x, ys[-1])
    assert page.tables() == [[*LOADS[:2], ["Partial"] * 3, *LOADS[2:]]]


def test_rules_may_be_drawn_dash_by_dash(page):
    xs, ys = page.table(WORDS, ruled=False)
    for y in ys:
        for x in range(xs[0], xs[-1], 8):
            page.line(x, y, x + 5, y)
    for x in xs:
        for y in range(ys[0], ys[-1], 7):
            page.line(x, y, x, y + 4)
    assert page.tables() == [WORDS]


def test_a_row_that_lies_outside_the_rules_is_reported(page):
    _, ys = page.table(LOADS * 2)
    page.table([["B 40", "9,9"]], top=ys[-1], ruled=False)
    _, [warning] = rows_and_warnings(page)
    assert "'B 40 9,9' stands at the edge" in warning


def test_a_label_holds_down_to_the_next_rule_of_its_column(page):
    xs, ys = page.table([LOADS[0], LOADS[1], ["", "1", "2"], LOADS[2], ["", "3", "4"]], ruled=False)
    for index, y in enumerate(ys):
        page.line(xs[index in (2, 4)], y, xs[-1], y)
    assert [row[0] for row in page.tables()[0]] == ["Type", "A 10", "A 10", "A 20", "A 20"]


def test_a_column_with_only_a_heading_is_a_column(page):
    rows = [[*row, "" if index else "Remark"] for index, row in enumerate(LOADS)]
    page.table(rows, ruled=False)
    assert page.tables() == [rows]


def test_tall_unruled_rows_stay_in_one_table(page):
    page.table(LOADS[:3], ruled=False)
    page.table(LOADS[3:], top=216, ruled=False)
    assert page.tables() == [LOADS]


def test_a_merged_label_with_one_row_before_the_page_break_is_carried_over(page):
    page.table(LOADS, top=700)
    page.new_page()
    xs, ys = page.table([LOADS[0], ["", "1", "2"], ["", "3", "4"]], top=60, ruled=False)
    page.rules(xs, [ys[0], ys[1], ys[3]])
    page.line(xs[1], ys[2], xs[-1], ys[2])
    rows, [warning] = rows_and_warnings(page)
    assert rows[-2:] == [["B 30", "1", "2"], ["B 30", "3", "4"]]
    assert "rest of the merged cell" in warning
