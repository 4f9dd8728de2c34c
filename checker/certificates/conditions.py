"""What a rule asks of the counts, as linear inequalities joined by "and" and "or"."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise, permutations
from typing import Any

from .profiles import Report
from .voting import first_among, points, tier_numbers

# The name of what each agent gives, and what it is about, such as ("margin", 0, 1).
Tally = tuple[Any, ...]
Sum = tuple[tuple[Tally, int], ...]


@dataclass(frozen=True)
class Inequality:
    """The form of this number is at least 0, or above 0."""

    form: int
    strict: bool


@dataclass
class Choice:
    options: list[Condition]


# A list holds if all of its items do.
Condition = Inequality | Choice | list[Any]


def one_of(options: Iterable[Condition]) -> Condition:
    listed = list(options)
    return listed[0] if len(listed) == 1 else Choice(listed)


def unfolded(condition: Condition) -> Iterator[Inequality | Choice]:
    if isinstance(condition, list):
        for part in condition:
            yield from unfolded(part)
    else:
        yield condition


def holds(condition: Condition, sign: Callable[[int], int]) -> bool:
    return all(
        any(holds(option, sign) for option in part.options)
        if isinstance(part, Choice)
        else sign(part.form) >= part.strict
        for part in unfolded(condition)
    )


class Forms:
    """Linear forms in the numbers of agents with each report and, in an assignment, seat."""

    def __init__(
        self,
        reports: list[Report],
        size: int,
        is_election: bool,
        scores: Sequence[Fraction],
    ) -> None:
        self.size, self.seats, self.scores = size, 1 if is_election else size, scores
        self.ballots = [tier_numbers(report, size) for report in reports]
        self.numbers: dict[Sum, int] = {}
        self.tallies: dict[Tally, list[Fraction | int]] = {}
        self.coefficients: list[list[Fraction | int]] = []

    def given(self, tally: Tally, report: int, seat: int) -> Fraction | int:
        tiers, (kind, x, *more) = self.ballots[report], tally
        if kind == "margin":
            return int(tiers[x] < tiers[more[0]]) - int(tiers[x] > tiers[more[0]])
        if kind == "firsts":
            first = first_among(tiers, more[0])
            return Fraction(x in first, len(first))
        if kind == "points":
            return points(tiers, x, self.scores)
        if kind == "confined":
            return all(y in more[0] or tiers[y] < tiers[x] for y in range(self.size))
        own = {"agents": (report,), "capacity": (seat,), "seated": (report, seat)}
        return own[kind] == (x, *more)

    def row(
        self, terms: Iterable[tuple[Tally, int]], strict: bool = False
    ) -> Inequality:
        if (key := tuple(terms)) not in self.numbers:
            classes = [
                (r, x) for r in range(len(self.ballots)) for x in range(self.seats)
            ]
            sums: list[Fraction | int] = [0] * len(classes)
            for tally, factor in key:
                if tally not in self.tallies:
                    self.tallies[tally] = [self.given(tally, *own) for own in classes]
                sums = [a + factor * b for a, b in zip(sums, self.tallies[tally])]
            self.numbers[key] = len(self.coefficients)
            self.coefficients.append(sums)
        return Inequality(self.numbers[key], strict)

    def at_least(self, larger: Tally, smaller: Tally) -> Inequality:
        return self.row([(larger, 1), (smaller, -1)])

    def others(self, *some: int) -> list[int]:
        return [y for y in range(self.size) if y not in some]

    def sets_with(self, x: int, within: Sequence[int]) -> list[tuple[int, ...]]:
        """Those that lack some candidate, ascending as binary numbers."""
        sets = (
            own for k in range(self.size) for own in combinations(within, k) if x in own
        )
        return sorted(sets, key=lambda own: sum(1 << y for y in own))


def margin(x: int, y: int) -> Tally:
    return ("margin", x, y)


def most_points(forms: Forms, w: int) -> Condition:
    return [forms.at_least(("points", w), ("points", y)) for y in forms.others(w)]


def borda(forms: Forms, w: int) -> Condition:
    def margins(x: int, factor: int) -> list[tuple[Tally, int]]:
        return [(margin(x, z), factor) for z in forms.others(x)]

    return [forms.row(margins(w, 1) + margins(y, -1)) for y in forms.others(w)]


def copeland(forms: Forms, w: int) -> Condition:
    def reach(terms: list[tuple[Tally, int]], goal: int) -> Condition:
        total = sum(weight for _, weight in terms)
        if goal <= -total:
            return []
        (tally, weight), *rest = terms
        rows = {
            1: [forms.row([(tally, 1)], True)],
            0: [forms.row([(tally, 1)]), forms.row([(tally, -1)])],
            -1: [forms.row([(tally, -1)], True)],
        }
        possible = [sign for sign in rows if goal - sign * weight <= total - weight]
        return one_of(
            [rows[sign], reach(rest, goal - sign * weight)] for sign in possible
        )

    def lead(y: int) -> list[tuple[Tally, int]]:
        thirds = [
            (own, 1) for z in forms.others(w, y) for own in (margin(w, z), margin(z, y))
        ]
        return [(margin(w, y), 2), *thirds]

    return [reach(lead(y), 0) for y in forms.others(w)]


def minimax(forms: Forms, w: int) -> Condition:
    return [
        one_of(
            [forms.at_least(margin(z, y), margin(x, w)) for x in forms.others(w)]
            for z in forms.others(y)
        )
        for y in forms.others(w)
    ]


def schulze(forms: Forms, w: int) -> Condition:
    def leaving(some: Sequence[int]) -> list[Tally]:
        return [margin(x, y) for x in some for y in forms.others(*some)]

    def bounds(widest: Tally, some: Sequence[int]) -> Condition:
        return [forms.at_least(widest, own) for own in leaving(some) if own != widest]

    def option(widest: Tally, some: Sequence[int]) -> Condition:
        parts = forms.sets_with(w, some)
        return [
            bounds(widest, some),
            one_of(bounds(widest, forms.others(*part)) for part in parts),
        ]

    return [
        one_of(option(widest, some) for widest in leaving(some))
        for some in forms.sets_with(w, forms.others())
    ]


def instant_runoff(forms: Forms, w: int) -> Condition:
    def survives(left: tuple[int, ...]) -> Condition:
        def leaves(x: int) -> Condition:
            rest = tuple(y for y in left if y != x)
            return [
                [
                    forms.at_least(("firsts", y, left), ("firsts", x, left))
                    for y in rest
                ],
                survives(rest),
            ]

        return [] if left == (w,) else one_of(leaves(x) for x in left if x != w)

    return survives(tuple(forms.others()))


def ranked_pairs(forms: Forms, w: int) -> Condition:
    def is_matched(high: int, *rest: int) -> Condition:
        *between, low = rest
        subsets = (
            [x for k, x in enumerate(between) if bits >> k & 1]
            for bits in range(1 << len(between))
        )
        return one_of(
            [
                forms.at_least(margin(*step), margin(low, high))
                for step in pairwise([high, *stops, low])
            ]
            for stops in subsets
        )

    return one_of(
        [
            is_matched(*(w, *rest)[high : low + 1])
            for high, low in combinations(range(forms.size), 2)
        ]
        for rest in permutations(forms.others(w))
    )


def plurality_veto(forms: Forms, w: int) -> Condition:
    everyone = tuple(forms.others())
    return [forms.row([(("firsts", w, everyone), 1)], True)] + [
        forms.row(
            [*((("firsts", x, everyone), 1) for x in some), (("confined", w, some), -1)]
        )
        for some in forms.sets_with(w, everyone)
    ]


# For each voting rule, the condition under which a candidate may win.
CONDITIONS: dict[str, Callable[[Forms, int], Condition]] = {
    "plurality": most_points,
    "scores": most_points,
    "borda": borda,
    "copeland": copeland,
    "plurality-veto": plurality_veto,
    "instant-runoff": instant_runoff,
    "minimax": minimax,
    "schulze": schulze,
    "ranked-pairs": ranked_pairs,
}
