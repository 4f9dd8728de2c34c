"""The usual script for a profile with dist+app: its assignment, or else VirtualMinMatch.

Usage: known_layouts.py PROFILE.json

It lists the corners of each report's region once. Each step then solves one integer program over
reports, seats and alternatives with HiGHS, and raises the record.
"""

import json
import sys
from itertools import combinations, product
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import LinearConstraint, linprog, milp
from scipy.sparse import coo_array

Array = Any
TOLERANCE = 1e-7


def corners_on_line(at: Array, alpha: float, approved: Array) -> Array:
    """The distances from the ends of the report's intervals, and from the facilities in them."""
    left, right = np.meshgrid(at, at)
    ends = [(alpha * left + side * right) / (alpha + side) for side in (1, -1)]
    points = np.unique(ends)
    fits = np.zeros(len(points), bool)
    for step in (-1e-6, 0, 1e-6):
        to = abs(points[:, None] + step - at)
        within = to <= alpha * to.min(axis=1, keepdims=True) + 1e-9
        fits |= (within == approved).all(axis=1)
    return abs(points[fits, None] - at)


def corners_in_general(
    between: Array, alpha: float, approved: Array, nearest: int, best: int
) -> list[Array]:
    """Her greatest distances, at the corners of a polygon in those to `nearest` and `best`."""
    paths = np.where(np.outer(~approved, approved), 0, between)
    paths[:, nearest] = 0
    for via in range(len(paths)):
        paths = np.minimum(paths, paths[:, [via]] + paths[[via]])
    slopes = np.array([[1, 0], [alpha, 0], [0, 1]])
    offsets = np.array([paths[nearest], paths[approved].min(axis=0), paths[best]])
    # Each row says that a*t + b*s + c is at least 0.
    rows = [
        [*(slopes[j] + slopes[k]), (offsets[j][:, None] + offsets[k] - between).min()]
        for j, k in product(range(3), repeat=2)
        if j <= k
    ]
    for slope, offset in zip(slopes, offsets):
        rows += [
            [*(slope - [1, 0]), offset[nearest]],
            [*(slope - [0, 1]), offset[best]],
        ]
        if not approved.all():
            rows.append([*(slope - [alpha, 0]), offset[~approved].min()])
    walls = np.array(rows)
    bends = [
        [*(slopes[j] - slopes[k]), gap]
        for j, k in combinations(range(3), 2)
        for gap in np.unique(offsets[j] - offsets[k])
    ]
    corners = []
    for (a, b, c), (d, e, g) in combinations(rows + bends, 2):
        if abs(turn := a * e - b * d) > TOLERANCE:
            point = np.array([(b * g - c * e) / turn, (c * d - a * g) / turn, 1])
            if (walls @ point).min() > -TOLERANCE:
                corners.append(((slopes @ point[:2])[:, None] + offsets).min(axis=0))
    if approved.all() or any(
        to[~approved].min() > alpha * to[nearest] + TOLERANCE for to in corners
    ):
        return corners
    return []


def sums(indices: Array, size: int) -> Array:
    columns = np.arange(len(indices))
    return coo_array((np.ones(len(indices)), (indices, columns)), (size, len(indices)))


def tied_cells(costs: Array, counts: Array, capacities: Array) -> Array:
    """The pairs of a report and a seat that the prices of a cheapest assignment make tight."""
    groups, seats = np.indices(costs.shape).reshape(2, -1)
    rows = [sums(groups, len(counts)), sums(seats, len(capacities))]
    prices = linprog(
        costs.ravel(),
        A_eq=np.vstack([row.toarray() for row in rows]),
        b_eq=np.concatenate([counts, capacities]),
    ).eqlin.marginals
    return np.argwhere(
        costs - prices[: len(counts), None] - prices[len(counts) :] < TOLERANCE
    )


def ratio(profile: dict[str, Any]) -> float:
    names = [x["name"] for x in profile["facilities"]]
    size, alpha, groups = len(names), float(profile["alpha"]), profile["agents"]
    capacities = np.array([x["capacity"] for x in profile["facilities"]])
    counts = np.array([group["count"] for group in groups])
    approvals = [np.isin(names, group["approves"]) for group in groups]
    if profile["metric"] == "line":
        at = np.array([x["at"] for x in profile["facilities"]], float)
        between = abs(at[:, None] - at)
        corners = [[corners_on_line(at, alpha, own)] * size for own in approvals]
    else:
        between = np.array(profile["distances"], float)
        corners = [
            [
                np.array(
                    [
                        corner
                        for nearest in np.flatnonzero(own)
                        for corner in corners_in_general(
                            between, alpha, own, nearest, best
                        )
                    ]
                )
                for best in range(size)
            ]
            for own in approvals
        ]
    if "assigned" in groups[0]:
        given = np.array([[own["assigned"].get(x, 0) for x in names] for own in groups])
        cells = np.argwhere(given)
    else:
        virtual = np.array([between[own].min(axis=0) for own in approvals])
        given, cells = None, tied_cells(virtual, counts, capacities)
    cell, best = np.indices((len(cells), size)).reshape(2, -1)
    group, seat = cells[cell].T
    totals = [(group, counts), (seat, capacities), (best, capacities)]
    if given is not None:
        totals.append((cell, given[given > 0]))
    constraints = [LinearConstraint(sums(k, len(n)), n, n) for k, n in totals]
    costs = [corners[g][y][:, [x, y]] for g, x, y in zip(group, seat, best)]
    record = 1.0
    while True:
        chosen = np.array([own[(own @ [1, -record]).argmax()] for own in costs])
        amounts = milp(
            chosen @ [-1, record],
            constraints=constraints,
            integrality=np.ones(len(costs)),
            options={"mip_rel_gap": 0},
        ).x
        paid, cheaper = amounts @ chosen
        if paid <= record * cheaper * (1 + 1e-10):
            return record
        record = paid / cheaper


if __name__ == "__main__":
    text = Path(sys.argv[1]).read_text(encoding="utf-8")
    print(json.dumps({"ratio": ratio(json.loads(text))}))
