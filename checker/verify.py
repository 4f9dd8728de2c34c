"""A second checker for the lower-bound certificates of distortion.

Usage: python3 checker/verify.py FILE...   (- reads standard input)

It follows docs/certificates.md and uses the standard library only. A file's status is 0 if it
is valid, 1 if it fails to prove its claim, and 2 if it is malformed, too large or not covered.
The exit status is the highest of these.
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
from itertools import combinations, islice, pairwise, permutations, product, takewhile
from math import gcd, isqrt, lcm
from operator import itemgetter, le, mul
from typing import Any

VERSIONS = {f"distortion-certificate-{version}": version for version in (1, 2, 3)}
MAX_FACILITIES = {1: 12, 2: 64, 3: 64}
MAX_FILE_BYTES = 64 << 20
MAX_NUMBER_LENGTH = 2000
MAX_WRITTEN_OUT = 20_000
MAX_BITS = 8192
MAX_DEPTH = 32
MAX_POWER = 64
MAX_EPS_POWER = 8
MAX_CAPACITY = 10**18
MAX_ASSIGNMENTS = 20_000
MAX_GROUPS = 200
MAX_STATES = 100_000
MAX_DISTANCES = 10**7
MAX_PARETO_OPTIMAL = 10**6
MAX_BRANCHES = 2 * 10**7
MAX_WORK = 10**9
SLOWDOWN = 20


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
    """A polynomial in eps over Q(sqrt(d)), in lowest terms.

    The integer terms[k, r], over the positive denominator, multiplies eps^k * sqrt(r).
    """

    def __init__(
        self, terms: Iterable[tuple[tuple[int, int], int]] = (), denominator: int = 1
    ) -> None:
        sums: dict[tuple[int, int], int] = {}
        for key, a in terms:
            sums[key] = sums.get(key, 0) + a
        common = gcd(denominator, *sums.values())
        self.terms = {key: a // common for key, a in sums.items() if a}
        self.denominator = denominator // common

    @staticmethod
    def of(value: int | Fraction) -> Number:
        return Number([((0, 1), value.numerator)], value.denominator)

    def plus(self, factor: int, other: Number) -> Number:
        """self + factor * other."""
        terms = [(key, a * other.denominator) for key, a in self.terms.items()]
        terms += [
            (key, factor * b * self.denominator) for key, b in other.terms.items()
        ]
        return Number(terms, self.denominator * other.denominator)

    def __add__(self, other: Number) -> Number:
        return self.plus(1, other)

    def __sub__(self, other: Number) -> Number:
        return self.plus(-1, other)

    def __mul__(self, other: Number) -> Number:
        terms = (
            ((j + k, 1), a * b * r) if r == s else ((j + k, r * s), a * b)
            for ((j, r), a), ((k, s), b) in product(
                self.terms.items(), other.terms.items()
            )
        )
        return Number(terms, self.denominator * other.denominator)

    def __abs__(self) -> Number:
        return ZERO - self if self.sign() < 0 else self

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Number) and vars(self) == vars(other)

    def __lt__(self, other: Number) -> bool:
        return (self - other).sign() < 0

    def __str__(self) -> str:
        """Such as (1+3*sqrt(2))/2, for a number without eps."""
        a, top = self.terms.get((0, 1), 0), ""
        for (_, r), b in self.terms.items():
            if r > 1:
                root = f"sqrt({r})" if abs(b) == 1 else f"{abs(b)}*sqrt({r})"
                signed = f"{'+' if b > 0 else '-'}{root}"
                top = f"{root}{a}" if a < 0 < b else f"{a or ''}{signed}".lstrip("+")
        if self.denominator == 1:
            return top or str(a)
        return (
            f"({top})/{self.denominator}"
            if a and top
            else f"{top or a}/{self.denominator}"
        )

    def powers(self) -> list[int]:
        return [power for power, _ in self.terms]

    def lowest_power(self) -> int:
        """Above every real power if this is zero."""
        return min(self.terms)[0] if self.terms else sys.maxsize

    def is_plain(self) -> bool:
        return not any(self.powers())

    def is_rational(self) -> bool:
        return self.terms.keys() <= {(0, 1)}

    def coefficient(self, power: int) -> Number:
        terms = (((0, r), a) for (k, r), a in self.terms.items() if k == power)
        return Number(terms, self.denominator)

    def sign(self) -> int:
        """The lowest power of eps decides, and in a + b*sqrt(d) the part of larger size."""
        power = self.lowest_power()
        squares = sum(a * abs(a) * r for (k, r), a in self.terms.items() if k == power)
        return (squares > 0) - (squares < 0)

    def inverse(self) -> Number:
        expect(self.terms and self.is_plain(), "a divisor is zero or has eps")
        conjugate = Number(
            (key, a if key[1] == 1 else -a) for key, a in self.terms.items()
        )
        norm = self * conjugate
        return conjugate * Number.of(Fraction(norm.denominator, norm.terms[0, 1]))

    def within_limits(self) -> Number:
        def bits(value: Number) -> int:
            return sum(map(int.bit_length, [value.denominator, *value.terms.values()]))

        expect(max(self.powers(), default=0) <= MAX_EPS_POWER, "eps has a high power")
        if bits(self) > MAX_BITS:
            largest = max(bits(self.coefficient(power)) for power in self.powers())
            expect(largest <= MAX_BITS, "a number or a sum is too large")
        return self


ZERO, ONE = Number(), Number.of(1)
Bound = Number | None  # None is inf.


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
            self.known[written] = self.sum(0)
            expect(self.tokens == [""], f"{written[:60]!r} is no number")
            expect(self.written_out <= MAX_WRITTEN_OUT, "a number has too high powers")
        return self.known[written]

    def numbers(self, written: list[str], length: int) -> list[Number]:
        expect(len(written) == length, "a list needs a number for each facility")
        return [self.number(item) for item in written]

    def plain(self, written: str) -> Number:
        expect(self.number(written).is_plain(), f"{written[:60]!r} may not have eps")
        return self.number(written)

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


def total(terms: Iterable[tuple[int, Number]]) -> Number:
    value = ZERO
    for count, term in terms:
        value = value.plus(count, term).within_limits()
    return value


def reaches(paid: Number, best: Number, bound: Bound) -> bool:
    """Whether paid / best tends to at least the bound, where 0/0 is 1."""
    power = min(paid.lowest_power(), best.lowest_power())
    paid, best = paid.coefficient(power), best.coefficient(power)
    if best == ZERO:
        return paid != ZERO or (bound is not None and bound <= ONE)
    return bound is not None and paid >= bound * best


def common_denominator(numbers: Iterable[Number], limit: int) -> int | None:
    """The least one, if it is below the limit."""
    scale = 1
    for denominator in {number.denominator for number in numbers}:
        scale = lcm(scale, denominator)
        if scale >= limit:
            return None
    return scale


def stand_ins(numbers: list[Number], length: int) -> list[Any]:
    """Integers in place of the numbers, for speed; or the numbers, where those are long.

    Adding or subtracting up to `length` stand-ins gives the same sign as for the numbers.
    """
    distinct = {id(number): number for number in numbers}
    terms = [term for number in distinct.values() for term in number.terms.items()]
    largest = max([abs(a) for _, a in terms], default=0)
    scale = common_denominator(distinct.values(), 2**256)
    if scale is None or largest >= 2**256:
        return numbers
    keys = {(0, 1), *(key for key, _ in terms)}
    degree, d = max(k for k, _ in keys), max(r for _, r in keys)
    # Times the scale, each coefficient of such a sum is a + b*sqrt(d) with integers up to m.
    # Unless it is 0, its size is at least 1/(2md), since a^2 - d*b^2 is an integer.
    # So a*one + b*root, which is within m of `one` times it, has its sign.
    m = length * largest * scale
    one = 1 if d == 1 else 2 * m * d * (m + 1)
    root = isqrt(d * one**2)
    # Each power of eps outweighs all higher ones together.
    base = m * (one + root) + 1
    unit = {(k, r): base ** (degree - k) * (one if r == 1 else root) for k, r in keys}
    integers = {
        key: scale // n.denominator * sum([a * unit[k] for k, a in n.terms.items()])
        for key, n in distinct.items()
    }
    return [integers[id(number)] for number in numbers]


# JSON

# A shape is str, a range of integers, a list of one shape, or the keys that an object may have.
# A tuple is a choice of two shapes of lists.
# A key that ends in "?" may be left out; where it belongs is checked later.
Json = dict[str, Any]
COUNT = range(2**64)
REPORT = {"ranking?": [str], "approves?": [str]}
SETTING = {"metric": str, "info": [str], "alpha?": str}
CLAIM = {
    "kind": str,
    "bound": str,
    "menu?": [str],
    "facilities": COUNT,
    "problem?": str,
    "spare_seats?": COUNT,
    "augmentation?": COUNT,
    "candidates?": [str],
    "objective": str,
    "against": str,
}
ROW = {**REPORT, "costs": [range(-(2**63), 2**63)]}
RULE = {"format": str, **SETTING, "facilities": [str], "tables": [[ROW]]}
POINT = {
    "group": COUNT,
    "count": COUNT,
    "at?": str,
    "distances?": [str],
    "assigned?": str,
    "best": str,
}
PLACEMENT = {
    "weight?": str,
    "positions?": [str],
    "distances?": [[str]],
    "agents": [POINT],
}
WITNESS = {
    "facilities": [{"name": str, "capacity?": COUNT, "at?": str}],
    "distances?": [[str]],
    "agents": [{"count": COUNT, **REPORT, "ranking?": ([str], [[str]])}],
    "lottery?": [[str]],
    "placements": [PLACEMENT],
}
CERTIFICATE = {
    "format": str,
    "claim": {**CLAIM, **SETTING},
    "rule?": RULE,
    "answers?": str,
    "witnesses": [WITNESS],
}


def check_shape(value: Any, shape: object, key: str) -> None:
    if isinstance(shape, dict):
        expect(isinstance(value, dict), f"{key!r} needs an object")
        for name in shape:
            expect(name in value or name[-1] == "?", f"{name!r} is missing")
        for name, inner in value.items():
            wanted = shape.get(name, shape.get(f"{name}?"))
            expect(wanted and "?" not in name, f"the key {name[:60]!r} is unknown")
            check_shape(inner, wanted, name)
    elif isinstance(shape, tuple):
        is_nested = isinstance(value, list) and value and isinstance(value[0], list)
        check_shape(value, shape[bool(is_nested)], key)
    elif isinstance(shape, list):
        expect(isinstance(value, list), f"{key!r} needs a list")
        for item in value:
            check_shape(item, shape[0], key)
    elif isinstance(shape, range):
        expect(
            type(value) is int and value in shape, f"{key!r} needs an integer in range"
        )
    elif isinstance(value, str):
        value.encode()  # Half of a surrogate pair is no text, and raises a ValueError.
    else:
        raise Unreadable(f"{key!r} needs a string")


def present_if(holder: Json, **keys: object) -> None:
    """A key must be there exactly when it means something."""
    for key, wanted in keys.items():
        if (key in holder) != bool(wanted):
            raise Unreadable(
                f"{key!r} {'is missing' if wanted else 'does not belong here'}"
            )


def json_object(pairs: list[tuple[str, Any]]) -> Json:
    expect(len(dict(pairs)) == len(pairs), "an object repeats a key")
    return dict(pairs)


def json_integer(digits: str) -> int:
    expect(digits != "-0" and len(digits) <= 20, "an integer is -0, or too long")
    return int(digits)


# Profiles and placements

# A table's positive entries (group, facility, count): by group, then in `entry_order`.
Table = tuple[tuple[int, int, int], ...]
Matrix = list[list[Number]]


@dataclass(frozen=True)
class Report:
    ranking: tuple[int, ...]  # Every facility with ord, and K of them with top:K.
    approves: frozenset[int]
    tiers: tuple[frozenset[int], ...] = ()  # With tiers.

    def above(self, x: int) -> set[int]:
        """The facilities of the tiers before that of x."""
        tiers = self.tiers or ({y} for y in self.ranking)
        return set().union(*takewhile(lambda tier: x not in tier, tiers))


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
    known = {"dist", "order", "ord", "app"} | (partial if version == 3 else set())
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


def read_report(row: Json, setting: set[str], names: list[str]) -> Report:
    length, has_tiers = places(setting, len(names)), "tiers" in setting
    present_if(row, ranking=length or has_tiers, approves="app" in setting)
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
    return Report(tuple(ranking), frozenset(approves))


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


def check_report(report: Report, alpha: Number, to: list[Number]) -> None:
    tiers = [*(report.tiers or (frozenset([x]) for x in report.ranking))]
    tiers.append(frozenset(range(len(to))).difference(*tiers))
    for near, far in pairwise([to[x] for x in tier] for tier in tiers if tier):
        require(max(near) <= min(far), "a ranking is untrue")
    if report.approves:
        reach = alpha * min(to)
        within = {x for x, distance in enumerate(to) if distance <= reach}
        require(report.approves == within, "an approval set is untrue")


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


# Listing tables


def shares(count: int, free: Sequence[tuple[int, int]]) -> Iterator[dict[int, int]]:
    """The ways to spread agents over pairs (facility, free seats)."""
    if count == 0:
        yield {}
        return
    (x, room), later = free[0], sum(room for _, room in free[1:])
    for here in range(max(0, count - later), min(count, room) + 1):
        for rest in shares(count - here, free[1:]):
            yield {x: here, **rest} if here else rest


def tables(
    profile: Profile, group: int, free: list[tuple[int, int]]
) -> Iterator[Table]:
    """The ways to seat this group and the later ones."""
    if group == len(profile.counts):
        yield ()
        return
    for row in shares(profile.counts[group], free):
        entries = tuple(
            (group, x, row[x]) for x in entry_order(profile, group) if x in row
        )
        left = [(x, room - row.get(x, 0)) for x, room in free if room > row.get(x, 0)]
        for rest in tables(profile, group + 1, left):
            yield entries + rest


def all_tables(profile: Profile) -> Iterator[Table]:
    if profile.is_election:
        groups = list(enumerate(profile.counts))
        return (tuple((g, x, n) for g, n in groups) for x in range(len(profile.names)))
    expect(len(profile.counts) <= MAX_GROUPS, "there are too many groups")
    free = [(x, room) for x, room in enumerate(profile.seats) if room]
    beyond = islice(tables(profile, 0, free), MAX_ASSIGNMENTS, None)
    expect(next(beyond, None) is None, "there are too many assignments")
    return tables(profile, 0, free)


@dataclass(slots=True)
class Seating:
    """A stage in listing the Pareto-optimal tables."""

    rankings: list[tuple[int, ...]]
    unseated: list[int]
    points_at: list[int]  # While some are unseated, the group's best free facility.
    waits: list[bool]  # Whether the group has decided there.
    free: list[int]
    excess: list[
        int
    ]  # Agents who point at a facility, waiting or not, less free seats.
    seated: Table

    def point(self, group: int) -> None:
        for x in self.rankings[group]:
            if self.free[x]:
                self.points_at[group], self.waits[group] = x, False
                self.excess[x] += self.unseated[group]
                return

    def undecided(self) -> int | None:
        """The first group that points at a contested facility and has not decided there."""
        for group, x in enumerate(self.points_at):
            if self.excess[x] > 0 and not self.waits[group]:
                return group
        return None

    def choices(self, group: int) -> range:
        """Seats that the group leaves must go to other agents who do not wait there."""
        x, others = self.points_at[group], sum(self.unseated) - self.unseated[group]
        for other, y in enumerate(self.points_at):
            if y == x and self.waits[other]:
                others -= self.unseated[other]
        least, most = (
            max(self.free[x] - others, 0),
            min(self.free[x], self.unseated[group]),
        )
        return range(most, least - 1, -1)

    def after(self, group: int, count: int) -> Seating:
        """The stage after so many of the group sit where it points."""
        x = self.points_at[group]
        lists = (
            self.unseated[:],
            self.points_at[:],
            self.waits[:],
            self.free[:],
            self.excess[:],
        )
        seated = (*self.seated, (group, x, count)) if count else self.seated
        stage = Seating(self.rankings, *lists, seated)
        stage.unseated[group] -= count
        stage.free[x] -= count
        stage.waits[group] = True
        if not stage.free[x]:
            stage.excess[x] = 0
            for other, y in enumerate(self.points_at):
                if y == x and stage.unseated[other]:
                    stage.point(other)
        return stage

    def completed(self) -> Table:
        """Everyone takes the facility that she points at. Pointers only move down."""
        rest = zip(range(len(self.unseated)), self.points_at, self.unseated)
        entries = [*self.seated, *filter(itemgetter(2), rest)]
        return tuple(sorted(entries, key=itemgetter(0)))


def pareto_optimal_tables(profile: Profile) -> Iterator[Table]:
    groups, free = len(profile.counts), profile.seats
    expect(groups <= MAX_GROUPS, "there are too many groups")
    rankings, excess = (
        [report.ranking for report in profile.reports],
        [-n for n in free],
    )
    stage = Seating(
        rankings, profile.counts, [0] * groups, [False] * groups, free, excess, ()
    )
    for first in range(groups):
        stage.point(first)
    pending: list[tuple[Seating, int, range]] = []  # The branches still to take.
    found = branches = 0
    while True:
        group = stage.undecided()
        if group is not None:
            if counts := stage.choices(group):
                branches += len(counts)
                expect(branches <= MAX_BRANCHES, "the listing has too many branches")
                pending.append((stage, group, counts))
        elif max(stage.excess) <= 0:
            found += 1
            expect(
                found <= MAX_PARETO_OPTIMAL, "too many assignments are Pareto-optimal"
            )
            yield stage.completed()
        if not pending:
            return
        stage, group, counts = pending.pop()
        if len(counts) > 1:
            pending.append((stage, group, counts[1:]))
        stage = stage.after(group, counts[0])


# Trying many tables on the same distances

# Trips, as two lists: how many agents make each, and its index in the rows laid end to end.
Trips = tuple[list[int], list[int]]


class Threshold:
    """Whether a cost reaches the bound.

    Distances are never negative, so nothing cancels in a cost. Let eps^m be the lowest power
    in the cost of `best`. A trip with a lower power makes the ratio infinite, and otherwise
    only the coefficients of eps^m count. So one number without eps stands for each distance,
    and a cost reaches the bound exactly if those add up to `needed` or more.
    """

    def __init__(self, rows: Matrix, best: Number, bound: Bound, agents: int) -> None:
        power = best.lowest_power()
        if bound is None:
            needed = ONE
        elif best == ZERO:
            needed = ZERO if bound <= ONE else ONE
        else:
            needed = max(bound * best.coefficient(power), ZERO)

        def value(distance: Number) -> Number:
            if distance.lowest_power() < power:
                return needed
            return ZERO if bound is None else distance.coefficient(power)

        numbers = [*(value(distance) for row in rows for distance in row), needed]
        *self.values, self.needed = stand_ins(numbers, agents + 1)
        scale = common_denominator(numbers, 2**63)
        is_small = scale is not None and all(
            n.is_rational() and n.terms.get((0, 1), 0) * scale < 2**63 * n.denominator
            for n in numbers
        )
        self.slowdown = 1 if is_small else SLOWDOWN

    def is_met(self, trips: Trips, centrum: int | None) -> bool:
        counts, values = trips[0], map(self.values.__getitem__, trips[1])
        if isinstance(self.needed, Number):
            return total(counted(zip(counts, values), centrum)) >= self.needed
        if centrum is None:
            return bool(sum(map(mul, counts, values)) >= self.needed)
        return bool(
            sum(n * d for n, d in counted(zip(counts, values), centrum)) >= self.needed
        )


def hand_out(table: Table, counts: tuple[int, ...], facilities: int) -> Trips:
    """Points with these counts take the table's seats in turn.

    Both run through the same groups with the same totals, so each group gets its own seats.
    """
    agents, indices, point, left = [], [], -1, 0
    for _, x, seats in table:
        while seats:
            if not left:
                point += 1
                left = counts[point]
            count = min(left, seats)
            agents.append(count)
            indices.append(point * facilities + x)
            seats, left = seats - count, left - count
    return agents, indices


class SharedPlacements:
    """Placements without `assigned`, each of which may answer many tables."""

    def __init__(self, facilities: int, centrum: int | None) -> None:
        self.facilities, self.centrum, self.work = facilities, centrum, 0
        # The latest to answer a table comes first, since the next table is much like that one.
        self.placements: list[tuple[tuple[int, ...], Threshold]] = []

    def add(self, points: list[Point], bound: Bound) -> None:
        best = cost(points, "best", self.centrum)
        points = sorted(points, key=lambda point: point.group)
        counts = tuple(point.count for point in points)
        rows = [point.distances for point in points]
        self.placements.append((counts, Threshold(rows, best, bound, sum(counts))))

    def answer(self, table: Table) -> bool:
        known: dict[tuple[int, ...], Trips] = {}
        for index, (counts, threshold) in enumerate(self.placements):
            self.work += (len(counts) + len(table)) * threshold.slowdown
            expect(self.work <= MAX_WORK, "trying the tables takes too much work")
            trips = known.get(counts)
            if trips is None:
                trips = known[counts] = hand_out(table, counts, self.facilities)
            if threshold.is_met(trips, self.centrum):
                self.placements.insert(0, self.placements.pop(index))
                return True
        return False


# Rules

Seats = list[tuple[Report, int]]
THREE_SAME = ("three-same-favorite", "three-same-favorite-as-printed")
RANDOM_ORDER = "random-serial-dictatorship"
VOTING = ("plurality", "borda", "copeland", "plurality-veto")
CHANCES = (RANDOM_ORDER, "random-dictatorship", "given-lottery")
NEEDS = {
    "virtual-min-match": {"seats", "dist", "app"},
    "first-choice-match": {"seats", "dist", "ord"},
    "serial-dictatorship": {"seats", "ranked"},
    RANDOM_ORDER: {"seats", "ord"},
    "left-to-right": {"full", "order", "ord"},
    "two-priority-match": {"full", "ord", "app", "f = 2"},
    "monotone-match": {"full", "order", "ord", "app"},
    "general-match": {"full", "line", "dist", "ord", "app"},
    **{name: {"full", "line", "dist", "ord", "app", "f = 3"} for name in THREE_SAME},
    **{name: {"winner", "ord"} for name in (*VOTING, "random-dictatorship")},
}


def is_cheapest(
    seats: Seats, empty: list[int], price: Callable[[Report, int], Number]
) -> bool:
    """Bellman and Ford's potentials settle exactly if no cycle of moves saves anything.

    From an empty seat nobody moves on, at no cost.
    """
    potential = {x: ZERO for x in [*empty, *(x for _, x in seats)]}
    moves = [(x, y, price(r, y) - price(r, x)) for r, x in seats for y in potential]
    moves += [(x, y, ZERO) for x in empty for y in potential]
    for _ in range(len(potential) + 1):
        before = dict(potential)
        for x, y, change in moves:
            potential[y] = min(potential[y], potential[x] + change)
        if potential == before:
            return True
    return False


def is_pareto_optimal(seats: Seats, empty: list[int]) -> bool:
    """A facility whose agents rank none of the remaining ones higher is on no cycle."""
    envy: dict[int, set[int]] = {x: set() for _, x in seats}
    for report, x in seats:
        envy[x].update(report.above(x))
    if not all(higher.isdisjoint(empty) for higher in envy.values()):
        return False
    while content := [x for x, higher in envy.items() if higher.isdisjoint(envy)]:
        del envy[content[0]]
    return not envy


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


def first_places(profile: Profile) -> list[int]:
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


def may_win(rule: str, profile: Profile, winner: int) -> bool:
    scores, candidates = first_places(profile), range(len(profile.names))
    if rule == "plurality-veto":
        return scores[winner] > 0 and survives_vetoes(profile, winner)
    above: Counter[tuple[int, int]] = Counter()
    for report, count in zip(profile.reports, profile.counts):
        above.update(dict.fromkeys(combinations(report.ranking, 2), count))
    if rule == "borda":
        scores = [sum(above[x, y] for y in candidates) for x in candidates]
    elif rule == "copeland":
        wins = [pair for pair in list(above) if above[pair] > above[pair[1], pair[0]]]
        scores = [sum((x == a) - (x == b) for a, b in wins) for x in candidates]
    return scores[winner] == max(scores)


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
    def __init__(self, rule: Json, version: int) -> None:
        expect(rule["format"] == "distortion-rule-1", "unknown rule format")
        self.setting = read_setting(rule, len(rule["facilities"]), version)
        expect(self.setting.isdisjoint(("dist", "tiers")), "tables cannot use that")
        present_if(rule, alpha="app" in self.setting)
        expect(
            0 < len(rule["facilities"]) <= MAX_FACILITIES[version],
            "the rule has no facility, or too many",
        )
        names = read_names(rule["facilities"])
        self.places = places(self.setting, len(names))
        self.needs = self.setting & {"order", "app"}
        self.needs |= {"seats", f"f = {len(names)}", f"{self.places} places"}
        self.tables: list[dict[Report, list[int]]] = []
        for rows in rule["tables"]:
            table = {
                read_report(row, self.setting, names): row["costs"] for row in rows
            }
            expect(len(table) == len(rows), "a table lists a report twice")
            complete = all(len(costs) == len(names) for costs in table.values())
            expect(complete, "a row needs one cost for each facility")
            self.tables.append(table)

    def may_return(self, seats: Seats, empty: list[int], order: list[int]) -> bool:
        column = (order if "order" in self.setting else sorted(order)).index

        def seen(report: Report) -> Report:
            ranking = report.ranking[: self.places]
            approves = report.approves if "app" in self.setting else ()
            return Report(tuple(map(column, ranking)), frozenset(map(column, approves)))

        seats = [(seen(report), column(x)) for report, x in seats]
        table = next((t for t in self.tables if all(r in t for r, _ in seats)), None)
        return table is not None and is_cheapest(
            seats, list(map(column, empty)), lambda r, x: Number.of(table[r][x])
        )


def may_return(rule: str | TableRule, profile: Profile, table: Table) -> bool:
    seats = [(profile.reports[group], x) for group, x, _ in table]
    d = profile.space.distances if profile.space else []
    free = list(profile.seats)
    for _, x, count in table:
        free[x] -= count
    empty = [x for x, room in enumerate(free) if room]
    if isinstance(rule, TableRule):
        return rule.may_return(seats, empty, profile.order())
    if rule in VOTING:
        return may_win(rule, profile, table[0][1])
    if rule == "virtual-min-match":
        return is_cheapest(seats, empty, lambda r, x: min(d[y][x] for y in r.approves))
    if rule == "first-choice-match":
        return is_cheapest(seats, empty, lambda r, x: d[r.ranking[0]][x])
    if rule == "serial-dictatorship":
        return is_pareto_optimal(seats, empty)
    return follows_priorities(rule, seats, profile.order(), d)


# Claims

OPPONENTS = {
    "any": "every deterministic algorithm",
    "any-randomized": "every randomized algorithm",
    "given": "the given assignment",
    "table": "the certificate's table rule, under some tie-break,",
    **{rule: f"{rule}, under some tie-break," for rule in NEEDS},
    **{rule: f"{rule}, in expectation," for rule in CHANCES},
    "given-lottery": "the given lottery, in expectation,",
}


def read_objective(objective: str) -> int | None:
    """How many of the largest distances count; None for all."""
    if objective in ("social", "max"):
        return 1 if objective == "max" else None
    expect(
        re.fullmatch("centrum:[1-9][0-9]{0,19}", objective), "the objective is unknown"
    )
    centrum = int(objective.removeprefix("centrum:"))
    expect(centrum in COUNT, "the objective is unknown")
    return centrum


class Problem:
    """What the algorithm is asked for: an assignment, or one winner."""

    def __init__(self, claim: Json, version: int) -> None:
        keys = {"problem", "spare_seats", "augmentation"} & claim.keys()
        self.is_election, self.fills_every_seat = "problem" in keys, not keys
        self.spare_seats: int = claim.get("spare_seats", 0)
        self.augmentation: int = claim.get("augmentation", 1)
        expect(version == 3 or not keys, "elections and empty seats need version 3")
        expect(claim.get("problem", "winner") == "winner", "the problem is unknown")
        expect(len(keys) == 1 or not self.is_election, "an election has no seats")
        expect(claim.get("spare_seats", 1) > 0, "spare_seats is 0")
        expect(claim.get("augmentation", 2) > 1, "augmentation is below 2")

    def offers(self) -> set[str]:
        if self.is_election:
            return {"winner"}
        return {"seats", "full"} if self.fills_every_seat else {"seats"}

    def __str__(self) -> str:
        spare = f", with {self.spare_seats} spare seat" + "s" * (self.spare_seats > 1)
        return (
            ", choosing one winner" * self.is_election
            + spare * (self.spare_seats > 0)
            + f", with augmentation {self.augmentation}" * (self.augmentation > 1)
        )


class Checker:
    """Checks witnesses against one claim."""

    def __init__(self, certificate: Json) -> None:
        claim, self.version = certificate["claim"], VERSIONS[certificate["format"]]
        self.adaptive = claim["kind"] == "adaptive"
        self.setting = read_setting(claim, claim["facilities"], self.version)
        self.problem = Problem(claim, self.version)
        self.line, self.dist = "line" in self.setting, "dist" in self.setting
        present_if(
            claim, menu=self.adaptive, alpha="app" in self.setting and not self.adaptive
        )
        self.size: int = claim["facilities"]
        expect(
            0 < self.size <= MAX_FACILITIES[self.version],
            "there is no facility, or too many",
        )
        self.centrum = read_objective(claim["objective"])

        self.against: str = claim["against"]
        expect(self.against in OPPONENTS, "the opponent is unknown")
        present_if(certificate, rule=self.against == "table")
        expect(self.against != "given-lottery" or self.version == 3, "needs version 3")
        self.lottery = self.against == "any-randomized"
        self.random = self.lottery or self.against in CHANCES
        self.everyone = self.lottery or self.against == "any"
        has_trades = (
            self.everyone and "ord" in self.setting and not self.problem.is_election
        )
        self.pareto_only = has_trades and (
            self.version == 2 or "answers" in certificate
        )
        if "candidates" in claim:
            is_plain = self.against == "any" and not self.adaptive
            expect(
                self.problem.is_election and is_plain, "candidates does not belong here"
            )
            expect(len(claim["candidates"]) == self.size, "a candidate has no bound")
        expect(self.centrum is None or not self.random, "lotteries need social cost")
        self.rule: str | TableRule | None = (
            self.against if self.against in NEEDS else None
        )
        needs = NEEDS.get(self.against, set())
        if self.against == "table":
            self.rule = TableRule(certificate["rule"], self.version)
            needs = self.rule.needs
        implied = {"order"} if self.line and self.dist else set()
        ranked = places(self.setting, self.size)
        implied |= {"ranked"} if ranked or "tiers" in self.setting else set()
        implied |= {f"{k} places" for k in range(ranked + 1)}
        offered = self.setting | implied | self.problem.offers() | {f"f = {self.size}"}
        require(needs <= offered, "the rule is not defined in this setting")
        if "answers" in certificate:
            is_known = certificate["answers"] == "pareto-optimal"
            expect(has_trades and self.version == 3 and is_known, "answers is misused")
        if self.adaptive:
            expect(
                "app" in self.setting and self.everyone,
                "an adaptive bound needs app and any",
            )

        self.reader = Reader()
        if "alpha" in claim:
            self.reader.alpha = self.reader.factor_of_approval(claim["alpha"])
        self.stated, *self.candidates = (
            None if bound == "inf" else self.reader.plain(bound)
            for bound in [claim["bound"], *claim.get("candidates", [])]
        )
        self.bound = self.stated
        # With augmentation, a ratio below 1 counts as 1.
        if (
            self.problem.augmentation > 1
            and self.bound is not None
            and self.bound <= ONE
        ):
            self.bound = ZERO

    def profile(self, witness: Json) -> Profile:
        listed, groups = witness["facilities"], witness["agents"]
        expect(len(listed) == self.size, "the number of facilities is not the claim's")
        names = read_names([facility["name"] for facility in listed])
        problem = self.problem
        for facility in listed:
            present_if(facility, capacity=not problem.is_election)
        capacities = [facility.get("capacity", 0) for facility in listed]
        expect(max(capacities) <= MAX_CAPACITY, "a capacity is too large")
        counts = [group["count"] for group in groups]
        require(counts and all(counts), "there is no group, or an empty one")
        agents, seats = sum(counts), [n * problem.augmentation for n in capacities]
        is_even = problem.is_election or agents + problem.spare_seats == sum(capacities)
        require(is_even, "agents and seats differ in number")
        is_small = problem.fills_every_seat or max(agents, sum(seats)) <= MAX_CAPACITY
        expect(is_small, "there are too many agents or seats")
        if problem.is_election:
            capacities = seats = [agents] * self.size
        reports = [read_report(group, self.setting, names) for group in groups]
        expect(len(set(reports)) == len(reports), "two groups have the same report")
        for facility in listed:
            present_if(facility, at=self.dist and self.line)
        present_if(witness, distances=self.dist and not self.line)
        space = None
        if self.dist:
            written = [x["at"] for x in listed] if self.line else witness["distances"]
            space = read_space(self.line, written, self.size, self.reader)
        return Profile(
            names, capacities, seats, problem.is_election, space, reports, counts
        )

    def placement(
        self, placement: Json, profile: Profile, alpha: Number
    ) -> list[Point]:
        line, chooses = self.line, not self.dist
        present_if(
            placement,
            weight=self.lottery,
            positions=chooses and line,
            distances=chooses and not line,
        )
        layout = placement.get("positions" if line else "distances", [])
        space = profile.space or read_space(line, layout, self.size, self.reader)
        if "order" in self.setting:
            require(space.positions == sorted(space.positions), "the order is untrue")
        listed, points = placement["agents"], []
        shared = self.pareto_only and not any("assigned" in point for point in listed)
        for point in listed:
            group, count = point["group"], point["count"]
            expect(group < len(profile.counts), "a point's group does not exist")
            require(count > 0, "a count is 0")
            present_if(
                point,
                assigned=not self.random and not shared,
                at=line,
                distances=not line,
            )
            if line:
                to = [abs(x - self.reader.number(point["at"])) for x in space.positions]
            else:
                to = self.reader.numbers(point["distances"], self.size)
                check_points([to], space.distances)
            check_report(profile.reports[group], alpha, to)
            given = [which for which in ("assigned", "best") if which in point]
            goes_to = {which: index_of(point[which], profile.names) for which in given}
            points.append(Point(group, count, to, goes_to))
        table_of(points, "best", profile)
        return points

    def check(self, witness: Json, alpha: Number) -> Profile:
        present_if(witness, lottery=self.against == "given-lottery")
        profile, listed = self.profile(witness), witness["placements"]
        distances = sum(len(one["agents"]) + self.size for one in listed) * self.size
        expect(
            self.version == 1 or distances <= MAX_DISTANCES,
            "there are too many distances",
        )
        expect(self.everyone or len(listed) == 1, "this opponent takes one placement")
        if self.lottery:
            self.check_lottery(profile, listed, alpha)
        elif self.random:
            points = self.placement(listed[0], profile, alpha)
            self.check_ratio(self.expected_cost(witness, profile, points), points)
        else:
            self.check_answers(profile, listed, alpha)
        return profile

    def expected_cost(
        self, witness: Json, profile: Profile, points: list[Point]
    ) -> Number:
        if self.against == RANDOM_ORDER:
            return cost_in_random_order(profile, points)
        if "lottery" in witness:
            rows = self.read_lottery(witness["lottery"], profile)
        else:
            agents = sum(profile.counts)
            shares = [Number.of(Fraction(n, agents)) for n in first_places(profile)]
            rows = [shares] * len(profile.counts)
        return total(
            (point.count, chance * distance)
            for point in points
            for chance, distance in zip(rows[point.group], point.distances)
        )

    def read_lottery(self, texts: Json, profile: Profile) -> list[list[Number]]:
        shape = [self.size] * len(profile.counts)
        expect([len(row) for row in texts] == shape, "a chance is missing")
        rows = [[self.reader.plain(chance) for chance in row] for row in texts]
        for row in rows:
            is_whole = total((1, chance) for chance in row) == ONE
            require(is_whole and min(row) >= ZERO, "the chances are no lottery")
            require(row == rows[0] or not profile.is_election, "the rows differ")
        for seats, column in zip(profile.seats, zip(*rows)):
            load = total(zip(profile.counts, column))
            require(load <= Number.of(Fraction(seats)), "it overfills a facility")
        return rows

    def check_ratio(self, paid: Number, points: list[Point]) -> None:
        best = cost(points, "best", self.centrum)
        require(reaches(paid, best, self.bound), "a ratio is below the bound")
        if self.candidates:
            own = self.candidates[points[0].goes_to["assigned"]]
            require(reaches(paid, best, own), "a winner's ratio is below its bound")

    def check_answers(
        self, profile: Profile, listed: list[Json], alpha: Number
    ) -> None:
        beaten, shared = set(), SharedPlacements(self.size, self.centrum)
        for placement in listed:
            points = self.placement(placement, profile, alpha)
            if "assigned" not in points[0].goes_to:
                shared.add(points, self.bound)
                continue
            table = table_of(points, "assigned", profile)
            if self.rule is not None:
                require(
                    may_return(self.rule, profile, table), "the rule does not do so"
                )
            self.check_ratio(cost(points, "assigned", self.centrum), points)
            beaten.add(table)
        if self.against == "any":
            for table in (pareto_optimal_tables if self.pareto_only else all_tables)(
                profile
            ):
                answered = table in beaten or shared.answer(table)
                require(answered, "an assignment has no placement")

    def check_lottery(
        self, profile: Profile, listed: list[Json], alpha: Number
    ) -> None:
        fares, best, some_weight = (
            [[ZERO] * self.size for _ in profile.counts],
            ZERO,
            False,
        )
        for placement in listed:
            points = self.placement(placement, profile, alpha)
            weight = self.reader.plain(placement["weight"])
            require(weight >= ZERO, "a weight is negative")
            some_weight |= weight > ZERO
            for point in points:
                share = weight * Number.of(
                    Fraction(point.count, profile.counts[point.group])
                )
                fares[point.group] = [
                    (fare + share * distance).within_limits()
                    for fare, distance in zip(fares[point.group], point.distances)
                ]
            best = (best + weight * cost(points, "best", None)).within_limits()
        require(some_weight, "no weight is positive")
        if not self.pareto_only:
            for table in all_tables(profile):
                paid = total((count, fares[g][x]) for g, x, count in sorted(table))
                require(
                    reaches(paid, best, self.bound), "an assignment is below the bound"
                )
            return
        threshold, work = Threshold(fares, best, self.bound, sum(profile.counts)), 0
        for table in pareto_optimal_tables(profile):
            work += len(table) * threshold.slowdown
            expect(work <= MAX_WORK, "trying the tables takes too much work")
            trips = hand_out(table, tuple(profile.counts), self.size)
            require(threshold.is_met(trips, None), "an assignment is below the bound")

    def theorem(self, menu: list[Number], profile: Profile) -> str:
        """Made of checked values and fixed words, and of no text from the file."""
        top = f"top:{places(self.setting, self.size)}"
        known = ("dist", "order", "ord", "tiers", top, "app")
        kinds = [kind for kind in known if kind in self.setting]
        setting = "On the line" if self.line else "In a general metric"
        setting += f" with {'+'.join(kinds) or 'no information'}"
        opponent = OPPONENTS[self.against]
        if self.against == "given" and profile.is_election:
            opponent = "the given winner"
        if self.adaptive:
            opponent += (
                f" that picks alpha from {{{', '.join(map(str, menu))}}},"
                " without chance and before it sees approvals,"
            )
        elif "app" in kinds:
            setting += f" at alpha = {menu[0]}"
        objective = {None: "social", 1: "maximum"}.get(
            self.centrum, f"{self.centrum}-centrum"
        )
        empty = f", {profile.capacities.count(0) or 'none'} of them empty"
        each = ", ".join(str(bound or "inf") for bound in self.candidates)
        return (
            f"{setting}{self.problem}, {opponent} has ratio at least {self.stated or 'inf'}"
            f" in {objective} cost, with n = {sum(profile.counts)} agents"
            f" and f = {self.size} facilities{'' if profile.is_election else empty}."
            + f" In the order listed, the winners have ratios at least {each}."
            * bool(each)
        )


def before_approvals(profile: Profile) -> object:
    rankings: Counter[object] = Counter()
    for report, count in zip(profile.reports, profile.counts):
        rankings[report.ranking, report.tiers] += count
    return profile.names, profile.capacities, profile.space, rankings


def verify(certificate: Any) -> str:
    """The theorem that the certificate proves."""
    expect(isinstance(certificate, dict), "the file holds no object")
    expect(certificate.get("format") in [*VERSIONS], "the format is unknown")
    claim: Any = certificate.get("claim")
    kind = claim.get("kind") if isinstance(claim, dict) else None
    expect(
        kind not in ("curve", "upper"),
        "this checker does not cover curves or upper bounds",
    )
    check_shape(certificate, CERTIFICATE, "the file")
    expect(kind in ("lower", "adaptive"), "the kind is unknown")
    witnesses, written = (
        certificate["witnesses"],
        claim.get("menu", [claim.get("alpha", "1")]),
    )
    expect(witnesses and written, "there is no witness, or the menu is empty")

    checker = Checker(certificate)
    expect(len(witnesses) == len(written), "each alpha needs one witness")
    menu, profiles = [], []
    for alpha, witness in zip(written, witnesses):
        menu.append(checker.reader.factor_of_approval(alpha))
        profiles.append(checker.check(witness, menu[-1]))
        alike = before_approvals(profiles[0]) == before_approvals(profiles[-1])
        require(alike, "the witnesses differ before alpha")
    return checker.theorem(menu, profiles[0])


def check_file(path: str) -> tuple[int, str]:
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            data = file.read(MAX_FILE_BYTES + 1)
        expect(len(data) <= MAX_FILE_BYTES, "the file is too large")
        certificate = json.loads(
            data.decode("utf-8-sig"),
            object_pairs_hook=json_object,
            parse_int=json_integer,
        )
        return 0, f"valid. {verify(certificate)}"
    except Rejected as error:
        return 1, f"rejected: {error}"
    except (Unreadable, OSError, ValueError, RecursionError, MemoryError) as error:
        return 2, f"unreadable: {error}"


def one_line(text: str) -> str:
    """No name can start a line of its own, steer the terminal, or fail to print."""
    encoding = sys.stdout.encoding
    shown = "".join(c if c.isprintable() else "?" for c in text)
    return shown.encode(encoding, "replace").decode(encoding)


def main(paths: list[str]) -> int:
    if not paths:
        print(__doc__, file=sys.stderr)
        return 2
    worst = 0
    for path in paths:
        status, verdict = check_file(path)
        print(one_line(f"{path}: {verdict}"))
        worst = max(worst, status)
    return worst


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
