"""The finitely many layouts that stand for all, in a proof by counts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, reduce
from itertools import (
    accumulate,
    combinations,
    combinations_with_replacement,
    permutations,
)
from math import lcm

from .arithmetic import ONE, ZERO, Number
from .declared import Inequalities
from .profiles import Report
from .voting import tier_numbers

Vector = tuple[Number, ...]
# Each report that it admits, with the distances of each corner of where that is true.
Layout = list[tuple[Report, Vector]]


def whole(numbers: Iterable[int]) -> Vector:
    return tuple(Number.of(int(number)) for number in numbers)


def units(size: int) -> list[Vector]:
    return [whole(j == k for j in range(size)) for k in range(size)]


def dot(form: Vector, point: Vector) -> Number:
    return sum((a * b for a, b in zip(form, point) if a.terms and b.terms), ZERO)


def plus(left: Vector, right: Vector, factor: int = 1) -> Vector:
    return tuple(a.plus(factor, b) for a, b in zip(left, right))


def times(factor: Number, vector: Vector) -> Vector:
    return tuple(factor * a for a in vector)


@cache
def wall(form: Vector) -> Vector:
    """The multiple whose first coefficient other than 0 is 1; empty if there is none."""
    return next((times(a.inverse(), form) for a in form if a.terms), ())


def meetings(
    basis: list[Vector], forms: Sequence[Vector], kept: int, cuts: int
) -> Iterator[list[Vector]]:
    """What each `cuts` independent forms leave of a space. Its last `kept` vectors stay."""
    if not cuts:
        yield basis
        return
    for index, form in enumerate(forms):
        values = [dot(form, vector) for vector in basis]
        for k in [k for k in range(len(basis) - kept) if values[k].terms][:1]:
            dropped = times(values[k].inverse(), basis[k])
            rest = [
                plus(own, times(values[j], dropped), -1)
                for j, own in enumerate(basis)
                if j != k
            ]
            yield from meetings(rest, forms[index + 1 :], kept, cuts - 1)


def rays(facets: list[Vector], walls: Iterable[Vector]) -> list[Vector]:
    size, forms = len(facets[0]), [*{*map(wall, facets), *map(wall, walls)} - {()}]
    lines = {wall(line) for (line,) in meetings(units(size), forms, 0, size - 1)}
    scaled = (
        times(total.inverse(), line)
        for line in lines
        if (total := sum(line, ZERO)).terms
    )
    return sorted(
        ray for ray in scaled if all(dot(own, ray).sign() >= 0 for own in facets)
    )


def critical_biases(size: int) -> list[list[Fraction]]:
    spans = [
        whole(x <= k < y for k in range(size - 1))
        for x, y in combinations(range(size), 2)
    ]
    differences = (plus(a, b, -1) for a, b in combinations(spans, 2))
    walls = (own for own in differences if min(own) < ZERO < max(own))
    return [
        [
            *accumulate(
                (Fraction(gap.terms.get((0, 1), 0), gap.denominator) for gap in ray),
                initial=Fraction(0),
            )
        ]
        for ray in rays(units(size - 1), walls)
    ]


def biased_layout(biases: Sequence[Fraction], reports: list[Report]) -> Layout:
    scale = 2 * lcm(*(bias.denominator for bias in biases))
    own, number = (
        [int(bias * scale) for bias in biases],
        cache(lambda top: Number.of(Fraction(top, scale))),
    )

    def point(tiers: list[int]) -> Vector:
        excesses = [
            min([bias, *(b for b, t in zip(own, tiers) if t > tier)])
            for bias, tier in zip(own, tiers)
        ]
        least = max(bias - excess for bias, excess in zip(own, excesses)) // 2
        return tuple(number(least + excess) for excess in excesses)

    return [(report, point(tier_numbers(report, len(own)))) for report in reports]


@dataclass
class Corner:
    """Forms in the layout's coordinates: her distances, and the value of each row."""

    distances: tuple[Vector, ...]
    rows: tuple[Vector, ...]


@dataclass
class Cell:
    report: Report
    strict: list[int]
    corners: list[Corner]


