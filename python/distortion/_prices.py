"""Prices, and the assignments that cost least under them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from math import isqrt, lcm

from ._errors import InputError, RuleError
from ._number import Number

MAX_PRICE = 2**63
MAX_TIES = 100_000


def _parts(price: Number) -> tuple[Fraction, Fraction, int]:
    """a, b and d of a + b*sqrt(d)."""
    if price.fraction is not None:
        return price.fraction, Fraction(0), 0
    root = re.search(r"sqrt\((\d+)\)", str(price))
    rational, with_one = (
        Number(str(price).replace(root[0], k) if root else "inf").fraction for k in "01"
    )
    if root is None or rational is None or with_one is None:
        raise RuleError(
            f"the rule gave the price {price}; a price is a finite exact number"
        )
    return rational, with_one - rational, int(root[1])


def whole_prices(prices: Sequence[Sequence[object]]) -> list[list[int]]:
    """Whole numbers under which every trade of seats is as good or as bad as under the prices."""
    try:
        rows = [[_parts(Number(price)) for price in row] for row in prices]  # type: ignore[arg-type]
    except InputError as cause:
        raise RuleError(
            f"the rule gave a price that is no exact number: {cause}"
        ) from None
    scale = lcm(
        *(part.denominator for row in rows for a, b, _ in row for part in (a, b))
    )
    radicand, *others = {d for row in rows for _, _, d in row} - {0} or {0}
    if others:
        raise RuleError(
            "the rule's prices have two different square roots; use at most one"
        )
    # A trade changes the total by some a + b*sqrt(d) with parts up to `most`. Unless that is 0, its size is
    # at least 1/(2*most*d), so this close a fraction in place of the root keeps its sign.
    most = (
        2
        * len(rows[0])
        * scale
        * max(abs(part) for row in rows for a, b, _ in row for part in (a, b))
    )
    one = int(2 * most**2 * radicand) + 1
    root = isqrt(radicand * one**2)
    whole = [[int((a * one + b * root) * scale) for a, b, _ in row] for row in rows]
    if any(abs(price) >= MAX_PRICE for row in whole for price in row):
        raise RuleError(
            "the rule's prices have too many digits; round them to simpler fractions"
        )
    return whole


def cheapest(
    prices: list[list[int]], capacities: tuple[int, ...]
) -> list[tuple[int, ...]]:
    """Every assignment of least total price, where each agent has a row of prices."""

    def steps(free: tuple[int, ...]) -> Iterator[tuple[int, tuple[int, ...]]]:
        return (
            (x, (*free[:x], seats - 1, *free[x + 1 :]))
            for x, seats in enumerate(free)
            if seats
        )

    @cache
    def least(agent: int, free: tuple[int, ...]) -> int:
        if least.cache_info().currsize > MAX_TIES or len(prices) > 200:
            raise InputError(
                "with tiers or over 6 facilities, a CostRule takes only few agents; use fewer"
            )
        return (
            min(prices[agent][x] + least(agent + 1, rest) for x, rest in steps(free))
            if agent < len(prices)
            else 0
        )

    starts: list[tuple[tuple[int, ...], tuple[int, ...]]] = [((), capacities)]
    for agent, own in enumerate(prices):
        starts = [
            ((*start, x), rest)
            for start, free in starts
            for x, rest in steps(free)
            if own[x] + least(agent + 1, rest) == least(agent, free)
        ]
        if len(starts) > MAX_TIES:
            raise InputError(
                f"the rule has over {MAX_TIES} tie-breaks here; use fewer agents"
            )
    return [start for start, _ in starts]
