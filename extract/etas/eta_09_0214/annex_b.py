"""Tables B.1 to B.18. One layout serves all: the load direction and the support decide which columns there are."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from etaref.extract.etas.eta_09_0214.rows import by_bracket, numbered
from etaref.extract.grid import Grid
from etaref.extract.mending import Draft
from etaref.extract.recipe import Column, Entry, Parsed, TableRecipe, squeeze
from etaref.reference_tables.model import Status

_INDEX = {"F1": "1", "F23": "2/3", "F45": "4/5", "F4": "4", "F5": "5"}
_BOLT_SYMBOLS = {"k_t_perp": "k_{t,⊥}", "k_t_parallel": "k_{t,∥}"}
# The sign for parallel is also set as two letters, so it cannot guard its column.
_BOLT_HEADINGS = {"k_t_perp": "⊥", "k_t_parallel": "k_{t"}
_FIRST_CAPACITY = 4


def holes(text: str) -> Parsed:
    """Hole numbers, with spaces between them so that no spreadsheet takes `1,2` for a decimal."""
    if not re.fullmatch(r"[0-9]{1,2}(?:,[0-9]{1,2})*", squeeze(text)):
        return Parsed(status=Status.UNREADABLE, note="not a list of hole numbers")
    return Parsed(text=squeeze(text).replace(",", " "))


@dataclass(frozen=True)
class Capacities:
    """One table, as its caption describes it. `line` is its first line in the transcription."""

    name: str
    line: int
    direction: str
    brackets: int
    support: str
    member: str = ""
    header_rows: int = 2

    @property
    def recipe(self) -> TableRecipe:
        count = "two brackets" if self.brackets == 2 else "one bracket"
        parts = (f"F_{{{_INDEX[self.direction]},Rk}}", self.member, count, f"on {self.support.replace('-', ' ')}")
        return TableRecipe(
            name=self.name,
            title=", ".join(filter(None, parts)),
            caption=numbered(self.name),
            file="annex-b",
            blocks=(self.line,),
            header_rows=self.header_rows,
            keys=("bracket", "failure"),
            attributes=("type", "direction", "brackets", "support", "member"),
            conditions=tuple(self._conditions()),
            mend=self._restore_header if self.header_rows == 2 else None,
            read=self._read,
        )

    @property
    def _bolted(self) -> bool:
        return self.support != "timber"

    @property
    def _failures(self) -> tuple[str, ...]:
        return ("Timber",) if self.direction == "F23" else ("Timber", "Steel")

    @property
    def _bolt_factors(self) -> tuple[str, ...]:
        by_direction = {"F1": ("k_t_parallel",), "F23": ("k_t_perp",)}
        return by_direction.get(self.direction, tuple(_BOLT_SYMBOLS)) if self._bolted else ()

    def _conditions(self) -> Iterator[str]:
        yield "For the whole connection, at rho_k = 350 kg/m³. Lighter timber takes the factor k_dens."
        yield "n_V and n_H list the holes to fill in the vertical and the horizontal leg, as the drawings number them."
        if self.brackets == 2:
            yield "The brackets face each other across the member."
        else:
            yield "The fastened member cannot rotate."
        if self._bolted:
            yield "k_t_parallel gives the tension, and k_t_perp the shear, in the most loaded bolt or anchor."

    def _read(self, grid: Grid) -> Iterator[Entry]:
        capacity = f"F_{self.direction[1:]}_Rk"
        columns = [
            Column(2, "n_V", "", "Nail", parse=holes),
            Column(3, "n_H", "", "Bolt" if self._bolted else "Nail", parse=holes),
        ]
        for index, failure in enumerate(self._failures, _FIRST_CAPACITY):
            columns.append(Column(index, capacity, "kN", failure, {"failure": failure.lower()}))
        for index, factor in enumerate(self._bolt_factors, _FIRST_CAPACITY + len(self._failures)):
            columns.append(Column(index, factor, "1", _BOLT_HEADINGS[factor]))
        return by_bracket(
            grid,
            columns,
            direction=self.direction,
            brackets=str(self.brackets),
            support=self.support,
            member=self.member,
        )

    def _restore_header(self, draft: Draft) -> None:
        """Every header of two rows is misread or shifted somewhere. The rows of values are all whole."""
        second_leg = f"{'Bolt' if self._bolted else 'Nail'} number n_{{H}}"
        capacity = f"F_{{{_INDEX[self.direction]},Rk}} [kN]" + (f" ({self.member})" if self.member else "")
        groups = {capacity: self._failures, "Bolt": tuple(_BOLT_SYMBOLS[name] for name in self._bolt_factors)}
        upper, lower = ["Bracket number", "Bracket type", "Nail number n_{V}", second_leg], [""] * _FIRST_CAPACITY
        for heading, subheadings in groups.items():
            upper += [heading if index == 0 else "" for index in range(len(subheadings))]
            lower += subheadings

        for line, texts in enumerate((upper, lower), self.line):
            if texts != [draft.text(line, column) for column in range(draft.width)]:
                draft.rewrite_row(line, texts, "the garbled header is restored from the caption and the like tables")
        for column in range(_FIRST_CAPACITY):
            draft.merge(self.line, column, to_line=self.line + 1)
        for heading, subheadings in groups.items():
            if len(subheadings) > 1:
                draft.merge(self.line, upper.index(heading), to_column=upper.index(heading) + 1)
