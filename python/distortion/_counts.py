"""Counts that a rule may compute with, but only linearly."""

from __future__ import annotations

import builtins
import contextlib
import math
import numbers
import threading
import traceback
from collections.abc import Callable, Iterator
from fractions import Fraction
from operator import add, neg, sub
from pathlib import Path
from typing import Any, NoReturn

from ._errors import RuleError
from ._number import Number

# A coefficient for each group's count, and then for each capacity.
Form = tuple[int, ...]
ALLOWED = (
    "A CountRule may add and subtract counts and capacities, multiply them by an int or a"
    " Fraction, and compare them with each other and with 0."
)
_patching = threading.RLock()


class Oracle:
    """Answers a rule's comparisons."""

    failure: RuleError | None = None

    def is_never_negative(self, form: Form) -> bool:
        """Whether that is so wherever the answers so far hold."""
        raise NotImplementedError

    def is_at_least_zero(self, form: Form) -> bool:
        return self.is_never_negative(form)

    def refuse(self, what: str) -> NoReturn:
        """The failure is kept, since the rule may catch it."""
        frames = traceback.extract_stack()
        own = [f for f in frames if Path(f.filename).parent != Path(__file__).parent][
            -1
        ]
        text = f": {own.line}" if own.line else ""
        self.failure = self.failure or RuleError(
            f"the rule {what}, which it may not, in {own.filename}, line {own.lineno}{text}\n{ALLOWED}"
        )
        raise self.failure


def _refusal(what: str) -> Callable[..., Any]:
    return lambda self, *_: self.oracle.refuse(what)


def _factor(value: object) -> int | Fraction | None:
    if isinstance(value, int | Fraction):
        return value
    if isinstance(value, Number):
        return value.fraction
    return int(value) if isinstance(value, numbers.Integral) else None


def is_zero(value: object) -> bool:
    return isinstance(value, numbers.Real | Number) and value == 0


class Count:
    """A sum of counts and capacities, each times a whole number, over a positive denominator."""

    __slots__ = ("denominator", "form", "oracle")

    def __init__(self, form: Form, oracle: Oracle, denominator: int = 1) -> None:
        common = 1 if denominator == 1 else math.gcd(denominator, *form)
        self.form = form if common == 1 else tuple([a // common for a in form])
        self.oracle, self.denominator = oracle, denominator // common

    def __repr__(self) -> str:
        return "<a count>"

    def __deepcopy__(self, _: object) -> Count:
        return self

    def _times(self, factor: int) -> Form:
        return self.form if factor == 1 else tuple([factor * a for a in self.form])

    def _plus(self, other: object, sign: int, what: str) -> Count:
        if isinstance(other, Count) and other.oracle is self.oracle:
            below = math.lcm(self.denominator, other.denominator)
            left, right = (
                self._times(below // self.denominator),
                other._times(below // other.denominator),
            )
            return Count(
                tuple(map(add if sign > 0 else sub, left, right)), self.oracle, below
            )
        if isinstance(other, Count):
            self.oracle.refuse("keeps a count from an earlier call")
        return self if is_zero(other) else self.oracle.refuse(what.format(repr(other)))

    def __add__(self, other: object) -> Count:
        return self._plus(other, 1, "adds {} to a count")

    __radd__ = __add__

    def __sub__(self, other: object) -> Count:
        return self._plus(other, -1, "subtracts {} from a count")

    def __rsub__(self, other: object) -> Count:
        return (-self)._plus(other, 1, "subtracts a count from {}")

    def __mul__(self, other: object) -> Count:
        if (factor := _factor(other)) is None:
            self.oracle.refuse(f"multiplies a count by {other!r}")
        return Count(
            self._times(factor.numerator),
            self.oracle,
            self.denominator * factor.denominator,
        )

    __rmul__ = __mul__

    def __neg__(self) -> Count:
        return Count(tuple(map(neg, self.form)), self.oracle, self.denominator)

    def __pos__(self) -> Count:
        return self

    def __abs__(self) -> Count:
        return self.least(-self, -1)

    def _exceeds_or_equals(self, other: object, sign: int) -> bool:
        """Whether `sign` times its excess over the other is at least 0."""
        if isinstance(other, float) and math.isinf(other):
            return sign * other < 0
        excess = self._plus(other, -1, "compares a count with {}")
        return self.oracle.is_at_least_zero((excess if sign > 0 else -excess).form)

    def __ge__(self, other: object) -> bool:
        return self._exceeds_or_equals(other, 1)

    def __le__(self, other: object) -> bool:
        return self._exceeds_or_equals(other, -1)

    def __gt__(self, other: object) -> bool:
        return not self <= other

    def __lt__(self, other: object) -> bool:
        return not self >= other

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Count | numbers.Real | Number)
            and self >= other
            and self <= other
        )

    def __bool__(self) -> bool:
        return not self == 0  # noqa: SIM201

    def least(self, other: Count, sign: int) -> Count:
        """The lesser, or with `sign` -1 the greater. Where they are equal either will do, which saves a branch."""
        excess = other - self if sign > 0 else self - other
        if self.oracle.is_never_negative((-excess).form):
            return other
        return self if self.oracle.is_at_least_zero(excess.form) else other

    __hash__ = _refusal("uses a count as a key, or in a set")
    __index__ = __int__ = __float__ = _refusal("takes a count as a plain number")
    __round__ = __floor__ = __ceil__ = __trunc__ = _refusal("rounds a count")
    __truediv__ = __floordiv__ = __mod__ = __divmod__ = _refusal("divides a count")
    __rtruediv__ = __rfloordiv__ = __rmod__ = __rdivmod__ = _refusal(
        "divides by a count"
    )
    __pow__ = __rpow__ = _refusal("takes a power with a count")
    __and__ = __or__ = __xor__ = __lshift__ = __rshift__ = _refusal(
        "takes the bits of a count"
    )


def _extreme(plain: Callable[..., Any], sign: int) -> Callable[..., Any]:
    def extreme(*items: Any, **options: Any) -> Any:
        if not items or "key" in options:
            return plain(*items, **options)
        items = (*items[0],) if len(items) == 1 else items
        counts = [item for item in items if isinstance(item, Count)]
        if not counts or not all(
            isinstance(item, Count) or is_zero(item) for item in items
        ):
            return plain(items, **options)
        found = counts[0] * 0 if len(counts) < len(items) else counts[0]
        for count in counts:
            found = found.least(count, sign)
        return found

    return extreme


@contextlib.contextmanager
def with_few_branches() -> Iterator[None]:
    """Python's own `min(left, 0)` asks whether `left` is 0, which doubles the branches with each group.

    So `min` and `max` are replaced for a while, by functions that give the same values.
    """
    with _patching:
        own: Any = builtins
        plain = own.min, own.max
        own.min, own.max = _extreme(plain[0], 1), _extreme(plain[1], -1)
        try:
            yield
        finally:
            own.min, own.max = plain
