"""A second checker for the lower-bound certificates of distortion.

Usage: python3 checker/verify.py FILE...

It follows docs/certificates.md and uses the standard library only. The exit status is 0 if
every file is valid, 1 if one is rejected, and 2 if one is unreadable or not covered.
"""

from __future__ import annotations

import json
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import total_ordering
from itertools import combinations, islice, permutations, product
from math import isqrt
from typing import Any

MAX_FILE_BYTES = 64 << 20
MAX_NUMBER_LENGTH = 2000
MAX_BITS = 8192
MAX_DEPTH = 32
MAX_EPS_POWER = 8
MAX_FACILITIES = 12
MAX_CAPACITY = 10**18
MAX_ASSIGNMENTS = 20_000
MAX_GROUPS = 200
MAX_STATES = 100_000


class Unreadable(Exception):
    """The file is malformed, too large, or of a kind that is not covered."""


class Rejected(Exception):
    """The certificate does not prove its claim."""


def expect(condition: object, message: str) -> None:
    if not condition:
        raise Unreadable(message)


def require(condition: object, message: str) -> None:
    if not condition:
        raise Rejected(message)


# Numbers


@total_ordering
class Number:
    """A polynomial in eps over Q(sqrt(d)): terms[k, r] multiplies eps^k * sqrt(r)."""

    def __init__(self, terms: Iterable[tuple[tuple[int, int], Fraction]] = ()) -> None:
        total: dict[tuple[int, int], Fraction] = {}
        for key, value in terms:
            total[key] = total[key] + value if key in total else value
        self.terms = {key: value for key, value in total.items() if value}
        for value in self.terms.values():
            bits = value.numerator.bit_length() + value.denominator.bit_length()
            expect(bits <= 4 * MAX_BITS, "a number is too large")

    @staticmethod
    def of(value: int | Fraction) -> Number:
        return Number([((0, 1), Fraction(value))])

    def __add__(self, other: Number) -> Number:
        return Number([*self.terms.items(), *other.terms.items()])

    def __neg__(self) -> Number:
        return Number((key, -value) for key, value in self.terms.items())

    def __sub__(self, other: Number) -> Number:
        return self + -other

    def __mul__(self, other: Number) -> Number:
        pairs = product(self.terms.items(), other.terms.items())
        return Number(
            ((j + k, 1), a * b * r) if r == s else ((j + k, r * s), a * b)
            for ((j, r), a), ((k, s), b) in pairs
        )

    def __abs__(self) -> Number:
        return -self if self.sign() < 0 else self

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Number) and self.terms == other.terms

    def __lt__(self, other: Number) -> bool:
        return (self - other).sign() < 0

    def powers(self) -> list[int]:
        return [power for power, _ in self.terms]

    def is_plain(self) -> bool:
        return not any(self.powers())

    def coefficient(self, power: int) -> Number:
        return Number(((0, r), a) for (k, r), a in self.terms.items() if k == power)

    def sign(self) -> int:
        """The lowest power of eps decides, and in a + b*sqrt(d) the part of larger size."""
        lowest = self.coefficient(min(self.powers(), default=0))
        squares = sum(a * abs(a) * r for (_, r), a in lowest.terms.items())
        return (squares > 0) - (squares < 0)

    def inverse(self) -> Number:
        expect(self.terms and self.is_plain(), "a divisor is zero or has eps")
        terms = self.terms.items()
        conjugate = Number((key, a if key[1] == 1 else -a) for key, a in terms)
        return conjugate * Number.of(1 / (self * conjugate).terms[0, 1])


ZERO, ONE = Number(), Number.of(1)
Bound = Number | None  # None is inf.


