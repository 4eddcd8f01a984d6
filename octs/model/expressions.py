"""Arithmetic on a model's parameters, and nothing more: a model file comes from a stranger."""

import ast
import math
import operator
import threading
import warnings
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from simpleeval import SimpleEval

from octs.common import limits
from octs.common.errors import suggestion

_MATH = "sqrt exp log sin cos tan asin acos atan hypot floor ceil radians degrees"
FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(math, name) for name in _MATH.split()},
    **{function.__name__: function for function in (abs, min, max, round)},
}
_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_SYNTAX = (ast.BinOp, ast.UnaryOp, ast.Call, ast.Name, ast.Load, *_OPERATORS)


@lru_cache(maxsize=4096)
def _parse(text: str) -> tuple[ast.expr, tuple[str, ...]]:
    """The expression's tree, and the names that it needs."""
    if len(text) > limits.EXPRESSION_CHARACTERS:
        raise ValueError(
            f"the expression has {len(text):,} characters, "
            f"and the limit is {limits.EXPRESSION_CHARACTERS}"
        )
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text.strip().replace("^", "**"), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise ValueError(f"'{text}' is neither a number nor an expression") from None
    called = {id(node.func) for node in ast.walk(tree) if isinstance(node, ast.Call)}
    names = []
    for node in ast.walk(tree):
        if id(node) in called and getattr(node, "id", None) not in FUNCTIONS:
            name = ast.unparse(node)
            raise ValueError(f"'{name}' is not a function. {suggestion(name, FUNCTIONS)}")
        if isinstance(node, ast.Constant) and type(node.value) in (int, float):
            node.value = float(repr(node.value))  # so that no arithmetic is on unbounded integers
        elif isinstance(node, ast.Tuple):
            raise ValueError(f"'{text}' has a comma; write decimals with a point")
        elif not isinstance(node, _SYNTAX):
            raise ValueError(f"'{text}' may only have numbers, parameters, + − * / ^ and functions")
        if isinstance(node, ast.Name) and id(node) not in called:
            names.append(node.id)
    return tree, tuple(dict.fromkeys(names))


@lru_cache(maxsize=16)
def _evaluator(thread: int) -> SimpleEval:
    """One for each thread: a new one is a reference cycle for the collector to stall on."""
    return SimpleEval(_OPERATORS, FUNCTIONS)


def names_in(text: str) -> tuple[str, ...]:
    """The names that an expression uses. Raises ValueError if it is not one."""
    return _parse(text)[1]


def evaluate(text: str, values: Mapping[str, float], *keywords: str) -> float:
    """Raises ValueError with the cause. `keywords` are other words that the field would take."""
    tree, names = _parse(text)
    for name in names:
        if name not in values:
            raise ValueError(
                f"'{name}' is not a parameter. {suggestion(name, [*keywords, *values])}"
            )
    try:
        evaluator = _evaluator(threading.get_ident())
        evaluator.names = {name: values[name] for name in names}
        value = float(evaluator.eval(text, previously_parsed=tree))
    except ZeroDivisionError:
        raise ValueError(f"'{text}' divides by zero") from None
    except (ArithmeticError, ValueError, TypeError, RecursionError) as error:
        raise ValueError(f"'{text}' can't be evaluated: {error}") from None
    if not math.isfinite(value):
        raise ValueError(f"'{text}' is too large")
    return value
