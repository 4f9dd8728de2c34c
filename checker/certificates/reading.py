"""The grammar of numbers."""

from __future__ import annotations

import re
from fractions import Fraction
from math import isqrt

from .arithmetic import ONE, ZERO, Bound, Number
from .errors import expect
from .limits import MAX_DEPTH, MAX_NUMBER_LENGTH, MAX_POWER, MAX_WRITTEN_OUT
from .shapes import COUNT


def read_index(word: str) -> int:
    is_index = re.fullmatch(r"\+?[0-9]{1,4000}", word) and int(word) in COUNT
    expect(is_index, "an index is no whole number")
    return int(word)


class Reader:
    """Reads the numbers of one certificate, which share at most one square root."""

    def __init__(self) -> None:
        self.alpha: Number | None = None
        self.radicands = {1}
        self.known: dict[str, Number] = {}
        self.tokens: list[str] = []
        self.written_out = 0  # The length so far, with every power written out.

    def number(self, written: str) -> Number:
        if written not in self.known:
            expect(len(written) <= MAX_NUMBER_LENGTH, "a number is too long")
            tokens = re.findall(r"[0-9]+(?:\.[0-9]+)?|[a-z]+|[^ ]", written)
            self.tokens, self.written_out = ["", *reversed(tokens)], 0
            value = self.sum(0)
            expect(self.tokens == [""], f"{written[:60]!r} is no number")
            expect(self.written_out <= MAX_WRITTEN_OUT, "a number has too high powers")
            self.known[written] = value
        return self.known[written]

    def numbers(self, written: list[str], length: int) -> list[Number]:
        expect(len(written) == length, "a list needs a number for each facility")
        return [self.number(item) for item in written]

    def plain(self, written: str) -> Number:
        expect(self.number(written).is_plain(), f"{written[:60]!r} may not have eps")
        return self.number(written)

    def bound(self, written: str) -> Bound:
        return None if written == "inf" else self.plain(written)

    def factor_of_approval(self, written: str) -> Number:
        expect(self.plain(written) >= ONE, "alpha is below 1")
        return self.plain(written)

    def take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in wanted else ""

    def sum(self, depth: int) -> Number:
        value = self.product(depth)
        while sign := self.take("+", "-"):
            term = self.product(depth)
            value = (value + term if sign == "+" else value - term).within_limits()
        return value

    def product(self, depth: int) -> Number:
        value = self.power(depth).within_limits()
        while sign := self.take("*", "/"):
            factor = self.power(depth)
            value = (
                value * (factor if sign == "*" else factor.inverse())
            ).within_limits()
        return value

    def power(self, depth: int) -> Number:
        expect(depth <= MAX_DEPTH, "a number nests too deep")
        if self.take("-"):
            return (ZERO - self.power(depth + 1)).within_limits()
        before = self.written_out
        base, value = self.atom(depth), ONE
        if not self.take("^"):
            return base
        digits = self.tokens.pop()
        is_small = re.fullmatch("[0-9]+", digits) and int(digits) <= MAX_POWER
        expect(is_small, f"a power must be a whole number from 0 to {MAX_POWER}")
        self.written_out = before + (self.written_out - before) * max(int(digits), 1)
        for _ in range(int(digits)):
            value = (value * base).within_limits()
        return value

    def atom(self, depth: int) -> Number:
        if self.take("eps"):
            self.written_out += 8
            return Number([((1, 1), 1)])
        if self.alpha is not None and self.take("alpha"):
            self.written_out += 8
            return self.alpha
        if re.match("[0-9]", self.tokens[-1]):
            decimal = self.tokens.pop()
            self.written_out += len(decimal) + len(decimal.partition(".")[2])
            return Number.of(Fraction(decimal))
        if not self.take("sqrt"):
            return self.bracket(depth)
        alpha, self.alpha = self.alpha, None  # The word has no meaning under a root.
        inner = self.bracket(depth + 1)
        self.alpha = alpha
        return self.square_root(inner)

    def bracket(self, depth: int) -> Number:
        expect(self.take("("), f"{self.tokens[-1][:60]!r} stands where a number should")
        inner = self.sum(depth + 1)
        expect(self.take(")"), "a bracket is not closed")
        return inner

    def square_root(self, inner: Number) -> Number:
        whole = inner.terms.get((0, 1), 0) * inner.denominator
        expect(inner.is_rational() and 0 <= whole < 2**32, "sqrt is misused")
        if whole == 0:
            return ZERO
        outside = next(k for k in range(isqrt(whole), 0, -1) if whole % (k * k) == 0)
        radicand = whole // outside**2
        self.radicands.add(radicand)
        expect(len(self.radicands) <= 2, "there are two different square roots")
        return Number([((0, radicand), outside)], inner.denominator)