class Reader:
    """Reads the numbers of one certificate, which share at most one square root."""

    def __init__(self) -> None:
        self.alpha: Number | None = None
        self.radicands = {1}
        self.known: dict[str, Number] = {}
        self.tokens: list[str] = []

    def number(self, value: object) -> Number:
        written = text(value)
        if written not in self.known:
            expect(len(written) <= MAX_NUMBER_LENGTH, "a number is too long")
            tokens = re.findall(r"[0-9]+(?:\.[0-9]+)?|[a-z]+|[^ ]", written)
            self.tokens = ["", *reversed(tokens)]
            self.known[written] = self.sum(0)
            expect(self.tokens == [""], f"{written[:60]!r} is no number")
        return self.known[written]

    def numbers(self, value: object, length: int) -> list[Number]:
        expect(len(items(value)) == length, "a list needs a number for each facility")
        return [self.number(item) for item in items(value)]

    def plain(self, value: object) -> Number:
        expect(self.number(value).is_plain(), f"{value!r} may not have eps")
        return self.number(value)

    def factor_of_approval(self, value: object) -> Number:
        expect(self.plain(value) >= ONE, "alpha is below 1")
        return self.plain(value)

    def take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in wanted else ""

    def sum(self, depth: int) -> Number:
        value = self.product(depth)
        while sign := self.take("+", "-"):
            term = self.product(depth)
            value = value + term if sign == "+" else value - term
        return value

    def product(self, depth: int) -> Number:
        value = self.power(depth)
        while sign := self.take("*", "/"):
            factor = self.power(depth)
            value = self.times(value, factor if sign == "*" else factor.inverse())
        return value

    def times(self, left: Number, right: Number) -> Number:
        value = left * right
        expect(max(value.powers(), default=0) <= MAX_EPS_POWER, "eps has a high power")
        return value

    def power(self, depth: int) -> Number:
        expect(depth <= MAX_DEPTH, "a number nests too deep")
        if self.take("-"):
            return -self.power(depth + 1)
        base, value = self.atom(depth), ONE
        if not self.take("^"):
            return base
        exponent = self.take(*map(str, range(65)))
        expect(exponent, "a power must be a whole number from 0 to 64")
        for _ in range(int(exponent)):
            value = self.times(value, base)
        return value

    def atom(self, depth: int) -> Number:
        if self.take("eps"):
            return Number([((1, 1), Fraction(1))])
        if self.alpha is not None and self.take("alpha"):
            return self.alpha
        if re.match("[0-9]", self.tokens[-1]):
            return Number.of(Fraction(self.tokens.pop()))
        root = self.take("sqrt")
        expect(self.take("("), f"{self.tokens[-1][:60]!r} stands where a number should")
        inner = self.sum(depth + 1)
        expect(self.take(")"), "a bracket is not closed")
        return self.square_root(inner) if root else inner

    def square_root(self, inner: Number) -> Number:
        value = inner.terms.get((0, 1), Fraction(0))
        whole = value.numerator * value.denominator
        expect(inner == Number.of(value) and 0 <= whole < 2**32, "sqrt is misused")
        if whole == 0:
            return ZERO
        outside = next(k for k in range(isqrt(whole), 0, -1) if whole % (k * k) == 0)
        radicand = whole // outside**2
        self.radicands.add(radicand)
        expect(len(self.radicands) <= 2, "there are two different square roots")
        return Number([((0, radicand), Fraction(outside, value.denominator))])


def total(terms: Iterable[tuple[int, Number]]) -> Number:
    return sum((Number.of(count) * value for count, value in terms if count), ZERO)


def reaches(paid: Number, best: Number, bound: Bound) -> bool:
    """Whether paid / best tends to at least the bound, where 0/0 is 1."""
    power = min(paid.powers() + best.powers(), default=0)
    paid, best = paid.coefficient(power), best.coefficient(power)
    if best == ZERO:
        return paid != ZERO or (bound is not None and bound <= ONE)
    return bound is not None and paid >= bound * best


# JSON


def text(value: object) -> str:
    if not isinstance(value, str):
        raise Unreadable("a string is expected")
    return value


def items(value: object) -> list[Any]:
    if not isinstance(value, list):
        raise Unreadable("a list is expected")
    return value


def whole(value: object, least: int = 0, limit: int = 2**64) -> int:
    if type(value) is not int or not least <= value < limit:
        raise Unreadable("a whole number is expected, or it is out of range")
    return value


def fields(value: object, *always: str, **when: object) -> dict[str, Any]:
    """An object with exactly the keys `always`, and those of `when` that are true."""
    wanted = {*always, *(key for key, present in when.items() if present)}
    if not isinstance(value, dict) or value.keys() != wanted:
        raise Unreadable(f"an object must have exactly the fields {sorted(wanted)}")
    return value


