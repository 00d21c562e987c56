"""Page numbers in words."""

from collections.abc import Iterable
from itertools import groupby


def page_list(pages: Iterable[int]) -> str:
    """As in `pages 3, 9-12`."""
    numbers = sorted(pages)
    runs = ([page for _, page in run] for _, run in groupby(enumerate(numbers), key=lambda it: it[1] - it[0]))
    listed = ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)
    return f"{'pages' if len(numbers) > 1 else 'page'} {listed}"
