"""The usual script: one HiGHS LP for each cell and pair of assignments.

Usage: python3 benchmarks/baseline.py line|general ALPHA|none SIZE

It finds the worst ratio of the best deterministic algorithm with ord+app, or with ord
if ALPHA is none, for SIZE agents and SIZE facilities of one seat each, in floating
point. It skips relabelled profiles, drops an assignment once it is worse than another,
and drops a profile once one assignment is within the record.
"""

import json
import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import (
    combinations,
    combinations_with_replacement,
    pairwise,
    permutations,
    product,
)

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog

Array = NDArray[np.float64]
Report = tuple[tuple[int, ...], int]  # A ranking, and how many of it are approved.
Profile = tuple[Report, ...]
TOLERANCE = 1e-7
UNBOUNDED_OR_INFEASIBLE = (2, 3, 4)


@dataclass
class Cell:
    """A cone of placements, in which distance[i, x] is a linear form."""

    distance: Array
    weak: list[Array]
    strict: list[Array]


def profiles(size: int, approves: bool) -> Iterator[Profile]:
    labellings = list(permutations(range(size)))
    reports = list(product(labellings, range(1, size + 1) if approves else [0]))
    for profile in combinations_with_replacement(reports, size):
        twins = (
            tuple(sorted((tuple(label[x] for x in r), k) for r, k in profile))
            for label in labellings
        )
        if profile == min(twins):
            yield profile


def line_cells(profile: Profile) -> Iterator[Cell]:
    """The variables are the gaps, and each agent's distance to its nearest."""
    size = len(profile)
    unit = np.eye(2 * size - 1)
    for place in (
        p for p in permutations(range(size)) if p.index(0) < p.index(size - 1)
    ):
        starts = [[place[x] for x in r[:k]] for r, _ in profile for k in range(1, size)]
        if any(max(start) - min(start) >= len(start) for start in starts):
            continue
        at = [unit[: place[x]].sum(axis=0) for x in range(size)]
        for sides in product((-1, 1), repeat=size):
            distance = np.zeros((size, size, len(unit)))
            for i, ((ranking, _), side) in enumerate(zip(profile, sides)):
                agent = at[ranking[0]] + side * unit[size - 1 + i]
                for x in range(size):
                    sign = np.sign(place[ranking[0]] - place[x]) or side
                    distance[i, x] = sign * (agent - at[x])
            yield Cell(distance, [], list(unit[: size - 1]))


def general_cells(profile: Profile) -> Iterator[Cell]:
    """The variables are the distances themselves, and there is one cell."""
    size = len(profile)
    pairs = list(combinations(range(size), 2))
    unit = np.eye(size * size + len(pairs))
    distance = unit[: size * size].reshape(size, size, -1)
    gap = dict(zip(pairs, unit[size * size :]))
    triangles = [(to[x], to[y], gap[x, y]) for to in distance for x, y in pairs]
    triangles += [
        (gap[x, y], gap[x, z], gap[y, z]) for x, y, z in combinations(range(size), 3)
    ]
    weak = [sum(sides) - 2 * side for sides in triangles for side in sides]
    yield Cell(distance, weak, list(gap.values()))


class Search:
    def __init__(self, metric: str, alpha: float) -> None:
        self.cells = line_cells if metric == "line" else general_cells
        self.alpha = alpha
        self.lps = 0

    def maximise(self, gain: Array, rows: Array, limits: Array) -> float:
        self.lps += 1
        solved = linprog(-gain, A_ub=rows, b_ub=limits, method="highs")
        # Zero is always feasible, so any failure to find an optimum means unbounded.
        return math.inf if solved.status in UNBOUNDED_OR_INFEASIBLE else -solved.fun

    def fits(self, cell: Cell, profile: Profile) -> bool:
        """Adds the reports to the cell, and tests its strict system."""
        for to, (ranking, approved) in zip(cell.distance, profile):
            reach = self.alpha * to[ranking[0]]
            cell.weak += [to[y] - to[x] for x, y in pairwise(ranking)]
            if approved:
                cell.weak.append(reach - to[ranking[approved - 1]])
                cell.strict += [to[x] - reach for x in ranking[approved : approved + 1]]
        rows = [[*-row, 0] for row in cell.weak] + [[*-row, 1] for row in cell.strict]
        slack = np.eye(len(rows[0]))[-1]
        limits = np.eye(len(rows) + 1)[-1]
        return self.maximise(slack, np.array([*rows, slack]), limits) > TOLERANCE

    def ratio(self, cells: list[Cell], own: tuple[int, ...], enough: float) -> float:
        worst, agents = 1.0, range(len(own))
        for cell, other in product(cells, permutations(agents)):
            if other != own and worst < enough:
                paid, best = (
                    cell.distance[agents, m].sum(axis=0) for m in (own, other)
                )
                rows = np.array([*(-row for row in cell.weak + cell.strict), best])
                worst = max(worst, self.maximise(paid, rows, np.eye(len(rows))[-1]))
        return worst

    def value(self, profile: Profile, record: float) -> float:
        cells = [cell for cell in self.cells(profile) if self.fits(cell, profile)]
        distinct = {
            tuple(sorted(zip(profile, own))): own
            for own in permutations(range(len(profile)))
        }
        least = math.inf
        for own in distinct.values():
            if least > record + TOLERANCE:
                least = min(least, self.ratio(cells, own, least))
        return least


def main(metric: str, alpha: str, size: str) -> None:
    approves = alpha != "none"
    search, record, count = Search(metric, float(alpha) if approves else 1), 1.0, 0
    for profile in profiles(int(size), approves):
        record, count = max(record, search.value(profile, record)), count + 1
    print(json.dumps({"ratio_float": record, "profiles": count, "lps": search.lps}))


if __name__ == "__main__":
    main(*sys.argv[1:])
