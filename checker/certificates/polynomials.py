"""Polynomials in alpha with rational coefficients, lowest power first."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from itertools import product, zip_longest

Polynomial = tuple[Fraction, ...]
UNIT: Polynomial = (Fraction(1),)


def trimmed(coefficients: Iterable[Fraction]) -> Polynomial:
    kept = list(coefficients)
    while kept and not kept[-1]:
        kept.pop()
    return tuple(kept)


def added(p: Polynomial, factor: int | Fraction, q: Polynomial) -> Polynomial:
    """p + factor * q."""
    return trimmed(a + factor * b for a, b in zip_longest(p, q, fillvalue=Fraction(0)))


def multiplied(p: Polynomial, q: Polynomial) -> Polynomial:
    if UNIT in (p, q):
        return q if p == UNIT else p
    sums = [Fraction(0)] * (len(p) + len(q))
    for (j, a), (k, b) in product(enumerate(p), enumerate(q)):
        sums[j + k] += a * b
    return trimmed(sums)


def divided(p: Polynomial, q: Polynomial) -> tuple[Polynomial, Polynomial]:
    """The quotient and the remainder."""
    quotient = [Fraction(0)] * len(p)
    while len(p) >= len(q):
        shift = len(p) - len(q)
        quotient[shift] = p[-1] / q[-1]
        p = added(p, -quotient[shift], (Fraction(0),) * shift + q)
    return trimmed(quotient), p


def common_divisor(p: Polynomial, q: Polynomial) -> Polynomial:
    while q:
        p, q = tuple(a / q[-1] for a in q), divided(p, q)[1]
    return p


def derivative(p: Polynomial) -> Polynomial:
    return tuple(k * a for k, a in enumerate(p))[1:]


def sign_at(p: Polynomial, x: Fraction) -> int:
    value = Fraction(0)
    for a in reversed(p):
        value = value * x + a
    return (value > 0) - (value < 0)
