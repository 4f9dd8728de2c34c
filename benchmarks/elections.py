"""Seeded elections, and the usual script for them: one HiGHS LP for each pair.

Usage: python3 benchmarks/elections.py FILE, where FILE was written by `election`.
"""

import json
import random
import sys
from itertools import combinations, pairwise, permutations
from pathlib import Path

Ballot = tuple[tuple[int, ...], ...]
CANDIDATES = 6


def election(ballots: int, voters: int) -> str:
    """A PrefLib file of short lists, a few of them with a tie, as in a city's vote."""
    generator = random.Random(0)
    appeal = [1 / (1 + x) for x in range(CANDIDATES)]
    found: dict[Ballot, None] = {}
    while len(found) < ballots:
        order = sorted(
            range(CANDIDATES), key=lambda x: generator.expovariate(appeal[x])
        )
        tiers: list[list[int]] = []
        for x in order[: generator.randint(1, CANDIDATES - 1)]:
            if tiers and generator.random() < 0.15:
                tiers[-1].append(x)
            else:
                tiers.append([x])
        found[tuple(tuple(sorted(tier)) for tier in tiers)] = None
    counts = [1] * ballots
    popularity = [1 / (1 + k) for k in range(ballots)]
    for k in generator.choices(range(ballots), popularity, k=voters - ballots):
        counts[k] += 1
    lines = [f"# NUMBER ALTERNATIVES: {CANDIDATES}", f"# NUMBER VOTERS: {voters}"]
    for count, ballot in zip(counts, found):
        listed = ("{" + ",".join(str(x + 1) for x in tier) + "}" for tier in ballot)
        lines.append(f"{count}: {','.join(listed)}")
    return "\n".join(lines) + "\n"


def read(path: Path) -> list[tuple[int, list[list[int]]]]:
    rows = []
    for line in path.read_text(encoding="utf-8").splitlines()[2:]:
        count, order = line.split(":")
        listed = json.loads("[" + order.replace("{", "[").replace("}", "]") + "]")
        tiers = [[x - 1 for x in tier] for tier in listed]
        rest = set(range(CANDIDATES)).difference(*tiers)
        rows.append((int(count), [*tiers, sorted(rest)]))
    return rows


def ratios(ballots: list[tuple[int, list[list[int]]]]) -> list[float]:
    """The variables are the distances between candidates, then each ballot's."""
    import numpy as np
    from scipy.optimize import linprog
    from scipy.sparse import coo_array, vstack

    pairs = list(combinations(range(CANDIDATES), 2))
    gap = {pair: k for k, pair in enumerate(pairs)}
    triangles = [
        (gap[x, y], gap[x, z], gap[y, z])
        for x, y, z in combinations(range(CANDIDATES), 3)
    ]
    costs = np.zeros((CANDIDATES, len(pairs) + CANDIDATES * len(ballots)))
    rows: list[list[tuple[int, int]]] = []
    for k, (count, tiers) in enumerate(ballots):
        first = len(pairs) + CANDIDATES * k
        costs[:, first : first + CANDIDATES] = count * np.eye(CANDIDATES)
        triangles += [(first + x, first + y, gap[x, y]) for x, y in pairs]
        for near, far in pairwise(tiers):
            rows += [[(first + x, 1), (first + y, -1)] for x in near for y in far]
    for sides in triangles:
        rows += [[(v, 1 if v == long else -1) for v in sides] for long in sides]
    index, column, value = zip(
        *((k, v, sign) for k, row in enumerate(rows) for v, sign in row)
    )
    cone = coo_array((value, (index, column)), shape=(len(rows), costs.shape[1]))
    limits = np.append(np.zeros(len(rows)), 1)
    worst = [1.0] * CANDIDATES
    for winner, rival in permutations(range(CANDIDATES), 2):
        system = vstack([cone, coo_array(costs[rival : rival + 1])])
        solved = linprog(-costs[winner], A_ub=system, b_ub=limits, method="highs")
        worst[winner] = max(worst[winner], -solved.fun)
    return worst


if __name__ == "__main__":
    print(json.dumps({"ratios": ratios(read(Path(sys.argv[1])))}))
