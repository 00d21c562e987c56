"""The errors that users are meant to see. The command line prints them and exits with 2."""

from collections.abc import Iterable
from difflib import get_close_matches

_MOST_CHOICES_SHOWN = 40


class InputError(ValueError):
    """The input cannot be used. The message names the place and the cause."""


class Refused(InputError):
    """A formula gives no value for these inputs. The message names the clause or the valid choices."""


def did_you_mean(given: str, choices: Iterable[str]) -> str:
    """The valid choices, or the nearest of them where they are too many to list."""
    options = list(choices)
    if len(options) <= _MOST_CHOICES_SHOWN:
        return f"choose from {', '.join(options)}"
    nearest = get_close_matches(given[:200], options, n=5, cutoff=0)
    return f"the nearest of {len(options)} choices are {', '.join(nearest)}"
