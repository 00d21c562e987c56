"""Inputs for finding out whether a surviving mutant differs at all. They owe nothing to the frozen cases."""

import math
import random
from collections.abc import Iterator
from functools import cache
from itertools import count

from etaref.conformance.cases.probing import Probe, complete, free_numbers, probe
from etaref.implementations.formula import PROFILES, Formula
from etaref.implementations.inputs import Choice, Number, Value
from etaref.implementations.sampling import combined_inputs, draw, valid_combinations

_SHARE_WIDE = 0.15
_SHARE_ROUND = 0.3
_SHARE_STRAY = 0.05


class Witnesses:
    """An endless seeded sequence for one formula, with what the reference does there. It is made as it is needed."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self._found: list[Probe] = []
        self._source = self._probes()

    def __getitem__(self, position: int) -> Probe:
        while len(self._found) <= position:
            self._found.append(next(self._source))
        return self._found[position]

    def _probes(self) -> Iterator[Probe]:
        formula, chance = self.formula, random.Random(f"witnesses of {self.formula.id}")
        rows = chance.sample(valid_combinations(formula), len(valid_combinations(formula)))
        for number in count():
            free = {
                name: value for name, value in draw(formula, chance).items() if name not in combined_inputs(formula)
            }
            inputs = {**free, **rows[number % len(rows)]}
            for name, domain in free_numbers(formula).items():
                if name in inputs:
                    inputs[name] = _varied(float(inputs[name]), domain, chance)
            choices = [each for each in formula.inputs if each.name in inputs and each.name in combined_inputs(formula)]
            if (
                choices
                and chance.random() < _SHARE_STRAY
                and isinstance((each := chance.choice(choices)).domain, Choice)
            ):
                inputs[each.name] = chance.choice(each.domain.options)
            found = probe(formula, complete(formula, inputs), formula.profile(chance.choice(PROFILES)))
            found.trace.steps.clear()
            yield found


witnesses_of = cache(Witnesses)


def _varied(value: float, domain: Number, chance: random.Random) -> Value:
    """Some values leave the usual range, some lie close to a declared limit, and many are round, as limits are."""
    low, high = domain.usual
    kind = chance.random()
    limits = [each for each in (domain.minimum, domain.maximum, domain.cap, domain.above) if each]
    if kind < _SHARE_WIDE:
        near_a_limit = limits and chance.random() < 0.5
        value = (
            chance.choice(limits) * chance.uniform(0.9, 1.1) if near_a_limit else chance.uniform(low / 2, high * 1.5)
        )
    elif kind < _SHARE_WIDE + _SHARE_ROUND and value:
        step = 10 ** math.floor(math.log10(abs(value))) / chance.choice((1, 2, 10))
        value = round(value / step) * step
    return round(value) if domain.integer else float(f"{value:.3g}")
