import csv

import pytest


@pytest.fixture
def saved(tmp_path):
    """Writes rows as a CSV file."""

    def save(rows, name="table.csv", delimiter=";"):
        with (tmp_path / name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter=delimiter).writerows(rows)
        return tmp_path / name

    return save


@pytest.fixture
def screws():
    """Withdrawal by diameter, length and density, up to a steel limit. Row 1 is 8 × 80, and row 10 is 12 × 80."""
    rows = [["d [mm]", "l [mm]", *(f"F [kN] at {rho}" for rho in (350, 385, 420, 480))]]
    for d, steel in ((8, 17.0), (12, 34.0)):
        for length in range(80, 260, 20):
            values = (min(11.3 * d * length * (rho / 350) ** 0.8 / 1000, steel) for rho in (350, 385, 420, 480))
            rows.append([str(d), str(length), *(f"{value:.2f}" for value in values)])
    return rows
