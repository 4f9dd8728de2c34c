"""Which candidates a voting rule may elect."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise, permutations
from typing import Any, TypeVar

from .errors import expect
from .limits import MAX_RULE_STATES, MAX_SCORES
from .profiles import Profile, Report

State = TypeVar("State")
Scores = Sequence[Fraction]


def tier_numbers(report: Report, size: int) -> list[int]:
    """For each candidate, how many are in earlier tiers."""
    listed = [*(report.tiers or ([x] for x in report.ranking))]
    numbers, before = [sum(map(len, listed))] * size, 0
    for tier in listed:
        for x in tier:
            numbers[x] = before
        before += len(tier)
    return numbers


def ballots(profile: Profile) -> list[tuple[list[int], int]]:
    return [
        (tier_numbers(report, len(profile.names)), count)
        for report, count in zip(profile.reports, profile.counts)
    ]


def first_among(tiers: list[int], among: Sequence[int]) -> list[int]:
    first = min(tiers[x] for x in among)
    return [x for x in among if tiers[x] == first]


def points(tiers: list[int], x: int, scores: Scores) -> Fraction:
    shared = tiers.count(tiers[x])
    return Fraction(sum(scores[tiers[x] : tiers[x] + shared])) / shared


def first_places(profile: Profile) -> list[int]:
    """With complete rankings."""
    places = [0] * len(profile.names)
    for report, count in zip(profile.reports, profile.counts):
        places[report.ranking[0]] += count
    return places


def survives_vetoes(profile: Profile, winner: int) -> bool:
    """Whether each agent can take one first place from a candidate not above the winner.

    It is a greatest flow, by shortest paths, from the groups through the candidates.
    """
    room: dict[object, dict[object, int]] = defaultdict(lambda: defaultdict(int))
    for group, (report, count) in enumerate(zip(profile.reports, profile.counts)):
        room["start"]["group", group] = count
        for x in report.ranking[report.ranking.index(winner) :]:
            room["group", group][x] = count
    for x, score in enumerate(first_places(profile)):
        room[x]["end"] = score
    while True:
        before: dict[object, object] = {"start": None}
        for node in (queue := list(before)):
            reached = [
                to for to, left in room[node].items() if left and to not in before
            ]
            before.update(dict.fromkeys(reached, node))
            queue.extend(reached)
        if "end" not in before:
            return not any(room["start"].values())
        path: list[object] = ["end"]
        while path[-1] != "start":
            path.append(before[path[-1]])
        amount = min(room[a][b] for b, a in pairwise(path))
        for b, a in pairwise(path):
            room[a][b] -= amount
            room[b][a] += amount


def has_most(scores: Iterable[Any], winner: int) -> bool:
    listed = list(scores)
    return bool(listed[winner] == max(listed))


def has_most_points(profile: Profile, winner: int, scores: Scores) -> bool:
    listed, everyone = ballots(profile), range(len(profile.names))
    return has_most(
        (
            sum(count * points(tiers, x, scores) for tiers, count in listed)
            for x in everyone
        ),
        winner,
    )


def margins(profile: Profile) -> list[list[int]]:
    table = [[0] * len(profile.names) for _ in profile.names]
    for tiers, count in ballots(profile):
        for x, y in permutations(range(len(tiers)), 2):
            if tiers[x] < tiers[y]:
                table[x][y] += count
                table[y][x] -= count
    return table


def reached(table: list[list[int]], start: int, width: int) -> set[int]:
    """Where paths lead whose margins are all at least `width`."""
    for x in (found := [start]):
        found.extend(
            [y for y, own in enumerate(table[x]) if own >= width and y not in found]
        )
    return set(found)


def has_widest_paths(table: list[list[int]], winner: int) -> bool:
    """At every width, she reaches all who reach her."""
    backwards = [list(column) for column in zip(*table)]
    widths = {own for row in table for own in row}
    return all(
        reached(backwards, winner, width) <= reached(table, winner, width)
        for width in widths
    )


def can_end(
    start: State,
    following: Callable[[State], Iterable[State]],
    is_end: Callable[[State], bool],
) -> bool:
    pending, seen = [start], {start}
    while pending:
        if is_end(state := pending.pop()):
            return True
        pending.extend(new := [own for own in following(state) if own not in seen])
        seen.update(new)
        expect(len(seen) <= MAX_RULE_STATES, "the rule has too many ties to follow")
    return False


def survives_runoffs(profile: Profile, winner: int) -> bool:
    listed = ballots(profile)

    def following(left: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        places = dict.fromkeys(left, Fraction(0))
        for tiers, count in listed:
            for x in (first := first_among(tiers, left)):
                places[x] += Fraction(count, len(first))
        fewest = min(places.values())
        last = [x for x in left if places[x] == fewest]
        # Those with no first place pass none on, so they all leave before any other.
        for leaving in [[x] for x in last] if fewest else [last]:
            if winner not in leaving:
                yield tuple(x for x in left if x not in leaving)

    return can_end(
        tuple(range(len(profile.names))), following, lambda left: left == (winner,)
    )


def tops_ranked_pairs(table: list[list[int]], winner: int) -> bool:
    """A state has, for each candidate, itself and all that the fixed pairs put below it."""
    Below = tuple[frozenset[int], ...]

    def fixing(below: Below, pairs: list[tuple[int, int]]) -> Below:
        for x, y in pairs:
            below = tuple(own | below[y] if x in own else own for own in below)
        return below

    def following(below: Below) -> Iterator[Below]:
        pairs = [
            (x, y)
            for x, y in permutations(range(len(table)), 2)
            if x not in below[y] and y not in below[x]
        ]
        greatest = max(table[x][y] for x, y in pairs)
        tied = [(x, y) for x, y in pairs if table[x][y] == greatest]
        with_all = fixing(below, tied)
        on_no_cycle = [(x, y) for x, y in tied if x not in with_all[y]]
        tied.sort(key=lambda pair: pair[0] in below[winner])
        for step in [on_no_cycle] if on_no_cycle else [[pair] for pair in tied]:
            if all(y != winner for _, y in step):
                yield fixing(below, step)

    start = tuple(frozenset([x]) for x in range(len(table)))
    can_answer_defeats = all(
        x in reached(table, winner, row[winner]) for x, row in enumerate(table)
    )
    return can_answer_defeats and can_end(
        start, following, lambda below: len(below[winner]) == len(table)
    )


def by_margins(
    score: Callable[[list[int]], int],
) -> Callable[[Profile, int, Scores], bool]:
    return lambda profile, x, _: has_most(map(score, margins(profile)), x)


# A voting rule is known only by being here, with its test of whether a candidate may win.
VOTING: dict[str, Callable[[Profile, int, Scores], bool]] = {
    "plurality": has_most_points,
    "scores": has_most_points,
    "borda": by_margins(sum),
    "copeland": by_margins(lambda row: sum((own > 0) - (own < 0) for own in row)),
    "plurality-veto": lambda profile, x, _: (
        first_places(profile)[x] > 0 and survives_vetoes(profile, x)
    ),
    "instant-runoff": lambda profile, x, _: survives_runoffs(profile, x),
    "minimax": by_margins(min),
    "schulze": lambda profile, x, _: has_widest_paths(margins(profile), x),
    "ranked-pairs": lambda profile, x, _: tops_ranked_pairs(margins(profile), x),
}
BEFORE_VERSION_5 = ("plurality", "borda", "copeland", "plurality-veto")


@dataclass
class VotingRule:
    method: str
    scores: Scores

    @staticmethod
    def named(name: str) -> VotingRule | None:
        if not name.startswith("scores:"):
            return (
                VotingRule(name, [Fraction(1)])
                if name in VOTING and name != "scores"
                else None
            )
        listed = name.removeprefix("scores:").split(",")
        score = r"-?[0-9]{1,18}(/(?=0*[1-9])[0-9]{1,18})?"
        expect(
            all(re.fullmatch(score, own) for own in listed),
            "a score is no whole number and no fraction",
        )
        expect(len(listed) <= MAX_SCORES, "there are too many scores")
        return VotingRule("scores", [Fraction(own) for own in listed])

    def may_win(self, profile: Profile, winner: int) -> bool:
        return VOTING[self.method](profile, winner, self.scores)
