"""Seeded elections with many candidates, and one compact HiGHS LP for each pair of them.

Usage: many_candidates.py FILE, where FILE was written by `shuffled`.

The variables are each candidate's bias, and each voter's base and her excess at each candidate.
"""

import json
import random
import sys
from itertools import permutations
from pathlib import Path


def shuffled(candidates: int, ballots: int) -> str:
    """A PrefLib file of different complete rankings."""
    generator = random.Random(1)
    found: dict[str, None] = {}
    while len(found) < ballots:
        order = generator.sample(range(1, candidates + 1), candidates)
        found[f"1: {','.join(map(str, order))}\n"] = None
    header = f"# NUMBER ALTERNATIVES: {candidates}\n# NUMBER VOTERS: {ballots}\n"
    return header + "".join(found)


def ratios(ballots: list[list[int]]) -> list[float]:
    import numpy as np
    from scipy.optimize import linprog
    from scipy.sparse import coo_array, vstack

    size, voters = len(ballots[0]), len(ballots)
    bases = size + np.arange(voters)
    excess = size + voters + np.arange(voters * size).reshape(voters, size)
    rows: list[list[tuple[int, int]]] = []
    for base, own, ballot in zip(bases, excess, ballots):
        for x, later in zip(ballot, [*ballot[1:], None]):
            rows += [[(own[x], 1), (x, -1)], [(x, 1), (own[x], -1), (base, -1)]]
            rows += [[(own[x], 1), (own[later], -1)]] if later is not None else []
    index, column, value = zip(
        *((k, v, sign) for k, row in enumerate(rows) for v, sign in row)
    )
    total = np.zeros((1, excess.max() + 1))
    total[0, bases] = 1
    system = vstack([coo_array((value, (index, column))), coo_array(total)]).tocsr()
    limits, worst = np.append(np.zeros(len(rows)), 1), [1.0] * size
    for winner, rival in permutations(range(size), 2):
        gain, bounds = np.zeros(total.size), np.tile([0, np.inf], (total.size, 1))
        gain[excess[:, winner]], bounds[rival] = -2, 0
        solved = linprog(gain, A_ub=system, b_ub=limits, bounds=bounds)
        worst[winner] = max(worst[winner], 1 - solved.fun)
    return worst


if __name__ == "__main__":
    lines = Path(sys.argv[1]).read_text(encoding="utf-8").splitlines()[2:]
    orders = [[int(x) - 1 for x in line[2:].split(",")] for line in lines]
    print(json.dumps({"ratios": ratios(orders)}))