def peek(value: object, key: str) -> Any:
    if not isinstance(value, dict) or key not in value:
        raise Unreadable(f"the field {key!r} is missing")
    return value[key]


def json_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    expect(len(dict(pairs)) == len(pairs), "an object repeats a key")
    return {key: value for key, value in pairs if value is not None}


# Profiles and placements

Table = tuple[tuple[int, ...], ...]
Matrix = list[list[Number]]


@dataclass(frozen=True)
class Report:
    ranking: tuple[int, ...]
    approves: frozenset[int]


@dataclass
class Space:
    positions: list[Number]  # Empty in a general metric.
    distances: Matrix


@dataclass
class Profile:
    names: list[str]
    capacities: list[int]
    space: Space | None
    reports: list[Report]
    counts: list[int]

    def order(self) -> list[int]:
        """From left to right where dist tells that, and otherwise as listed."""
        listed = list(range(len(self.names)))
        if self.space and self.space.positions:
            listed.sort(key=self.space.positions.__getitem__)
        return listed


@dataclass
class Placed:
    group: int
    count: int
    distances: list[Number]
    goes_to: dict[str, int]  # Under "best" and, unless against a lottery, "assigned".


def read_setting(holder: object) -> set[str]:
    """The metric's name, and the kinds of information."""
    metric = text(peek(holder, "metric"))
    info = [text(kind) for kind in items(peek(holder, "info"))]
    expect(metric in ("line", "general"), "the metric is unknown")
    expect(len({"dist", "order", "ord", "app"} & set(info)) == len(info), "bad info")
    ordered = metric == "line" and "dist" not in info
    expect(ordered or "order" not in info, "order is for the line without dist")
    return {metric, *info}


def read_names(names: Iterable[object]) -> list[str]:
    listed = [text(name) for name in names]
    expect(len(set(listed)) == len(listed), "two facilities have the same name")
    return listed


def index_of(name: object, names: list[str]) -> int:
    expect(name in names, "a name is no facility's")
    return names.index(text(name))


def read_report(value: object, key: str, setting: set[str], names: list[str]) -> Report:
    row = fields(value, key, ranking="ord" in setting, approves="app" in setting)
    ranking = [index_of(name, names) for name in items(row.get("ranking", []))]
    approves = [index_of(name, names) for name in items(row.get("approves", []))]
    complete = sorted(ranking) == list(range(len(names)))
    expect(complete or "ord" not in setting, "a ranking lists each facility once")
    expect(approves or "app" not in setting, "an approval set is empty")
    expect(len(set(approves)) == len(approves), "a facility is approved twice")
    return Report(tuple(ranking), frozenset(approves))


def check_point(to: list[Number], distances: Matrix) -> None:
    for x, y in product(range(len(to)), repeat=2):
        holds = abs(to[x] - to[y]) <= distances[x][y] <= to[x] + to[y]
        require(holds, "a triangle inequality is broken")


def read_space(line: bool, written: object, size: int, reader: Reader) -> Space:
    if line:
        positions = reader.numbers(written, size)
        space = Space(positions, [[abs(x - y) for y in positions] for x in positions])
    else:
        expect(len(items(written)) == size, "distances need a row for each facility")
        space = Space([], [reader.numbers(row, size) for row in items(written)])
        for x, row in enumerate(space.distances):
            column = [other[x] for other in space.distances]
            require(row == column and row[x] == ZERO, "the distances are no metric")
            check_point(row, space.distances)
    for x, y in combinations(range(size), 2):
        require(space.distances[x][y] > ZERO, "two facilities coincide")
    return space


def check_report(report: Report, alpha: Number, to: list[Number]) -> None:
    ranked = [to[x] for x in report.ranking]
    require(ranked == sorted(ranked), "a ranking is untrue")
    if report.approves:
        reach = alpha * min(to)
        within = {x for x, distance in enumerate(to) if distance <= reach}
        require(report.approves == within, "an approval set is untrue")


def table_of(agents: list[Placed], which: str, profile: Profile) -> Table:
    table = [[0] * len(profile.names) for _ in profile.counts]
    for agent in agents:
        table[agent.group][agent.goes_to[which]] += agent.count
    rows, columns = list(map(sum, table)), list(map(sum, zip(*table)))
    fits = rows == profile.counts and columns == profile.capacities
    require(fits, f"{which!r} does not meet the counts and capacities")
    return tuple(map(tuple, table))


