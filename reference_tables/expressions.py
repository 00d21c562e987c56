"""Cells that hold an expression, in their canonical form: `min(40.3, 28.0/k_mod)`.

`spellings.parse_cell` turns what a page prints into this form. Reading and evaluating it needs no Lark and no `eval`.
"""

import ast
import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from etaref.reference_tables.errors import InputError
from etaref.reference_tables.numbers import Interval

LONGEST = 500
DEEPEST = 20
CONSTANTS = {"pi": math.pi}

_EXTREMES = {"min": min, "max": max}
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "^": 3}
_TIGHTEST = 4
_PYTHON_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
_CANONICAL_CHARACTERS = re.compile(r"[A-Za-z0-9_.,+*/^() -]+")
_NUMERAL = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]{1,15})?")


class ExpressionError(InputError):
    """A text is no expression, or an expression has no value for these variables."""


@dataclass(frozen=True)
class Operation:
    """`+`, `-`, `*`, `/` or `^` of two operands, or `min` or `max` of two or more. An exponent is a number."""

    operator: str
    operands: tuple["Expression", ...]


# A number keeps its printed digits, and a string is a variable.
Expression = Decimal | str | Operation
# Told of each minimum or maximum, innermost first, with the values of its terms.
Observer = Callable[[Operation, list[float]], None]


def canonical(expression: Expression) -> str:
    """The one spelling of an expression, with only the brackets that it needs."""
    if not isinstance(expression, Operation):
        return expression if isinstance(expression, str) else format(expression, "f")
    sign = expression.operator
    if sign in _EXTREMES:
        return f"{sign}({', '.join(map(canonical, expression.operands))})"
    left, right = expression.operands
    left_text = _bracketed(left, below=_TIGHTEST if sign == "^" else _BINDING[sign])
    right_text = _bracketed(right, below=_BINDING[sign] + 1)
    return f"{left_text} {sign} {right_text}" if sign in "+-" else f"{left_text}{sign}{right_text}"


@lru_cache(maxsize=4096)
def read_expression(text: str) -> Expression:
    """The tree of a canonical expression. Any other spelling is refused."""
    check_size(text)
    try:
        if _CANONICAL_CHARACTERS.fullmatch(text) and not re.search(r"\b[0-9.]+[A-Za-z_]", text):
            source = text.replace("^", "**")
            expression = _from_python(ast.parse(source, mode="eval").body, source, depth=0)
            if canonical(expression) == text:
                return expression
    except SyntaxError:
        pass
    raise ExpressionError(f"{text!r} is not a canonical expression")


def check_size(text: str) -> None:
    if len(text) > LONGEST:
        raise ExpressionError(f"an expression may have at most {LONGEST} characters, not {len(text)}")


def check_depth(depth: int) -> None:
    if depth > DEEPEST:
        raise ExpressionError(f"an expression may be nested at most {DEEPEST} deep")


def walk(expression: Expression) -> Iterator[Expression]:
    """The expression and all its parts, from left to right."""
    yield expression
    for operand in expression.operands if isinstance(expression, Operation) else ():
        yield from walk(operand)


def variables(expression: Expression) -> tuple[str, ...]:
    return tuple(dict.fromkeys(part for part in walk(expression) if isinstance(part, str) and part not in CONSTANTS))


def terms(expression: Expression) -> tuple[Expression, ...]:
    """The terms of a minimum or maximum. Anything else is its own single term."""
    is_extreme = isinstance(expression, Operation) and expression.operator in _EXTREMES
    return expression.operands if isinstance(expression, Operation) and is_extreme else (expression,)


def evaluate(expression: Expression, values: Mapping[str, float], observe: Observer | None = None) -> float:
    """The value in the cell's printed unit, in which variables that are forces must be given too.

    >>> evaluate(read_expression("min(40.3, 28.0/k_mod)"), {"k_mod": 0.8})
    35.0
    """
    known = {**values, **CONSTANTS}

    def value_of(part: Expression) -> float:
        if not isinstance(part, Operation):
            return _finite(known[part] if isinstance(part, str) else float(part))
        operands = [*map(value_of, part.operands)]
        if part.operator in _EXTREMES:
            if observe:
                observe(part, operands)
            return _EXTREMES[part.operator](operands)
        return _finite(_ARITHMETIC.get(part.operator, math.pow)(*operands))

    _require(expression, known)
    try:
        return value_of(expression)
    except (ArithmeticError, ValueError) as error:
        raise ExpressionError(f"{canonical(expression)} has no value here: {error}") from error


def interval(expression: Expression, values: Mapping[str, float | Interval]) -> Interval:
    """What the printed digits allow: each number may be off by half a unit of its last digit. Exponents are exact."""
    known = {**values, **CONSTANTS}

    def span_of(part: Expression) -> Interval:
        if isinstance(part, Decimal):
            return Interval.printed(part)
        if isinstance(part, str):
            given = known[part]
            return given if isinstance(given, Interval) else Interval(given, given)
        spans = [*map(span_of, part.operands)]
        if pick := _EXTREMES.get(part.operator):
            return Interval(pick(span.low for span in spans), pick(span.high for span in spans))
        if part.operator == "^":
            return _power(spans[0], evaluate(part.operands[1], {}))
        result: Interval = _ARITHMETIC[part.operator](*spans)
        return Interval(_finite(result.low), _finite(result.high))

    _require(expression, known)
    try:
        return span_of(expression)
    except (ArithmeticError, ValueError) as error:
        raise ExpressionError(f"{canonical(expression)} has no bounds here: {error}") from error


def _power(base: Interval, exponent: float) -> Interval:
    holds_zero = base.low <= 0 <= base.high
    return Interval.around(*(math.pow(end, exponent) for end in (base.low, base.high, *[0.0] * holds_zero)))


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise OverflowError("a part of it is not a finite number")
    return value


def _require(expression: Expression, known: Mapping[str, object]) -> None:
    if missing := [name for name in variables(expression) if name not in known]:
        raise ExpressionError(f"{canonical(expression)} needs {' and '.join(missing)}")


def _bracketed(expression: Expression, *, below: int) -> str:
    binding = _BINDING.get(expression.operator, _TIGHTEST) if isinstance(expression, Operation) else _TIGHTEST
    return f"({canonical(expression)})" if binding < below else canonical(expression)


def _from_python(node: ast.expr, source: str, depth: int) -> Expression:
    """The canonical form is a small part of Python's syntax, so its parser serves; nothing is compiled or run."""
    check_depth(depth)

    def numeral(of: ast.expr) -> Decimal:
        text = source[of.col_offset : of.end_col_offset]
        if not _NUMERAL.fullmatch(text):
            raise SyntaxError(text)
        return Decimal(text)

    match node:
        case ast.Constant():
            return numeral(node)
        case ast.Name(id=name) if name not in _EXTREMES:
            return name
        case ast.BinOp(left, ast.Pow(), right):
            return Operation("^", (_from_python(left, source, depth + 1), numeral(right)))
        case ast.BinOp(left, sign, right) if type(sign) in _PYTHON_OPERATORS:
            sides = tuple(_from_python(side, source, depth + 1) for side in (left, right))
            return Operation(_PYTHON_OPERATORS[type(sign)], sides)
        case ast.Call(ast.Name(id=name), [_, _, *_] as arguments, []) if name in _EXTREMES:
            return Operation(name, tuple(_from_python(each, source, depth + 1) for each in arguments))
    raise SyntaxError(source)
