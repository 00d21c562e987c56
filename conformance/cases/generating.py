"""The inputs of a formula's cases, from its declaration alone. The generator knows nothing of faults or mutants."""

import math
import random
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, islice, product

from etaref.conformance.cases.covering import cover
from etaref.conformance.cases.edges import Candidate, declared_edges, found_edges
from etaref.conformance.cases.forms import as_on_a_form
from etaref.conformance.cases.probing import Probe, complete, free_numbers, is_fair, probe
from etaref.implementations.formula import Formula
from etaref.implementations.inputs import Choice, Value
from etaref.implementations.sampling import combined_inputs, draw, sample, valid_combinations

_DRAWS_PER_INPUT = 60
_DRAWS_PER_ROW = 3
_MOST_CROSSED = 100
_MOST_OPTIONS_PAIRED = 8
_MOST_BASES = 40
_REFUSALS_OF_A_KIND = 4
_TRIED_WITH_READINGS = 150
_VISIBLE = 0.01

# A feature is (rank, what it catches, *details); a case is described by its new feature of the lowest rank.
Feature = tuple[object, ...]
_BRANCH, _READING, _ROW, _OPTION, _PAIR, _SPREAD = range(6)


def candidates(formula: Formula) -> Iterator[Candidate]:
    """Fair inputs, the most telling first. A refusal is described later, by its reason."""
    chance = random.Random(f"cases of {formula.id}")
    drawn = list(_draws(formula, chance))
    # What a form offers comes first, so that other values are taken only for what it cannot reach.
    pools = (
        _probes(formula, (as_on_a_form(formula, inputs) for inputs in drawn)),
        _probes(formula, (result.inputs for result in sample(formula))) if free_numbers(formula) else [],
    )
    covered: set[Feature] = set()
    bases = []
    for pool in pools:
        for found, catches in _covering(formula, pool, covered):
            bases.append(found)
            yield found.inputs, catches
    if is_fair(formula, example := complete(formula, formula.example)):
        yield example, "a slip in the worked example"
    yield from declared_edges(formula, bases)
    yield from found_edges(formula, bases[:_MOST_BASES])
    yield from _refusals(formula, [*pools[0], *pools[1], *_probes(formula, _other_choices(formula, bases[:5]))])


def _draws(formula: Formula, chance: random.Random) -> Iterator[Mapping[str, Value]]:
    yield formula.example
    rows = _rows(formula)
    is_complete = len(combined_inputs(formula) | set(_crossed(formula))) == len(formula.inputs)
    for row in rows * (1 if is_complete else _DRAWS_PER_ROW):
        free = {name: value for name, value in draw(formula, chance).items() if name not in combined_inputs(formula)}
        yield {**free, **row}
    for _ in range(_DRAWS_PER_INPUT * len(formula.inputs)):
        yield draw(formula, chance)


def _crossed(formula: Formula) -> dict[str, tuple[Value, ...]]:
    """The free choices, where they are few enough to try each with all the others."""
    fixed = combined_inputs(formula)
    free = {e.name: e.domain.options for e in formula.inputs if isinstance(e.domain, Choice) and e.name not in fixed}
    return free if math.prod(map(len, free.values())) * len(valid_combinations(formula)) <= _MOST_CROSSED else {}


def _rows(formula: Formula) -> list[dict[str, Value]]:
    crossed = _crossed(formula)
    return [
        {**row, **dict(zip(crossed, options, strict=True))}
        for row in valid_combinations(formula)
        for options in product(*crossed.values())
    ]


def _probes(formula: Formula, draws: Iterable[Mapping[str, Value]]) -> list[Probe]:
    distinct = {tuple(inputs.items()): inputs for inputs in (complete(formula, each) for each in draws)}
    return [probe(formula, inputs) for inputs in distinct.values()]


def _covering(formula: Formula, pool: Sequence[Probe], covered: set[Feature]) -> Iterator[tuple[Probe, str]]:
    valid = [found for found in pool if found.value is not None]
    keys = sorted(combined_inputs(formula) | set(_crossed(formula)))
    features = [set(_features(formula, found, keys)) for found in valid]
    for position in range(0, len(valid), len(valid) // _TRIED_WITH_READINGS + 1):
        features[position].update(_reading_features(formula, valid[position]))
    for position, new in cover(features, covered, lambda position: is_fair(formula, valid[position].inputs)):
        yield valid[position], str(min(feature[:2] for feature in new)[1])


def _features(formula: Formula, found: Probe, keys: Sequence[str]) -> Iterator[Feature]:
    branches = list(dict.fromkeys(found.trace.branches))
    yield from ((_BRANCH, f"an error in the branch '{branch}'") for branch in branches)
    yield from ((_PAIR, f"an error in the branch '{last}'", first) for first, last in combinations(branches, 2))
    wrong_row = (
        "a value from the wrong row or column" if found.trace.cells else "an error in one combination of choices"
    )
    yield (_ROW, wrong_row, *map(found.inputs.get, keys))
    yield from ((_ROW, wrong_row, cell) for cell in found.trace.cells)
    for each in formula.inputs:
        value = found.inputs.get(each.name)
        if value is None:
            yield _OPTION, f"an error where {each.name} is not given", found.trace.governing
        elif isinstance(each.domain, Choice):
            is_short = len(each.domain.options) <= _MOST_OPTIONS_PAIRED
            yield _OPTION, f"an error for one choice of {each.name}", value, is_short and found.trace.governing
        else:
            low, high = each.domain.usual
            third = min(max(int(3 * (float(value) - low) / (high - low or 1)), 0), 2)
            catches = f"a wrong factor or exponent, at a {('low', 'middle', 'high')[third]} {each.name}"
            if each.domain.unit == "degrees" and float(value) % 45:
                catches = f"an error in a sine or cosine, at an oblique {each.name}"
            yield from ((_SPREAD, catches, third, branch) for branch in ("", *branches))


def _reading_features(formula: Formula, found: Probe) -> Iterator[Feature]:
    if not found.trace.consulted:
        return
    for reading in dict.fromkeys(found.trace.consulted):
        value = probe(formula, found.inputs, [reading]).value
        if value is not None and found.value and (change := abs(value / found.value - 1)) > 1e-9:
            catches = f"the other reading of {reading.finding.rpartition(':')[2]}"
            yield from ((_READING, catches, size) for size in (_VISIBLE / 8, _VISIBLE) if change > size)
    if on := formula.profile("tables"):
        branches = probe(formula, found.inputs, on).trace.branches
        yield from ((_PAIR, f"an error in the branch '{branch}'", "as the tables read") for branch in branches)


def _other_choices(formula: Formula, bases: Sequence[Probe]) -> Iterator[Mapping[str, Value]]:
    """One choice changed at a time, which also leaves the valid combinations."""
    for base, each in product(bases, formula.inputs):
        if isinstance(each.domain, Choice) and each.name in base.inputs:
            yield from ({**base.inputs, each.name: option} for option in islice(each.domain.options, 30))


def _refusals(formula: Formula, pool: Sequence[Probe]) -> Iterator[Candidate]:
    kinds: Counter[tuple[str, ...]] = Counter()
    reasons = set()
    for found in pool:
        kind = ("not declared",) if "is not declared" in found.refusal else found.state
        is_new = found.refusal and found.refusal not in reasons and kinds[kind] < _REFUSALS_OF_A_KIND
        if is_new and found.binding and is_fair(formula, found.inputs):
            kinds[kind] += 1
            reasons.add(found.refusal)
            yield found.inputs, ""
