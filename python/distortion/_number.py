"""Exact numbers."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from typing import Any, TypeAlias

from ._errors import InputError
from ._native import Exact

Numeric: TypeAlias = "Number | int | float | Fraction | Decimal"


def spelled(value: object) -> str:
    """A number in the input syntax. A float means what it prints as."""
    if isinstance(value, str):
        return value
    if isinstance(value, Number | numbers.Real | Decimal) and not isinstance(
        value, bool
    ):
        return str(value)
    if type(value).__module__.partition(".")[0] == "sympy":
        return str(value).replace("**", "^").replace("oo", "inf")
    raise InputError(
        f"{value!r} is no number; pass an int, a Fraction, or a string such as '1+sqrt(2)'"
    )


def _exact(value: object) -> Exact:
    if isinstance(value, Number):
        return value._exact
    text = spelled(value)
    try:
        return Exact(text)
    except ValueError as cause:
        raise InputError(f"cannot read the number {text!r}: {cause}") from None


def _comparison(holds: Callable[[int], bool]) -> Callable[[Number, object], bool]:
    def compare(self: Number, other: object) -> Any:
        if isinstance(other, float) and not math.isfinite(other) and other != math.inf:
            return holds(1) if other < 0 else False
        if isinstance(other, float) and math.isfinite(other):
            other = Fraction(other)
        if not isinstance(other, Number | numbers.Real | Decimal):
            return NotImplemented
        return holds(
            self._exact.compare(
                _exact(int(other) if isinstance(other, bool) else other)
            )
        )

    return compare


def _operation(operator: str, swapped: bool) -> Callable[[Number, Numeric], Number]:
    def combine(self: Number, other: Numeric) -> Any:
        if not isinstance(other, Number | numbers.Real | Decimal):
            return NotImplemented
        a, b = self._exact, _exact(other)
        result = object.__new__(Number)
        try:
            result._exact = (
                b.combine(operator, a) if swapped else a.combine(operator, b)
            )
        except ValueError as cause:
            raise InputError(f"{operator} on {self} and {other}: {cause}") from None
        return result

    return combine


class Number:
    """A fraction, a + b*sqrt(d), or `inf`. A distance may also have an infinitesimal `eps`.

    It compares and computes exactly. As with Fraction, a comparison takes a float at
    its binary value.

    >>> from fractions import Fraction
    >>> ratio = Number("1+sqrt(2)")
    >>> Fraction(12, 5) < ratio < Number("sqrt(6)")
    True
    >>> str(ratio * ratio - 3), round(float(ratio), 3)
    ('2*sqrt(2)', 2.414)
    """

    __slots__ = ("_exact",)

    def __init__(self, value: Numeric | str) -> None:
        self._exact: Exact = _exact(value)

    def __str__(self) -> str:
        return self._exact.text()

    def __repr__(self) -> str:
        return f"Number({str(self)!r})"

    def __format__(self, spec: str) -> str:
        is_rounded = spec.endswith(tuple("eEfFgG%"))
        return format(float(self) if is_rounded else str(self), spec)

    def __float__(self) -> float:
        fraction = self.fraction
        return self._exact.rounded() if fraction is None else float(fraction)

    def __bool__(self) -> bool:
        return self != 0

    def __hash__(self) -> int:
        fraction = self.fraction
        return hash(float(self) if fraction is None else fraction)

    def __reduce__(self) -> tuple[type[Number], tuple[str]]:
        return Number, (str(self),)

    @property
    def fraction(self) -> Fraction | None:
        """The same number, if it is rational."""
        text = str(self)
        return None if any(map(str.isalpha, text)) else Fraction(text)

    def _sympy_(self) -> Any:
        sympy = import_module("sympy")
        names = {"inf": sympy.oo, "eps": sympy.Symbol("eps", positive=True)}
        return sympy.sympify(str(self), names)

    def __eq__(self, other: object) -> bool:
        return _equal(self, other)

    __lt__ = _comparison(lambda order: order < 0)
    __le__ = _comparison(lambda order: order <= 0)
    __gt__ = _comparison(lambda order: order > 0)
    __ge__ = _comparison(lambda order: order >= 0)
    __add__, __radd__ = _operation("+", False), _operation("+", True)
    __sub__, __rsub__ = _operation("-", False), _operation("-", True)
    __mul__, __rmul__ = _operation("*", False), _operation("*", True)
    __truediv__, __rtruediv__ = _operation("/", False), _operation("/", True)

    def __neg__(self) -> Number:
        return 0 - self

    def __abs__(self) -> Number:
        return -self if self < 0 else self


_equal = _comparison(lambda order: order == 0)
