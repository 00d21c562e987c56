"""Choosing few things that together have every feature."""

import heapq
from collections.abc import Callable, Hashable, Iterator, Sequence
from collections.abc import Set as AbstractSet
from typing import TypeVar

_Feature = TypeVar("_Feature", bound=Hashable)


def cover(
    features: Sequence[AbstractSet[_Feature]], covered: set[_Feature], usable: Callable[[int], bool] = lambda _: True
) -> Iterator[tuple[int, AbstractSet[_Feature]]]:
    """Greedily, the position that adds most to `covered`, with what it adds. Ties go to the earlier one."""
    heap = [(-len(each), position) for position, each in enumerate(features)]
    heapq.heapify(heap)
    while heap:
        promised, position = heapq.heappop(heap)
        new = features[position] - covered
        if new and len(new) < -promised:
            heapq.heappush(heap, (-len(new), position))
        elif new and usable(position):
            covered |= new
            yield position, new