def cost(agents: list[Placed], which: str, centrum: int) -> Number:
    trips = [(agent.distances[agent.goes_to[which]], agent.count) for agent in agents]
    counted = []
    for distance, count in sorted(trips, reverse=True):
        counted.append((min(count, centrum), distance))
        centrum -= min(count, centrum)
    return total(counted)


def shares(count: int, free: Sequence[int]) -> Iterator[tuple[int, ...]]:
    if not free:
        yield ()
        return
    for first in range(max(0, count - sum(free[1:])), min(count, free[0]) + 1):
        for rest in shares(count - first, free[1:]):
            yield (first, *rest)


def tables(counts: Sequence[int], free: Sequence[int]) -> Iterator[Table]:
    if not counts:
        yield ()
        return
    for row in shares(counts[0], free):
        for rest in tables(counts[1:], [seats - n for seats, n in zip(free, row)]):
            yield (row, *rest)


def all_tables(profile: Profile) -> list[Table]:
    expect(len(profile.counts) <= MAX_GROUPS, "there are too many groups")
    found = list(
        islice(tables(profile.counts, profile.capacities), MAX_ASSIGNMENTS + 1)
    )
    expect(len(found) <= MAX_ASSIGNMENTS, "there are too many assignments")
    return found


# Rules

Seats = list[tuple[Report, int]]
THREE_SAME = ("three-same-favorite", "three-same-favorite-as-printed")
RANDOM_ORDER = "random-serial-dictatorship"
NEEDS = {
    "virtual-min-match": {"dist", "app"},
    "first-choice-match": {"dist", "ord"},
    "serial-dictatorship": {"ord"},
    RANDOM_ORDER: {"ord"},
    "left-to-right": {"order", "ord"},
    "two-priority-match": {"ord", "app", "f = 2"},
    "monotone-match": {"order", "ord", "app"},
    "general-match": {"line", "dist", "ord", "app"},
    **{name: {"line", "dist", "ord", "app", "f = 3"} for name in THREE_SAME},
}


def is_cheapest(seats: Seats, price: Callable[[Report, int], Number]) -> bool:
    """Bellman and Ford's potentials settle exactly if no cycle of moves saves anything."""
    potential = {x: ZERO for _, x in seats}
    moves = [(x, y, price(r, y) - price(r, x)) for r, x in seats for y in potential]
    for _ in range(len(potential)):
        for x, y, change in moves:
            potential[y] = min(potential[y], potential[x] + change)
    return all(potential[y] <= potential[x] + change for x, y, change in moves)


def is_pareto_optimal(seats: Seats) -> bool:
    envy = {(x, y) for r, x in seats for y in r.ranking[: r.ranking.index(x)]}
    for via in {x for _, x in seats}:
        envy |= {(x, y) for (x, a), (b, y) in product(envy, repeat=2) if a == via == b}
    return all(x != y for x, y in envy)


def cost_in_random_order(profile: Profile, agents: list[Placed]) -> Number:
    """The expected cost when agents, in random order, take their best free seat."""
    seated: dict[tuple[int, int], Fraction] = defaultdict(Fraction)
    states = {(tuple(profile.counts), tuple(profile.capacities)): Fraction(1)}
    followed = 0
    for turns_left in range(sum(profile.counts), 0, -1):
        followed += len(states)
        expect(followed <= MAX_STATES, "the random order has too many states")
        earlier, states = states, defaultdict(Fraction)
        for (waiting, free), chance in earlier.items():
            for group in (g for g, count in enumerate(waiting) if count):
                x = next(x for x in profile.reports[group].ranking if free[x])
                step = chance * waiting[group] / turns_left
                seated[group, x] += step / profile.counts[group]
                states[one_less(waiting, group), one_less(free, x)] += step
    return total(
        (agent.count, Number.of(seated[agent.group, x]) * distance)
        for agent in agents
        for x, distance in enumerate(agent.distances)
    )


def one_less(counts: tuple[int, ...], index: int) -> tuple[int, ...]:
    return tuple(count - (k == index) for k, count in enumerate(counts))


def never_inverted(pairs: Iterable[tuple[int, int]]) -> bool:
    return not any(a < b and s > t for (a, s), (b, t) in permutations(set(pairs), 2))


