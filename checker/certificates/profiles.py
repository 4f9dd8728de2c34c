"""Profiles, and the placements that fit them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise, takewhile
from operator import itemgetter, le
from typing import Any

from .arithmetic import ZERO, Number, stand_ins, total
from .declared import Declared, Inequalities
from .errors import Rejected, Unreadable, expect, require
from .reading import Reader
from .shapes import Json, present_if

# A table's positive entries (group, facility, count): by group, then in `entry_order`.
Table = tuple[tuple[int, int, int], ...]
Matrix = list[list[Number]]


@dataclass(frozen=True)
class Report:
    ranking: tuple[int, ...]  # Every facility with ord, and K of them with top:K.
    approves: frozenset[int]
    tiers: tuple[frozenset[int], ...] = ()  # With tiers.
    yes: int = 0  # A binary digit for each question.

    def above(self, x: int) -> set[int]:
        """The facilities of the tiers before that of x."""
        tiers = self.tiers or ({y} for y in self.ranking)
        return set().union(*takewhile(lambda tier: x not in tier, tiers))

    def all_tiers(self, size: int) -> list[Collection[int]]:
        """With a last one for the facilities that it does not list."""
        tiers: list[Collection[int]] = [*(self.tiers or zip(self.ranking))]
        if len(self.ranking) < size and not self.tiers:
            tiers.append(set(range(size)).difference(self.ranking))
        return tiers


@dataclass
class Space:
    positions: list[Number]  # Empty in a general metric.
    distances: Matrix


@dataclass
class Profile:
    names: list[str]
    capacities: list[int]  # In an election, each is the number of agents.
    seats: list[int]  # What the algorithm may fill.
    is_election: bool
    space: Space | None
    reports: list[Report]
    counts: list[int]
    inequalities: Inequalities

    def order(self) -> list[int]:
        """From left to right where dist tells that, and otherwise as listed."""
        listed = list(range(len(self.names)))
        if self.space and self.space.positions:
            listed.sort(key=self.space.positions.__getitem__)
        return listed


@dataclass
class Point:
    group: int
    count: int
    distances: list[Number]
    goes_to: dict[str, int]  # Under "best" and, where it is given, "assigned".


def read_setting(holder: Json, facilities: int, version: int) -> set[str]:
    """The metric's name, and the kinds of information."""
    metric, info = holder["metric"], holder["info"]
    expect(metric in ("line", "general"), "the metric is unknown")
    partial = {"tiers", *(f"top:{k}" for k in range(1, min(facilities, 64) + 1))}
    known = {"dist", "order", "ord", "app"} | (partial if version >= 3 else set())
    expect(len(known & set(info)) == len(info), "bad info")
    expect(len({"ord", *partial} & set(info)) <= 1, "info has two kinds of ranking")
    ordered = metric == "line" and "dist" not in info
    expect(ordered or "order" not in info, "order is for the line without dist")
    return {metric, *info}


def places(setting: set[str], facilities: int) -> int:
    """How many facilities every report ranks one by one."""
    top = [int(kind[4:]) for kind in setting if kind.startswith("top:")]
    return facilities if "ord" in setting else sum(top)


def read_names(names: list[str]) -> list[str]:
    expect(len(set(names)) == len(names), "two facilities have the same name")
    return names


def index_of(name: str, names: list[str]) -> int:
    expect(name in names, "a name is no facility's")
    return names.index(name)


def read_report(
    row: Json, setting: set[str], names: list[str], declared: Declared
) -> Report:
    length, has_tiers = places(setting, len(names)), "tiers" in setting
    present_if(
        row, ranking=length or has_tiers, approves="app" in setting, yes=declared.names
    )
    yes = sum(1 << k for k, name in enumerate(declared.names) if name in row["yes"])
    expect(yes.bit_count() == len(row.get("yes", [])), "yes is misused")
    written = row.get("ranking", [])
    is_shaped = all(isinstance(item, list) == has_tiers for item in written)
    expect(is_shaped, "a ranking is a list of lists with tiers, and else of names")
    tiers = [
        [index_of(name, names) for name in (item if has_tiers else [item])]
        for item in written
    ]
    ranking = [x for tier in tiers for x in tier]
    approves = [index_of(name, names) for name in row.get("approves", [])]
    complete = (
        len(set(ranking)) == len(ranking) == (len(names) if has_tiers else length)
    )
    expect(complete and all(tiers), "a ranking has the wrong length, or a repetition")
    expect(approves or "app" not in setting, "an approval set is empty")
    expect(len(set(approves)) == len(approves), "a facility is approved twice")
    if has_tiers:
        return Report((), frozenset(approves), tuple(map(frozenset, tiers)))
    return Report(tuple(ranking), frozenset(approves), yes=yes)