class Shape:
    """Facilities in index order on the line, or at most three in a general metric."""

    def __init__(self, line: bool, size: int) -> None:
        self.line, self.size, self.pairs = line, size, [*combinations(range(size), 2)]
        self.coordinates = size - 1 if line else len(self.pairs)
        self.facets = units(self.coordinates)
        if not line and size == 3:
            self.facets = [plus(whole([1, 1, 1]), own, -2) for own in self.facets]

    def between(self, x: int, y: int) -> Vector:
        low, high = sorted((x, y))
        return whole(
            low <= k < high if self.line else self.pairs[k] == (low, high)
            for k in range(self.coordinates)
        )

    def cell(
        self,
        report: Report,
        alpha: Number,
        declared: Inequalities,
        nearest: int,
        rightward: bool,
    ) -> Cell:
        own = 1 if self.line else self.size
        space, everyone = units(own + self.coordinates), range(self.size)

        def between(x: int, y: int) -> Vector:
            return (ZERO,) * own + self.between(x, y)

        if self.line:
            ahead = [x != nearest and (x > nearest) == rightward for x in everyone]
            to = [
                plus(between(nearest, x), space[0], -1 if ahead[x] else 1)
                for x in everyone
            ]
            rows = [to[nearest]]
        else:
            to = space[:own]
            triangles = (
                permutations((to[x], to[y], between(x, y))) for x, y in self.pairs
            )
            rows = [
                *{plus(plus(a, b), c, -1) for sides in triangles for a, b, c in sides}
            ]
        rows += [
            plus(to[y], to[x], -1)
            for x, y in permutations(everyone, 2)
            if x == nearest or x in report.above(y)
        ]
        reach = times(alpha, to[nearest])
        rows += [plus(reach, to[y], -1) for y in report.approves - {nearest}]
        beyond = [
            plus(to[y], reach, -1)
            for y in everyone
            if report.approves and y not in report.approves
        ]
        for stated in declared.implied_by(report.yes):
            terms = (times(c, to[report.ranking[place]]) for place, c in stated.terms)
            (beyond if stated.strict else rows).append(
                reduce(plus, terms, times(ZERO, to[0]))
            )
        rows, corners = beyond + rows, {}
        # Where she can move away for ever, a row that grows as she does is positive somewhere.
        growth = [sum(row[:own], ZERO).sign() for row in rows]
        strict = [k for k in range(len(beyond)) if growth[k] <= 0 or min(growth) < 0]
        for basis in meetings(space, rows, self.coordinates, own):
            distances = tuple(
                tuple(dot(form, vector) for vector in basis) for form in to
            )
            if distances not in corners:
                values = tuple(
                    tuple(dot(form, vector) for vector in basis) for form in rows
                )
                corners[distances] = Corner(distances, values)
        return Cell(report, strict, [*corners.values()])

    def layouts(
        self, reports: list[Report], alpha: Number, declared: Inequalities
    ) -> list[Layout]:
        cells = [
            self.cell(report, alpha, declared, nearest, rightward)
            for report in reports
            for nearest in range(self.size)
            if report.ranking[:1] in ((), (nearest,))
            and nearest in (report.approves or [nearest])
            for rightward in (False, True)[: 1 + self.line]
        ]
        extremes = rays(self.facets, [])
        signs = cache(lambda form: {dot(form, ray).sign() for ray in extremes})
        for cell in cells:
            cell.corners = [
                own
                for own in cell.corners
                if all(signs(row) != {-1} for row in own.rows)
            ]
        forms = {
            row: None for cell in cells for own in cell.corners for row in own.rows
        }
        crossing = [form for form in forms if signs(form) >= {-1, 1}]
        listed = [
            *forms
            | dict.fromkeys(
                [*self.facets, *(self.between(*pair) for pair in self.pairs)]
            )
        ]
        numbered = Numbered(self, cells, listed)
        return [
            layout for ray in rays(self.facets, crossing) for layout in numbered.at(ray)
        ]


class Numbered:
    """Cells whose forms are known by number, so that each sign is worked out once."""

    def __init__(self, shape: Shape, cells: list[Cell], forms: list[Vector]) -> None:
        number = {form: k for k, form in enumerate(forms)}
        self.forms, self.cells = forms, cells
        self.facets = [number[facet] for facet in shape.facets]
        self.distances = [number[shape.between(*pair)] for pair in shape.pairs]
        self.corners = [
            [([number[row] for row in own.rows], own) for own in cell.corners]
            for cell in cells
        ]

    def at(self, ray: Vector) -> list[Layout]:
        signs = [dot(form, ray).sign() for form in self.forms]
        corners = [
            [own for own in listed if all(signs[k] >= 0 for k in own[0])]
            for listed in self.corners
        ]
        rows = {k for listed in corners for numbers, _ in listed for k in numbers}
        tight = [k for k in {*rows, *self.facets} if not signs[k]]
        walls = {wall(self.forms[k]) for k in tight} - {()}
        if len(walls) < len(ray) - 1:
            return []
        if len(ray) == 3:
            turns = ((1, 2), (2, 0), (0, 1))
            walls = {
                tuple(own[a] * ray[b] - own[b] * ray[a] for a, b in turns)
                for own in walls
            }
        tight = [*{*tight, *(k for k in self.distances if not signs[k])}]
        steps = [tuple(dot(self.forms[k], step) for k in tight) for step in walls]
        steps += [times(ZERO - ONE, step) for step in steps] + [(ZERO,) * len(tight)]
        faces = {
            tuple(value.sign() for value in plus(a, b))
            for a, b in combinations_with_replacement(steps, 2)
        }
        sets = set()
        for face in faces:
            for k, sign in zip(tight, face):
                signs[k] = sign
            if all(signs[k] >= 0 for k in self.facets) and all(
                signs[k] > 0 for k in self.distances
            ):
                near = [
                    [rows for rows, _ in listed if all(signs[k] >= 0 for k in rows)]
                    for listed in corners
                ]
                sets.add(
                    frozenset(
                        number
                        for number, (cell, own) in enumerate(zip(self.cells, near))
                        if own
                        and all(
                            any(signs[rows[k]] > 0 for rows in own) for k in cell.strict
                        )
                    )
                )
        largest = sorted(
            sorted(own) for own in sets if not any(own < other for other in sets)
        )
        return [
            [
                *{
                    (
                        self.cells[number].report,
                        tuple(dot(form, ray) for form in corner.distances),
                    )
                    for number in numbers
                    for _, corner in corners[number]
                }
            ]
            for numbers in largest
        ]