def is_split(rule: str, fans: Seats, neighbours: list[int], distances: Matrix) -> bool:
    """Each fan comes with the side of its seat: -1, 0 or 1."""
    left, y, right = neighbours

    def fills(x: int, z: int, direction: int) -> bool:
        repaired = distances[x][y] == distances[y][z] and rule != THREE_SAME[1]
        classes = ("x3 x2 x1 z1 z2 z3" if repaired else "x3 x2 x1 z3 z1 z2").split()

        def turn(report: Report) -> int:
            side = "x" if report.ranking.index(x) < report.ranking.index(z) else "z"
            return classes.index(f"{side}{len(report.approves & {x, y, z})}")

        pairs = [(turn(report), direction * side) for report, side in fans]
        return distances[x][y] >= distances[y][z] and never_inverted(pairs)

    return fills(left, right, 1) or fills(right, left, -1)


def follows_priorities(rule: str, seats: Seats, order: list[int], d: Matrix) -> bool:
    trips = [(r, order.index(r.ranking[0]), order.index(x)) for r, x in seats]
    if not never_inverted((home, seat) for _, home, seat in trips):
        return False
    if rule == "left-to-right":
        return True
    sides = [(r, home, (seat > home) - (seat < home)) for r, home, seat in trips]
    if rule == "monotone-match" and {-1, 1} <= {side for _, _, side in sides}:
        return False
    if rule in THREE_SAME and any(home != 1 for _, home, _ in sides):
        return False
    for place in range(len(order)):
        fans = [(r, side) for r, home, side in sides if home == place]
        away = {side for _, side in fans} - {0}
        if len(away) == 2 or (fans and rule in THREE_SAME):
            if not is_split(rule, fans, order[place - 1 : place + 2], d):
                return False
        elif away:
            neighbour = order[place + away.pop()]
            if not never_inverted((neighbour in r.approves, abs(s)) for r, s in fans):
                return False
    return True


class TableRule:
    def __init__(self, written: object) -> None:
        expect(peek(written, "format") == "distortion-rule-1", "unknown rule format")
        self.setting = read_setting(written)
        expect("dist" not in self.setting, "tables cannot use dist")
        keys = ("format", "metric", "info", "facilities", "tables")
        rule = fields(written, *keys, alpha="app" in self.setting)
        Reader().factor_of_approval(rule.get("alpha", "1"))
        names = read_names(items(rule["facilities"]))
        self.needs = self.setting - {"line", "general"} | {f"f = {len(names)}"}
        self.tables: list[dict[Report, list[int]]] = []
        for rows in items(rule["tables"]):
            table = {}
            for row in items(rows):
                report = read_report(row, "costs", self.setting, names)
                table[report] = [whole(c, -(2**63), 2**63) for c in items(row["costs"])]
                expect(
                    len(table[report]) == len(names), "a row has too few or many costs"
                )
            expect(len(table) == len(rows), "a table lists a report twice")
            self.tables.append(table)

    def may_return(self, seats: Seats, order: list[int]) -> bool:
        column = (order if "order" in self.setting else sorted(order)).index

        def seen(report: Report) -> Report:
            ranking = report.ranking if "ord" in self.setting else ()
            approves = report.approves if "app" in self.setting else ()
            return Report(tuple(map(column, ranking)), frozenset(map(column, approves)))

        seats = [(seen(report), column(x)) for report, x in seats]
        table = next((t for t in self.tables if all(r in t for r, _ in seats)), None)
        return table is not None and is_cheapest(
            seats, lambda r, x: Number.of(table[r][x])
        )


def may_return(rule: str | TableRule, profile: Profile, table: Table) -> bool:
    rows = zip(profile.reports, table)
    seats = [(report, x) for report, row in rows for x, n in enumerate(row) if n]
    d = profile.space.distances if profile.space else []
    if isinstance(rule, TableRule):
        return rule.may_return(seats, profile.order())
    if rule == "virtual-min-match":
        return is_cheapest(seats, lambda r, x: min(d[y][x] for y in r.approves))
    if rule == "first-choice-match":
        return is_cheapest(seats, lambda r, x: d[r.ranking[0]][x])
    if rule == "serial-dictatorship":
        return is_pareto_optimal(seats)
    return follows_priorities(rule, seats, profile.order(), d)


