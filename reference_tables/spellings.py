"""The grammar of a capacity cell: every printed spelling, to one canonical expression."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import TYPE_CHECKING

from etaref.reference_tables.expressions import (
    Expression,
    ExpressionError,
    Operation,
    canonical,
    check_depth,
    check_size,
)

if TYPE_CHECKING:
    from lark import Lark, Token, Tree

GRAMMAR = r"""
?sum: product | sum PLUS product -> binary | sum MINUS product -> binary
?product: power | product TIMES power -> binary | product OVER power -> binary
?power: atom | atom "^" exponent -> raised
exponent: MINUS? NUMBER | "{" MINUS? NUMBER "}"
?atom: NUMBER "kN"? -> number
     | SYMBOL -> symbol
     | UNMARKED -> unmarked
     | "(" sum ")" | "[" sum "]"
     | "\\frac" "{" sum "}" "{" sum "}" -> fraction
     | EXTREME "(" terms ")" -> extreme
     | EXTREME "{" terms "}" -> extreme
     | EXTREME "\\{" terms "\\}" -> extreme
     | EXTREME "\\{" _BEGIN terms _END ("\\}" | ".") -> extreme
terms: sum (SEPARATOR sum)+

NUMBER: /[0-9]{1,15}([.,][0-9]{1,15})?/
EXTREME.2: /[Mm](in|ax)/
UNMARKED.2: /kmod|R[a-z]+(\.[a-z]+)+/
SYMBOL: /pi|π|[A-WYZa-wyz](_\{[A-Za-z0-9][A-Za-z0-9.,\/ ]*\}|(_[A-Za-z0-9]+)+)?/
SEPARATOR: ";" | ", " | "\\\\"
PLUS: "+"
MINUS: "-" | "−" | "–"
TIMES: "*" | "×" | "·" | "x" | "X"
OVER: "/"
_BEGIN: /\\begin\{(matrix|array\}\{[lcr])\}/
_END: /\\end\{(matrix|array)\}/
%ignore " "
"""

_FOOTNOTE = re.compile(r"(?:\^\{(\*+)\)?\}|(\*+)\)?)$")
_OPERATORS = {"PLUS": "+", "MINUS": "-", "TIMES": "*", "OVER": "/"}


@dataclass(frozen=True)
class Spelt:
    expression: Expression
    footnote: str = ""

    @property
    def canonical(self) -> str:
        return canonical(self.expression)


def parse_cell(text: str) -> Spelt:
    """Read a cell's plain text, in which sub- and superscripts are written `k_{mod}^{0,5}`.

    >>> parse_cell("Min( 40,3 ; 28.0 / k_{mod} ) **").canonical
    'min(40.3, 28.0/k_mod)'
    """
    from lark import UnexpectedInput

    check_size(text)
    body = " ".join(text.split())
    mark = _FOOTNOTE.search(body)
    body = body[: mark.start()] if mark else body
    try:
        tree = _parser().parse(body)
    except UnexpectedInput as error:
        ended = getattr(getattr(error, "token", None), "type", "") == "$END"
        cause = "it ends too soon" if ended else f"cannot read on from {body[error.pos_in_stream :][:20]!r}"
        raise ExpressionError(f"{text!r} is not an expression: {cause}") from None
    _check_commas(tree, text)
    spelt = Spelt(_expression(tree, depth=0), (mark[1] or mark[2]) if mark else "")
    check_size(spelt.canonical)
    return spelt


@cache
def _parser() -> "Lark":
    from lark import Lark

    return Lark(GRAMMAR, start="sum", parser="lalr", maybe_placeholders=False)


def _check_commas(tree: "Tree[Token]", text: str) -> None:
    """In `min(1, 5; 2)` and `min(1,5, 2)` a comma may be a decimal sign or a separator."""
    tokens = [child for part in tree.iter_subtrees() for child in part.children if isinstance(child, str)]
    separators = {token for token in tokens if token.type == "SEPARATOR"}
    decimal_comma = any(token.type == "NUMBER" and "," in token for token in tokens)
    if ", " in separators and (decimal_comma or len(separators) > 1):
        raise ExpressionError(f"{text!r} is ambiguous: separate its terms with semicolons only")


def _expression(tree: "Tree[Token]", depth: int) -> Expression:
    check_depth(depth)
    tokens = [child for child in tree.children if isinstance(child, str)]
    parts = [child for child in tree.children if not isinstance(child, str)]
    match tree.data:
        case "number" | "exponent":
            return Decimal(f"{'-' * (len(tokens) - 1)}{tokens[-1].replace(',', '.')}")
        case "symbol":
            return "_".join(re.findall("[A-Za-z0-9]+", tokens[0].replace("/", "").replace("π", "pi")))
        case "unmarked":
            return f"{tokens[0][0]}_{tokens[0][1:].replace('.', '_')}"
        case "extreme":
            sign, parts = tokens[0].lower(), [term for term in parts[0].children if not isinstance(term, str)]
        case "binary":
            sign = _OPERATORS[tokens[0].type]
        case rule:
            sign = {"raised": "^", "fraction": "/"}[rule]
    return Operation(sign, tuple(_expression(part, depth + 1) for part in parts))
