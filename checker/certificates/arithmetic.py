"""Exact numbers, with a square root and an infinitesimal."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from fractions import Fraction
from functools import total_ordering
from itertools import product
from math import gcd, isqrt, lcm
from typing import Any

from .errors import expect
from .limits import MAX_BITS, MAX_EPS_POWER


@total_ordering
class Number:
    """A polynomial in eps over Q(sqrt(d)), in lowest terms.

    The integer terms[k, r], over the positive denominator, multiplies eps^k * sqrt(r).
    """

    def __init__(
        self, terms: Iterable[tuple[tuple[int, int], int]] = (), denominator: int = 1
    ) -> None:
        sums: dict[tuple[int, int], int] = {}
        for key, a in terms:
            sums[key] = sums.get(key, 0) + a
        common = gcd(denominator, *sums.values())
        self.terms = {key: a // common for key, a in sums.items() if a}
        self.denominator = denominator // common

    @staticmethod
    def of(value: int | Fraction) -> Number:
        return Number([((0, 1), value.numerator)], value.denominator)

    def like(self, other: Number) -> Number:
        """The other number as one of this kind, of which a subclass may be a wider one."""
        return other

    def plus(self, factor: int, other: Number) -> Number:
        """self + factor * other."""
        if type(other) is not Number:
            return other.like(self).plus(factor, other)
        terms = [(key, a * other.denominator) for key, a in self.terms.items()]
        terms += [
            (key, factor * b * self.denominator) for key, b in other.terms.items()
        ]
        return Number(terms, self.denominator * other.denominator)

    def __add__(self, other: Number) -> Number:
        return self.plus(1, other)

    def __sub__(self, other: Number) -> Number:
        return self.plus(-1, other)

    def __mul__(self, other: Number) -> Number:
        if type(other) is not Number:
            return other * self
        terms = (
            ((j + k, 1), a * b * r) if r == s else ((j + k, r * s), a * b)
            for ((j, r), a), ((k, s), b) in product(
                self.terms.items(), other.terms.items()
            )
        )
        return Number(terms, self.denominator * other.denominator)

    def __abs__(self) -> Number:
        return ZERO - self if self.sign() < 0 else self

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Number) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((frozenset(self.terms.items()), self.denominator))

    def __lt__(self, other: Number) -> bool:
        return (self - other).sign() < 0

    def __str__(self) -> str:
        """Such as (1+3*sqrt(2))/2, for a number without eps."""
        a, top = self.terms.get((0, 1), 0), ""
        for (_, r), b in self.terms.items():
            if r > 1:
                root = f"sqrt({r})" if abs(b) == 1 else f"{abs(b)}*sqrt({r})"
                signed = f"{'+' if b > 0 else '-'}{root}"
                top = f"{root}{a}" if a < 0 < b else f"{a or ''}{signed}".lstrip("+")
        if self.denominator == 1:
            return top or str(a)
        return (
            f"({top})/{self.denominator}"
            if a and top
            else f"{top or a}/{self.denominator}"
        )

    def powers(self) -> list[int]:
        return [power for power, _ in self.terms]

    def lowest_power(self) -> int:
        """Above every real power if this is zero."""
        return min(self.terms)[0] if self.terms else sys.maxsize

    def is_plain(self) -> bool:
        return not any(self.powers())

    def is_rational(self) -> bool:
        return self.terms.keys() <= {(0, 1)}

    def coefficient(self, power: int) -> Number:
        terms = (((0, r), a) for (k, r), a in self.terms.items() if k == power)
        return Number(terms, self.denominator)

    def sign(self) -> int:
        """The lowest power of eps decides, and in a + b*sqrt(d) the part of larger size."""
        power = self.lowest_power()
        squares = sum(a * abs(a) * r for (k, r), a in self.terms.items() if k == power)
        return (squares > 0) - (squares < 0)

    def inverse(self) -> Number:
        expect(self.terms and self.is_plain(), "a divisor is zero or has eps")
        conjugate = Number(
            (key, a if key[1] == 1 else -a) for key, a in self.terms.items()
        )
        norm = self * conjugate
        return conjugate * Number.of(Fraction(norm.denominator, norm.terms[0, 1]))

    def within_limits(self) -> Number:
        def bits(value: Number) -> int:
            return sum(map(int.bit_length, [value.denominator, *value.terms.values()]))

        expect(max(self.powers(), default=0) <= MAX_EPS_POWER, "eps has a high power")
        if bits(self) > MAX_BITS:
            largest = max(bits(self.coefficient(power)) for power in self.powers())
            expect(largest <= MAX_BITS, "a number or a sum is too large")
        return self


ZERO, ONE = Number(), Number.of(1)
Bound = Number | None  # None is inf.


def total(terms: Iterable[tuple[int, Number]]) -> Number:
    value = ZERO
    for count, term in terms:
        value = value.plus(count, term).within_limits()
    return value


def reaches(paid: Number, best: Number, bound: Bound) -> bool:
    """Whether paid / best tends to at least the bound, where 0/0 is 1."""
    power = min(paid.lowest_power(), best.lowest_power())
    paid, best = paid.coefficient(power), best.coefficient(power)
    if best == ZERO:
        return paid != ZERO or (bound is not None and bound <= ONE)
    return bound is not None and paid >= bound * best


def common_denominator(numbers: Iterable[Number], limit: int) -> int | None:
    """The least one, if it is below the limit."""
    scale = 1
    for denominator in {number.denominator for number in numbers}:
        scale = lcm(scale, denominator)
        if scale >= limit:
            return None
    return scale


def stand_ins(numbers: list[Number], length: int) -> list[Any]:
    """Integers in place of the numbers, for speed; or the numbers, where those are long.

    Adding or subtracting up to `length` stand-ins gives the same sign as for the numbers.
    """
    distinct = {id(number): number for number in numbers}
    if any(type(number) is not Number for number in distinct.values()):
        return numbers
    terms = [term for number in distinct.values() for term in number.terms.items()]
    largest = max([abs(a) for _, a in terms], default=0)
    scale = common_denominator(distinct.values(), 2**256)
    if scale is None or largest >= 2**256:
        return numbers
    keys = {(0, 1), *(key for key, _ in terms)}
    degree, d = max(k for k, _ in keys), max(r for _, r in keys)
    # Times the scale, each coefficient of such a sum is a + b*sqrt(d) with integers up to m.
    # Unless it is 0, its size is at least 1/(2md), since a^2 - d*b^2 is an integer.
    # So a*one + b*root, which is within m of `one` times it, has its sign.
    m = length * largest * scale
    one = 1 if d == 1 else 2 * m * d * (m + 1)
    root = isqrt(d * one**2)
    # Each power of eps outweighs all higher ones together.
    base = m * (one + root) + 1
    unit = {(k, r): base ** (degree - k) * (one if r == 1 else root) for k, r in keys}
    integers = {
        key: scale // n.denominator * sum([a * unit[k] for k, a in n.terms.items()])
        for key, n in distinct.items()
    }
    return [integers[id(number)] for number in numbers]
