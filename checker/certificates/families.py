"""A lower bound that a family of profiles approaches as n grows."""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from math import floor, lcm
from typing import Any

from .arithmetic import ONE, Number, reaches
from .conditions import CONDITIONS, Forms, holds
from .errors import expect, require
from .limits import MAX_CANDIDATES
from .lower import Checker
from .profiles import Profile, cost, table_of
from .reading import Reader
from .rules import may_return
from .shapes import Json, present_if
from .traced import Seats, TracedRule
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


def members(family: Json) -> list[Json]:
    """At two consecutive n from which no count changes its sign, made whole by one factor."""
    counts: list[tuple[Fraction, Fraction]] = []
    with_counts(family, lambda count: counts.append(slope_and_constant(count)))
    first = max(
        [1, *(floor(-constant / slope) + 1 for slope, constant in counts if slope)]
    )
    scale = lcm(*(part.denominator for count in counts for part in count))

    def member(n: int) -> Json:
        def count(written: int | str) -> int:
            slope, constant = slope_and_constant(written)
            expect((slope * n + constant) * scale < 2**63, "a count is too large")
            return int((slope * n + constant) * scale)

        return dict(with_counts(family, count))

    return [member(first), member(first + 1)]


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


def verify_limit(certificate: Json) -> str:
    claim, family, checker, reader = (
        certificate["claim"],
        certificate["family"],
        Checker(certificate),
        Reader(),
    )
    is_plain = not checker.centrum and (
        checker.problem.is_election or checker.problem.fills_every_seat
    )
    is_one_outcome = checker.against == "given" or checker.rule is not None
    expect(
        checker.version >= 5
        and is_plain
        and is_one_outcome
        and len(family["placements"]) == 1,
        "a limit is misused",
    )
    present_if(family, lottery=False)
    if "alpha" in claim:
        reader.alpha = reader.factor_of_approval(claim["alpha"])
    checker.aim_at(reader, [claim["bound"]])
    tables, costs = [], []
    for member in members(family):
        profile = checker.profile(member)
        points = checker.placement(
            member["placements"][0], profile, reader.alpha or ONE
        )
        tables.append(table_of(points, "assigned", profile))
        costs.append([cost(points, which, None) for which in ("assigned", "best")])
    seats = {
        (g, x): (later - count, count) for (g, x, count), (_, _, later) in zip(*tables)
    }
    if isinstance(checker.rule, VotingRule):
        require(may_win(checker.rule, profile, seats), "the rule does not do so")
    elif isinstance(checker.rule, TracedRule):
        require(
            checker.rule.may_return(profile.reports, seats), "the rule does not do so"
        )
    elif checker.rule is not None:
        # It reads only which seats are taken, and that is the same in every member.
        require(may_return(checker.rule, profile, tables[1]), "the rule does not do so")
    # First eps tends to 0, and then it stands for 1/n.
    power = min(own.lowest_power() for own in costs[0])
    paid, best = (
        (after - before).coefficient(power) + EPS * before.coefficient(power)
        for before, after in zip(*costs)
    )
    require(reaches(paid, best, checker.bound), "the limit is below the bound")
    return (
        f"{checker.in_words(reader.alpha)}, {checker.opponent()} has ratios that tend to at least"
        f" {checker.stated or 'inf'} in social cost as n grows, with f = {checker.size} facilities."
    )
