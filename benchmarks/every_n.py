"""A voting rule's ratio for every n, by the engine's method in SciPy: one LP for each layout and cone."""

import json
import sys
from collections.abc import Iterator
from itertools import combinations, pairwise, permutations
from typing import Any

import numpy as np
from scipy.optimize import linprog

CANDIDATES = 5
PLACES = np.argsort(list(permutations(range(CANDIDATES))), axis=1)
MARGINS = np.sign(PLACES[:, None, :] - PLACES[:, :, None])
# A cone is its rows, and choices among further lists of rows.
Rows = list[Any]
Cone = tuple[Rows, list[list[Rows]]]


def all_biases() -> set[tuple[float, ...]]:
    gaps = np.arange(CANDIDATES - 1)
    spans = [
        1 * ((x <= gaps) & (gaps < y)) for x, y in combinations(range(CANDIDATES), 2)
    ]
    crossing = {
        tuple(a - b) for a, b in combinations(spans, 2) if min(a - b) < 0 < max(a - b)
    }
    found = set()
    for walls in combinations([*crossing, *np.eye(len(gaps))], len(gaps) - 1):
        system = np.array([*walls, np.ones(len(gaps))])
        if (
            abs(np.linalg.det(system)) > 1e-9
            and min(ray := np.linalg.inv(system)[:, -1]) > -1e-9
        ):
            found.add((0.0, *np.round(np.cumsum(ray), 12)))
    return found


def distances(biases: tuple[float, ...]) -> Any:
    excess = np.where(MARGINS >= 0, biases, np.inf).min(axis=2)
    return excess + (biases - excess).max(axis=1, keepdims=True) / 2


def instant_runoff(winner: int) -> Iterator[Cone]:
    for leaving in permutations(set(range(CANDIDATES)) - {winner}):
        rows = []
        for k in range(len(leaving)):
            left = [*leaving[k:], winner]
            firsts = PLACES[:, left].argmin(axis=1)
            rows += [
                1 * (firsts == other) - (firsts == 0) for other in range(1, len(left))
            ]
        yield rows, []


def ranked_pairs(winner: int) -> Iterator[Cone]:
    def paths(x: int, *rest: int) -> list[Rows]:
        *between, y = rest
        stops = (own for k in range(len(rest)) for own in combinations(between, k))
        return [
            [MARGINS[:, a, b] - MARGINS[:, y, x] for a, b in pairwise([x, *own, y])]
            for own in stops
        ]

    for rest in permutations(set(range(CANDIDATES)) - {winner}):
        order = (winner, *rest)
        choices = [
            paths(*order[high : low + 1])
            for high, low in combinations(range(CANDIDATES), 2)
        ]
        yield (
            [own[0][0] for own in choices if len(own) == 1],
            [own for own in choices if len(own) > 1],
        )


class Search:
    record, lps = 1.0, 0

    def raise_record(
        self, paid: Any, best: Any, rows: Rows, choices: list[list[Rows]]
    ) -> None:
        """It branches only on a choice that the solution breaks."""
        self.lps += 1
        solved = linprog(
            -paid, A_ub=np.vstack([best, -np.array(rows)]), b_ub=[1] + [0] * len(rows)
        )
        if -solved.fun <= self.record + 1e-9:
            return
        for options in choices:
            if all(min(np.array(option) @ solved.x) < -1e-7 for option in options):
                for option in options:
                    self.raise_record(
                        paid,
                        best,
                        rows + option,
                        [own for own in choices if own is not options],
                    )
                return
        self.record = -solved.fun


if __name__ == "__main__":
    rule = {"instant-runoff": instant_runoff, "ranked-pairs": ranked_pairs}[sys.argv[1]]
    search, cones = (
        Search(),
        {winner: list(rule(winner)) for winner in range(1, CANDIDATES)},
    )
    for to in map(distances, sorted(all_biases())):
        for winner, own in cones.items():
            for cone in own:
                search.raise_record(to[:, winner], to[:, 0], *cone)
    print(json.dumps({"ratio": search.record, "lps": search.lps}))
