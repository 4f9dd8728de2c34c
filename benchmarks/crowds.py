"""Seeded profiles of a million agents and five facilities on a line."""

import random
from collections import Counter
from typing import Any

AGENTS = 1_000_000
NAMES = "abcde"
ALPHA = 3
SAMPLED_POINTS = 2000


def crowd(seed: int, info: list[str]) -> dict[str, Any]:
    """Agents at random points, so that nearly every possible report occurs."""
    generator = random.Random(seed)
    at = dict(zip(NAMES, sorted(generator.sample(range(0, 1000, 10), len(NAMES)))))
    groups: Counter[tuple[tuple[str, ...], tuple[str, ...]]] = Counter()
    for _ in range(SAMPLED_POINTS):
        point = generator.randrange(-500, 1500)
        away = {name: abs(position - point) for name, position in at.items()}
        ranking = tuple(sorted(NAMES, key=away.__getitem__))
        approves = tuple(x for x in NAMES if away[x] <= ALPHA * away[ranking[0]])
        groups[ranking if "ord" in info else (), approves] += AGENTS // SAMPLED_POINTS
    cuts = [0, *sorted(generator.sample(range(1, AGENTS), len(NAMES) - 1)), AGENTS]
    return {
        "info": info,
        "alpha": ALPHA,
        "facilities": [
            {"name": name, "at": at[name], "capacity": high - low}
            for name, low, high in zip(NAMES, cuts, cuts[1:])
        ],
        "agents": [
            {"count": count, "approves": approves}
            | ({"ranking": ranking} if ranking else {})
            for (ranking, approves), count in groups.items()
        ],
    }
