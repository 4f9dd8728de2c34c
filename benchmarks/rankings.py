"""Seeded profiles of rankings in a general metric."""

import random
from itertools import permutations
from typing import Any

Profile = dict[str, Any]


def in_turn(rankings: list[list[str]], counts: list[int], seats: list[int]) -> Profile:
    """The groups take their best free seats, one group after another."""
    free = dict(zip(sorted(rankings[0]), seats))
    facilities = [{"name": name, "capacity": count} for name, count in free.items()]
    agents = []
    for ranking, count in zip(rankings, counts):
        assigned: dict[str, int] = {}
        for name in ranking:
            if taken := min(free[name], count - sum(assigned.values())):
                assigned[name] = taken
                free[name] -= taken
        agents.append({"ranking": ranking, "count": count, "assigned": assigned})
    return {
        "metric": "general",
        "info": ["ord"],
        "facilities": facilities,
        "agents": agents,
    }


def matching(seed: int, size: int, spread: float) -> Profile:
    """One seat each. The smaller the spread, the more the agents agree."""
    generator = random.Random(seed)
    rankings = []
    for _ in range(size):
        scores = {f"x{x:02}": x + generator.gauss(0, spread) for x in range(size)}
        rankings.append(sorted(scores, key=scores.__getitem__))
    return in_turn(rankings, [1] * size, [1] * size)


def survey(seed: int) -> Profile:
    """Hundreds of agents with all 24 rankings of four facilities."""
    generator = random.Random(seed)
    rankings = [list(ranking) for ranking in permutations("abcd")]
    counts = [generator.randrange(10, 90 - 3 * k) for k in range(len(rankings))]
    return in_turn(rankings, counts, [(sum(counts) + k) // 4 for k in range(4)])