def check_points(points: Matrix, distances: Matrix) -> None:
    """Every triangle of one of these points and two facilities."""
    size = len(distances)
    gaps = [gap for x, row in enumerate(distances) for gap in row[: x + 1]]
    values = stand_ins(gaps + [distance for to in points for distance in to], 3)
    for start in range(len(gaps), len(values), size):
        to, between = values[start : start + size], iter(values)
        for x, a in enumerate(to):
            for b, gap in zip(to[: x + 1], between):
                if not abs(a - b) <= gap <= a + b:
                    raise Rejected("a triangle inequality is broken")


def read_space(line: bool, written: list[Any], size: int, reader: Reader) -> Space:
    if line:
        positions = reader.numbers(written, size)
        space = Space(positions, [[abs(x - y) for y in positions] for x in positions])
    else:
        expect(len(written) == size, "distances need a row for each facility")
        space = Space([], [reader.numbers(row, size) for row in written])
        for x, row in enumerate(space.distances):
            column = [other[x] for other in space.distances]
            require(row == column and row[x] == ZERO, "the distances are no metric")
        check_points(space.distances, space.distances)
    for x, y in combinations(range(size), 2):
        require(space.distances[x][y].sign() > 0, "two facilities coincide")
    return space


def check_report(
    report: Report, alpha: Number, to: list[Number], keys: list[Any]
) -> None:
    """The keys compare as the distances do."""
    tiers = ([keys[x] for x in tier] for tier in report.all_tiers(len(to)))
    require(all(max(a) <= min(b) for a, b in pairwise(tiers)), "a ranking is untrue")
    if report.approves:
        order, size = sorted(range(len(to)), key=keys.__getitem__), len(report.approves)
        reach = alpha * to[order[0]]
        is_true = report.approves == set(order[:size]) and to[order[size - 1]] <= reach
        is_next_out = size == len(to) or reach < to[order[size]]
        require(is_true and is_next_out, "an approval set is untrue")


def read_at_once(
    listed: list[Json], profile: Profile, space: Space, alpha: Number, reader: Reader
) -> Matrix:
    """The distances from each point, which lies in the space and fits its group's report."""
    size, is_line, found = len(profile.names), bool(space.positions), []
    on_line: dict[str, list[Number]] = {}
    for point in listed:
        expect(point["group"] < len(profile.counts), "a point's group does not exist")
        present_if(point, at=is_line, distances=not is_line)
        if is_line and point["at"] not in on_line:
            at = reader.number(point["at"])
            on_line[point["at"]] = [abs(x - at) for x in space.positions]
        found.append(
            on_line[point["at"]]
            if is_line
            else reader.numbers(point["distances"], size)
        )
    if not is_line:
        check_points(found, space.distances)
    keys = stand_ins([distance for to in found for distance in to], 2)
    for k, (point, to) in enumerate(zip(listed, found)):
        own = keys[k * size : (k + 1) * size]
        report = profile.reports[point["group"]]
        check_report(report, alpha, to, own)
        for inequality in profile.inequalities.implied_by(report.yes):
            ranked = [to[x] for x in report.ranking]
            require(inequality.holds(ranked), "an answer or an assumption is untrue")
    return found


def read_points(
    listed: list[Json], profile: Profile, space: Space, alpha: Number, reader: Reader
) -> Iterator[list[Number]]:
    """All at once is quicker, but only one by one meets the first fault first."""
    try:
        return iter(read_at_once(listed, profile, space, alpha, reader))
    except (Rejected, Unreadable):
        return (read_at_once([one], profile, space, alpha, reader)[0] for one in listed)


def table_of(points: list[Point], which: str, profile: Profile) -> Table:
    cells: Counter[tuple[int, int]] = Counter()
    rows, columns = [0] * len(profile.counts), [0] * len(profile.names)
    for point in points:
        cells[point.group, point.goes_to[which]] += point.count
        rows[point.group] += point.count
        columns[point.goes_to[which]] += point.count
    seats = profile.capacities if which == "best" else profile.seats
    fits = rows == profile.counts and all(map(le, columns, seats))
    require(fits, f"{which!r} does not meet the counts and capacities")
    has_one_winner = max(columns) == sum(columns)
    require(has_one_winner or not profile.is_election, f"{which!r} has two winners")
    return tuple(
        (group, x, cells[group, x])
        for group in range(len(rows))
        for x in entry_order(profile, group)
        if (group, x) in cells
    )


def entry_order(profile: Profile, group: int) -> Sequence[int]:
    ranking, facilities = profile.reports[group].ranking, len(profile.names)
    return ranking if len(ranking) == facilities else range(facilities)


def counted(
    trips: Iterable[tuple[int, Any]], centrum: int | None
) -> Iterator[tuple[int, Any]]:
    """Of trips (agents, distance), those that a cost adds up: the longest, or all."""
    if centrum is None:
        yield from trips
        return
    for count, distance in sorted(trips, key=itemgetter(1), reverse=True):
        yield min(count, centrum), distance
        centrum -= count
        if centrum <= 0:
            return


def cost(points: list[Point], which: str, centrum: int | None) -> Number:
    trips = ((point.count, point.distances[point.goes_to[which]]) for point in points)
    return total(counted(trips, centrum))