# Claims


class Checker:
    """Checks witnesses against one claim."""

    def __init__(self, claim: dict[str, Any], rule: object, reader: Reader) -> None:
        self.reader = reader
        self.setting = read_setting(claim)
        self.line, self.dist = "line" in self.setting, "dist" in self.setting
        self.size = whole(claim["facilities"], 1, MAX_FACILITIES + 1)
        self.bound = None if claim["bound"] == "inf" else reader.plain(claim["bound"])

        objective = text(claim["objective"])
        known = re.fullmatch("social|max|centrum:([1-9][0-9]{0,19})", objective)
        if known is None:
            raise Unreadable("the objective is unknown")
        self.centrum = {"social": 2**64, "max": 1}.get(objective) or int(known[1])

        self.against = text(claim["against"])
        self.lottery = self.against == "any-randomized"
        self.random = self.lottery or self.against == RANDOM_ORDER
        expect(objective == "social" or not self.random, "lotteries need social cost")
        self.rule: str | TableRule | None = None
        needs: set[str] = set()
        if self.against == "table":
            self.rule = TableRule(rule)
            needs = self.rule.needs
        elif self.against not in ("any", "any-randomized", "given"):
            expect(self.against in NEEDS, "the opponent is unknown")
            self.rule, needs = self.against, NEEDS[self.against]
        implied = {"order"} if self.line and self.dist else set()
        offered = self.setting | implied | {f"f = {self.size}"}
        require(needs <= offered, "the rule is not defined in this setting")

    def profile(self, witness: dict[str, Any]) -> Profile:
        listed = items(witness["facilities"])
        expect(len(listed) == self.size, "the number of facilities is not the claim's")
        for facility in listed:
            fields(facility, "name", "capacity", at=self.dist and self.line)
        names = read_names(facility["name"] for facility in listed)
        capacities = [whole(x["capacity"], 0, MAX_CAPACITY + 1) for x in listed]
        groups = items(witness["agents"])
        reports = [read_report(group, "count", self.setting, names) for group in groups]
        expect(len(set(reports)) == len(reports), "two groups have the same report")
        counts = [whole(group["count"]) for group in groups]
        require(counts and all(counts), "there is no group, or an empty one")
        require(sum(counts) == sum(capacities), "agents and seats differ in number")
        space = None
        if self.dist:
            written = [x["at"] for x in listed] if self.line else witness["distances"]
            space = read_space(self.line, written, self.size, self.reader)
        return Profile(names, capacities, space, reports, counts)

    def placement(
        self, written: object, profile: Profile, alpha: Number
    ) -> list[Placed]:
        key = "positions" if self.line else "distances"
        placement = fields(
            written, "agents", weight=self.lottery, **{key: not self.dist}
        )
        space = profile.space or read_space(
            self.line, placement[key], self.size, self.reader
        )
        if "order" in self.setting:
            require(space.positions == sorted(space.positions), "the order is untrue")
        assignments = ["best"] if self.random else ["best", "assigned"]
        agents = []
        for agent in items(placement["agents"]):
            fields(
                agent,
                "group",
                "count",
                "at" if self.line else "distances",
                *assignments,
            )
            group, count = (
                whole(agent["group"], 0, len(profile.counts)),
                whole(agent["count"]),
            )
            require(count > 0, "a count is 0")
            if self.line:
                to = [abs(x - self.reader.number(agent["at"])) for x in space.positions]
            else:
                to = self.reader.numbers(agent["distances"], self.size)
                check_point(to, space.distances)
            check_report(profile.reports[group], alpha, to)
            goes_to = {
                which: index_of(agent[which], profile.names) for which in assignments
            }
            agents.append(Placed(group, count, to, goes_to))
        table_of(agents, "best", profile)
        return agents

    def check(self, written: object, alpha: Number) -> Profile:
        keys = ("facilities", "agents", "placements")
        witness = fields(written, *keys, distances=self.dist and not self.line)
        profile, listed = self.profile(witness), items(witness["placements"])
        several = self.lottery or self.against == "any"
        expect(several or len(listed) == 1, "this opponent takes one placement")
        placements = [self.placement(one, profile, alpha) for one in listed]
        if self.lottery:
            weights = [self.reader.plain(one["weight"]) for one in listed]
            self.check_lottery(profile, weights, placements)
            return profile
        if self.random:
            paid = cost_in_random_order(profile, placements[0])
            best = cost(placements[0], "best", self.centrum)
            require(reaches(paid, best, self.bound), "the ratio is below the bound")
            return profile
        beaten = {table_of(agents, "assigned", profile) for agents in placements}
        for agents in placements:
            paid, best = (
                cost(agents, which, self.centrum) for which in ("assigned", "best")
            )
            require(reaches(paid, best, self.bound), "a ratio is below the bound")
        if self.against == "any":
            require(
                beaten >= set(all_tables(profile)), "an assignment has no placement"
            )
        if self.rule is not None:
            require(
                may_return(self.rule, profile, beaten.pop()), "the rule does not do so"
            )
        return profile

    def check_lottery(
        self, profile: Profile, weights: list[Number], placements: list[list[Placed]]
    ) -> None:
        valid = weights and min(weights) >= ZERO and max(weights) > ZERO
        require(valid, "the weights are negative or all zero")
        fares, best = [[ZERO] * self.size for _ in profile.counts], ZERO
        for weight, agents in zip(weights, placements):
            best += weight * cost(agents, "best", self.centrum)
            for agent in agents:
                share = Number.of(Fraction(agent.count, profile.counts[agent.group]))
                for x, distance in enumerate(agent.distances):
                    fares[agent.group][x] += weight * share * distance
        for table in all_tables(profile):
            paid = total(cell for rows in zip(table, fares) for cell in zip(*rows))
            require(reaches(paid, best, self.bound), "an assignment is below the bound")


