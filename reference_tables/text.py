"""Text for places that cannot hold all of it: terminals, titles and tooltips."""

import re

SCRIPT = re.compile(r"([_^])\{([^{}]*)\}")


def printable(text: str) -> str:
    """The name or the text of a file may hold escapes that a terminal would obey."""
    return "".join(character if character.isprintable() else "?" for character in text)


def without_script_braces(text: str) -> str:
    """`k_{mod}` becomes `k_mod`."""
    return SCRIPT.sub(r"\1\2", text)
