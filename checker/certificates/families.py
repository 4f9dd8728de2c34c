"""A lower bound that a family of profiles approaches as n grows."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import reduce
from math import floor
from operator import mul
from typing import Any

from .arithmetic import ONE, ZERO, Number, reaches
from .conditions import CONDITIONS, Forms, holds
from .errors import expect, require
from .game import Game
from .limits import MAX_CANDIDATES, MAX_CELLS
from .lower import Checker
from .profiles import Point, Profile, Table, cost, table_of
from .reading import Reader
from .rules import may_return
from .shapes import Json, present_if
from .tables import all_tables
from .traced import Seats, TracedRule
from .vertices import Amount, vertices
from .voting import VotingRule

EPS = Number([((1, 1), 1)])


def slope_and_constant(count: int | str) -> tuple[Fraction, Fraction]:
    expect(
        re.fullmatch(r"[-0-9n+*/() ]*", str(count)),
        "a count may have only whole numbers and n",
    )
    value = Reader().number(str(count).replace("n", "eps"))
    expect(max(value.powers(), default=0) <= 1, "a count is not linear in n")
    slope, constant = (
        Fraction(value.terms.get((k, 1), 0), value.denominator) for k in (1, 0)
    )
    require((slope or constant) >= 0, "a count is negative for large n")
    return slope, constant


def with_counts(value: Any, change: Callable[[Any], object]) -> Any:
    if isinstance(value, dict):
        return {
            key: change(own)
            if key in ("count", "capacity")
            else with_counts(own, change)
            for key, own in value.items()
        }
    return (
        [with_counts(own, change) for own in value]
        if isinstance(value, list)
        else value
    )


def progression(counts: list[tuple[Fraction, Fraction]]) -> tuple[int, int]:
    """The least n that makes every count whole, and the step to the next."""
    start, period = 0, 1
    for slope, constant in counts:
        rise = slope * period
        excess = (slope * start + constant) * rise.denominator
        require(excess.denominator == 1, "no n makes every count whole")
        inverse = pow(rise.numerator, -1, rise.denominator)
        start += period * (-excess.numerator * inverse % rise.denominator)
        period *= rise.denominator
        expect(period < 2**63, "a count is too large")
    return start, period


def members(family: Json, game: Game) -> tuple[int, int, list[Json]]:
    """The first n, the step to the next, and the witnesses at those two."""
    counts: list[tuple[Fraction, Fraction]] = []
    with_counts(family, lambda count: counts.append(slope_and_constant(count)))
    start, period = progression(counts)
    sizes = [group["count"] for group in family["agents"]]
    sizes += [x["capacity"] for x in family["facilities"] if "capacity" in x]
    steady = sum(own for slope, own in map(slope_and_constant, sizes) if not slope)
    seats = (steady + game.problem.spare_seats) * game.problem.augmentation
    fixed = seats + (game.centrum or 0)
    least = max([1, *(floor((fixed - c) / slope) + 1 for slope, c in counts if slope)])
    first = least + (start - least) % period

    def member(n: int) -> Json:
        def count(written: int | str) -> int:
            slope, constant = slope_and_constant(written)
            expect(slope * n + constant < 2**63, "a count is too large")
            return int(slope * n + constant)

        return dict(with_counts(family, count))

    return first, period, [member(first), member(first + period)]


def may_win(rule: VotingRule, profile: Profile, seats: Seats) -> bool:
    expect(len(profile.names) <= MAX_CANDIDATES, "there are too many candidates")
    forms = Forms(profile.reports, len(profile.names), True, rule.scores)

    def sign(form: int) -> int:
        value = [
            sum(
                forms.coefficients[form][g] * amount[k]
                for (g, _), amount in seats.items()
            )
            for k in (0, 1)
        ]
        return (value > [0, 0]) - (value < [0, 0])

    return holds(CONDITIONS[rule.method](forms, next(iter(seats))[1]), sign)


def amounts(before: Iterable[int], after: Iterable[int]) -> list[Amount]:
    return [(later - count, count) for count, later in zip(before, after)]


def in_member(amount: Amount) -> Number:
    """Here eps stands for the number of the member."""
    return Number([((1, 1), amount[0]), ((0, 1), amount[1])])


class Family(Checker):
    """The members 0 and 1. What is linear in n and adds up in both does so in all."""

    def read(self, witnesses: list[Json]) -> None:
        self.profiles: list[Profile] = []
        self.points: list[list[list[Point]]] = []
        for member in witnesses:
            profile, alpha = self.profile(member), self.reader.alpha or ONE
            self.profiles.append(profile)
            listed = member["placements"]
            self.points.append([self.placement(one, profile, alpha) for one in listed])
        self.counts = amounts(*(profile.counts for profile in self.profiles))
        self.seats = amounts(*(profile.seats for profile in self.profiles))
        empty = (sum(own.seats) - sum(own.counts) for own in self.profiles)
        self.with_nobody = self.counts + amounts(*zip(empty))

    def vertices(self) -> list[Seats]:
        groups = len(self.counts)
        if self.problem.is_election:
            winners = range(self.size)
            return [{(g, x): n for g, n in enumerate(self.counts)} for x in winners]
        expect(groups * self.size <= MAX_CELLS, "the family is too large")
        return [
            {cell: sent for cell, sent in own.items() if cell[0] < groups}
            for own in vertices(self.with_nobody, self.seats)
        ]

    def may_return(self, table: Table, seats: Seats) -> bool:
        profile = self.profiles[1]
        if isinstance(self.rule, VotingRule):
            return may_win(self.rule, profile, seats)
        if isinstance(self.rule, TracedRule):
            return self.rule.may_return(profile.reports, seats)
        # It reads only which seats are taken and free, which stays so from member 1 on.
        return self.rule is None or may_return(self.rule, profile, table)

    def check_outcomes(self) -> None:
        first, answered = set(), []
        for both in zip(*self.points):
            tables = [
                table_of(p, "assigned", own) for p, own in zip(both, self.profiles)
            ]
            seats = {(g, x): (m - n, n) for (g, x, n), (_, _, m) in zip(*tables)}
            require(self.may_return(tables[1], seats), "the rule does not do so")
            costs = [
                [cost(points, which, self.centrum) for which in ("assigned", "best")]
                for points in both
            ]
            # First eps tends to 0, and then it stands for 1/n.
            power = min(own.lowest_power() for own in costs[0])
            paid, best = (
                (after - before).coefficient(power) + EPS * before.coefficient(power)
                for before, after in zip(*costs)
            )
            require(reaches(paid, best, self.bound), "the limit is below the bound")
            first.add(tables[0])
            answered.append(seats)
        if self.against != "any":
            return
        if self.problem.is_election or self.dist and not self.centrum:
            is_whole = all(own in answered for own in self.vertices())
        else:
            sides = (self.with_nobody, self.seats)
            growing = min(sum(slope > 0 for slope, _ in side) for side in sides)
            is_whole = growing <= 1 and first.issuperset(all_tables(self.profiles[0]))
        require(is_whole, "an assignment has no placement")

    def check_weights(self, weights: list[Number]) -> None:
        """Yao's principle at eps = 0, with both sides times the product of the counts."""
        signs = [
            own.coefficient(max(own.powers(), default=0)).sign() for own in weights
        ]
        require(
            1 in signs and -1 not in signs, "a weight is negative, or none is positive"
        )
        outcomes, counts = self.vertices(), list(map(in_member, self.counts))
        expect(len(counts) <= MAX_CELLS, "there are too many groups")
        fares, best = [[ZERO] * self.size for _ in counts], ZERO
        for weight, before, after in zip(weights, *self.points):
            for own, later in zip(before, after):
                mass = weight * in_member((later.count - own.count, own.count))
                to = [distance.coefficient(0) for distance in own.distances]
                best += mass * to[own.goes_to["best"]]
                mass = reduce(mul, counts[: own.group] + counts[own.group + 1 :], mass)
                fares[own.group] = [x + mass * d for x, d in zip(fares[own.group], to)]
        best = reduce(mul, counts, best)
        for seats in outcomes:
            terms = (fares[g][x] * in_member(sent) for (g, x), sent in seats.items())
            paid = sum(terms, ZERO)
            degree = max(paid.powers() + best.powers(), default=0)
            is_enough = reaches(
                paid.coefficient(degree), best.coefficient(degree), self.bound
            )
            require(is_enough, "the limit is below the bound")


def verify_limit(certificate: Json) -> str:
    claim, written, reader = certificate["claim"], certificate["family"], Reader()
    family, placements = Family(certificate), written["placements"]
    is_supported = family.everyone or not family.random and len(placements) == 1
    expect(family.version >= 5 and is_supported, "a limit is misused")
    present_if(written, lottery=False)
    if "alpha" in claim:
        reader.alpha = reader.factor_of_approval(claim["alpha"])
    family.aim_at(reader, [claim["bound"]])
    first, period, witnesses = members(written, family)
    family.read(witnesses)
    if family.lottery:
        texts, n = [own["weight"] for own in placements], f"({first}+{period}*eps)"
        expect(not any("eps" in text for text in texts), "a weight has eps")
        family.check_weights([reader.number(text.replace("n", n)) for text in texts])
    else:
        family.check_outcomes()
    return (
        f"{family.in_words(reader.alpha)}, {family.opponent()} has ratios that tend to"
        f" at least {family.stated or 'inf'} in {family.objective()} as n grows,"
        f" with f = {family.size} {family.problem.facilities}."
    )
