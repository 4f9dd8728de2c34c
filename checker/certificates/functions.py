"""Numbers that depend on alpha, ordered at the current place of a sweep."""

from __future__ import annotations

import sys
from fractions import Fraction
from itertools import product

from .arithmetic import ZERO, Number
from .errors import Unreadable, expect, require
from .limits import MAX_DEGREE, MAX_DEGREE_TIMES_BITS, MAX_EPS_POWER, MAX_NUMBER_LENGTH
from .polynomials import UNIT, Polynomial, added, common_divisor, divided, multiplied
from .reading import Reader
from .roots import Root, real_roots, sign_here

# A top, and a coprime bottom whose leading coefficient is 1.
Quotient = tuple[Polynomial, Polynomial]
NOTHING: Quotient = ((), UNIT)


def reduced(top: Polynomial, bottom: Polynomial) -> Quotient:
    if bottom == UNIT or not top:
        return top, UNIT
    shared = common_divisor(top, bottom)
    top, bottom = divided(top, shared)[0], divided(bottom, shared)[0]
    return added((), 1 / bottom[-1], top), added((), 1 / bottom[-1], bottom)


def summed(a: Quotient, factor: int, b: Quotient) -> Quotient:
    if a[1] == b[1]:
        return reduced(added(a[0], factor, b[0]), a[1])
    top = added(multiplied(a[0], b[1]), factor, multiplied(b[0], a[1]))
    return reduced(top, multiplied(a[1], b[1]))


class Function(Number):
    """A polynomial in eps whose coefficients, by power, are rational functions of alpha."""

    def __init__(self, parts: dict[int, Quotient]) -> None:
        self.parts = {power: part for power, part in parts.items() if part[0]}

    @staticmethod
    def lifted(number: Number) -> Function:
        """It has no square root."""
        if isinstance(number, Function):
            return number
        terms, bottom = number.terms.items(), number.denominator
        return Function({k: ((Fraction(a, bottom),), UNIT) for (k, _), a in terms})

    def like(self, other: Number) -> Number:
        return Function.lifted(other)

    def plus(self, factor: int, other: Number) -> Number:
        parts = dict(self.parts)
        for power, part in Function.lifted(other).parts.items():
            parts[power] = summed(parts.get(power, NOTHING), factor, part)
        return Function(parts)

    def __mul__(self, other: Number) -> Number:
        parts: dict[int, Quotient] = {}
        for (j, a), (k, b) in product(
            self.parts.items(), Function.lifted(other).parts.items()
        ):
            term = reduced(multiplied(a[0], b[0]), multiplied(a[1], b[1]))
            parts[j + k] = summed(parts.get(j + k, NOTHING), 1, term)
        return Function(parts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Number) and (self - other).sign() == 0

    def powers(self) -> list[int]:
        return list(self.parts)

    def lowest_power(self) -> int:
        alive = (k for k in sorted(self.parts) if sign_here(self.parts[k][0]))
        return next(alive, sys.maxsize)

    def coefficient(self, power: int) -> Number:
        return Function({0: self.parts.get(power, NOTHING)})

    def sign(self) -> int:
        top, bottom = self.parts.get(self.lowest_power(), NOTHING)
        return sign_here(top) * sign_here(bottom)

    def inverse(self) -> Number:
        expect(self.is_plain() and self.sign(), "a divisor is zero or has eps")
        return Function({0: reduced(self.parts[0][1], self.parts[0][0])})

    def within_limits(self) -> Number:
        expect(max(self.parts, default=0) <= MAX_EPS_POWER, "eps has a high power")
        for p in (p for part in self.parts.values() for p in part):
            bits = max(a.numerator.bit_length() + a.denominator.bit_length() for a in p)
            is_small = bits * max(len(p) - 1, 1) <= MAX_DEGREE_TIMES_BITS
            expect(is_small and len(p) - 1 <= MAX_DEGREE, "a function is too large")
        return self


ALPHA = Function({0: ((Fraction(0), Fraction(1)), UNIT)})


class FunctionReader(Reader):
    """It serves at one place only, since reading is what finds a pole."""

    def __init__(self) -> None:
        super().__init__()
        self.alpha = ALPHA

    def square_root(self, inner: Number) -> Number:
        raise Unreadable("a function of alpha has a square root")


def read_polynomial(written: str) -> Function:
    expect("/" not in written, "a polynomial has a division")
    return Function.lifted(FunctionReader().plain(written))


def read_end(written: str) -> Root:
    expect(len(written) <= MAX_NUMBER_LENGTH, "a number is too long")
    if not (written.startswith("root(") and written.endswith(")")):
        return root_of(Reader().plain(written))
    parts = written[len("root(") : -1].split(";")
    expect(len(parts) == 3 and "sqrt" not in written, "a root is misspelled")
    top, bottom = Function.lifted(FunctionReader().plain(parts[0])).parts.get(
        0, NOTHING
    )
    low, high = (root_of(Reader().plain(part)) for part in parts[1:])
    inside = [r for r, _ in real_roots(top) if low.compare(r) <= 0 <= high.compare(r)]
    expect(bottom == UNIT and len(inside) == 1, "the interval holds no single root")
    return inside[0]


def rational_part(number: Number) -> Fraction:
    return Fraction(number.terms.get((0, 1), 0), number.denominator)


def root_of(number: Number) -> Root:
    a = rational_part(number)
    surd = number - Number.of(a)
    if surd == ZERO:
        return Root.of(a)
    polynomial = (a * a - rational_part(surd * surd), -2 * a, Fraction(1))
    return real_roots(polynomial)[surd.sign() > 0][0]


def read_ends(start: str, stop: str) -> tuple[Root, Root | None]:
    low, high = read_end(start), None if stop == "inf" else read_end(stop)
    require(low.compare(Root.of(Fraction(1))) >= 0, "a range starts below 1")
    require(high is None or low.compare(high) <= 0, "a range runs backwards")
    return low, high


def tidy(written: str) -> str:
    return " ".join(written.split())