def before_approvals(profile: Profile) -> object:
    rankings: Counter[tuple[int, ...]] = Counter()
    for report, count in zip(profile.reports, profile.counts):
        rankings[report.ranking] += count
    return profile.names, profile.capacities, profile.space, rankings


def verify(certificate: object) -> str:
    version = peek(certificate, "format")
    expect(version == "distortion-certificate-1", "the format is unknown")
    claim = peek(certificate, "claim")
    kind, setting = peek(claim, "kind"), read_setting(claim)
    expect(
        kind not in ("curve", "upper"), f"this checker does not cover the kind {kind}"
    )
    expect(kind in ("lower", "adaptive"), "the kind is unknown")
    adaptive = kind == "adaptive"
    keys = ("kind", "bound", "metric", "info", "facilities", "objective", "against")
    fields(claim, *keys, menu=adaptive, alpha="app" in setting and not adaptive)
    has_rule = claim["against"] == "table"
    top = fields(certificate, "format", "claim", "witnesses", rule=has_rule)

    reader = Reader()
    written = items(claim["menu"]) if adaptive else [claim.get("alpha", "1")]
    menu = [reader.factor_of_approval(alpha) for alpha in written]
    reader.alpha = menu[0] if "alpha" in claim else None
    witnesses = items(top["witnesses"])
    expect(len(witnesses) == len(menu) > 0, "each alpha needs one witness")
    if adaptive:
        everyone = claim["against"] in ("any", "any-randomized")
        expect("app" in setting and everyone, "an adaptive bound needs app and any")
    checker = Checker(claim, top.get("rule"), reader)
    seen = [before_approvals(checker.check(*pair)) for pair in zip(witnesses, menu)]
    require(all(one == seen[0] for one in seen), "the witnesses differ before alpha")
    return f"against {claim['against']}, the ratio is at least {claim['bound']}"


def check_file(path: str) -> tuple[int, str]:
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
        expect(len(data) <= MAX_FILE_BYTES, "the file is too large")
        certificate = json.loads(
            data.decode("utf-8-sig"), object_pairs_hook=json_object
        )
        return 0, f"valid: {verify(certificate)}"
    except Rejected as error:
        return 1, f"rejected: {error}"
    except (Unreadable, OSError, ValueError, RecursionError) as error:
        return 2, f"unreadable: {error}"


def main(paths: list[str]) -> int:
    if not paths:
        print(__doc__, file=sys.stderr)
        return 2
    worst = 0
    for path in paths:
        status, verdict = check_file(path)
        print(f"{path}: {verdict}")
        worst = max(worst, status)
    return worst


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
