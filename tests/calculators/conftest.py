import csv

import pytest
from running import etaref

import etaref as api


@pytest.fixture
def filled(tmp_path):
    """Writes cases as CSV, and gives its rows with the reference's answers."""

    def fill(*options):
        path = tmp_path / "blank.csv"
        assert etaref("cases", "--out", path, *options).code == 0
        with path.open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file))
        for row in rows:
            inputs = {name: text for name, text in row.items() if text and name not in ("id", "formula")}
            try:
                row["value"] = repr(api.calc(row["formula"], **inputs).value)
            except api.Refused:
                row["value"] = "refused"
        return rows

    return fill


@pytest.fixture
def saved(tmp_path):
    def save(rows, delimiter=",", encoding="utf-8", before=""):
        path = tmp_path / "answers.csv"
        with path.open("w", encoding=encoding, newline="") as file:
            file.write(before)
            writer = csv.DictWriter(file, list(rows[0]), delimiter=delimiter)
            writer.writeheader()
            writer.writerows(rows)
        return path

    return save
