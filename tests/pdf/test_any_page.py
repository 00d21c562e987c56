"""Whatever stands on a page, the reader gives sound grids and neither invents nor repeats text."""

import random
from collections import Counter

import pytest

WORDS = ["12,5", "1", "-", "Table 1: x", "word", "and more words", "1)", "[mm]", "Annex B1", "Note", "•"]


@pytest.mark.parametrize("seed", range(40))
def test_a_jumble_of_rules_shades_and_words(page, seed):
    chance = random.Random(seed)
    step = chance.choice([3, 8, 14, 30])

    def point():
        return 50 + 70 * chance.randrange(7) + chance.choice([0, 0, 2, 5]), 90 + step * chance.randrange(14)

    for _ in range(chance.choice([0, 8])):
        (x0, y0), (x1, y1) = point(), point()
        page.fill(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1), grey=0.8)
    for _ in range(chance.choice([0, 6, 30])):
        (x0, y0), (x1, y1) = point(), point()
        page.line(x0, y0, x1, y0)
        page.line(x0, y0, x0, y1)
    words = chance.choices(WORDS, k=60)
    for word in words:
        x, y = point()
        page.text(x + 3, y + 10, word, chance.choice([9, 9, 6]))

    document = page.read()
    assert document.pages_read == [1]
    read = Counter()
    for grid in document.grids:
        covered = [position for span in grid.spans for position in span.positions()]
        assert len(covered) == len(set(covered))
        for r, row in enumerate(grid.rows):
            assert len(row) == grid.width
            read.update("".join(text for c, text in enumerate(row) if grid.origin(r, c) == (r, c)))
    assert set(read - Counter("".join(words))) <= set(" _^{}")
