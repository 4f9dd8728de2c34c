"""Serial dictatorship in a random order."""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction

from .arithmetic import Number, total
from .errors import expect
from .limits import MAX_STATES
from .profiles import Point, Profile


def cost_in_random_order(profile: Profile, points: list[Point]) -> Number:
    """The expected cost when agents, in random order, take their best free seat."""
    seated: dict[tuple[int, int], Fraction] = defaultdict(Fraction)
    states = {(tuple(profile.counts), tuple(profile.seats)): Fraction(1)}
    # Each turn has a state, and so has each set of groups that may be left waiting.
    followed, least = 0, max(sum(profile.counts), 2 ** len(profile.counts) - 1)
    expect(least <= MAX_STATES, "the random order has too many states")
    for turns_left in range(sum(profile.counts), 0, -1):
        followed += len(states)
        expect(followed <= MAX_STATES, "the random order has too many states")
        earlier, states = states, defaultdict(Fraction)
        for (waiting, free), chance in earlier.items():
            for group in (g for g, count in enumerate(waiting) if count):
                x = next(x for x in profile.reports[group].ranking if free[x])
                step = chance * waiting[group] / turns_left
                Number.of(step).within_limits()
                seated[group, x] += step / profile.counts[group]
                states[one_less(waiting, group), one_less(free, x)] += step
    return total(
        (point.count, Number.of(seated[point.group, x]) * distance)
        for point in points
        for x, distance in enumerate(point.distances)
    )


def one_less(counts: tuple[int, ...], index: int) -> tuple[int, ...]:
    return tuple(count - (k == index) for k, count in enumerate(counts))
