"""Tries many assignments on the same distances."""

from __future__ import annotations

from operator import mul

from .arithmetic import ONE, ZERO, Bound, Number, common_denominator, stand_ins, total
from .errors import expect
from .limits import MAX_WORK, SLOWDOWN
from .profiles import Matrix, Point, Table, cost, counted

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
