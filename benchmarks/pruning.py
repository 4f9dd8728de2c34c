"""Estimates how many partial profiles an exhaustive search with pruning would test.

Usage: python3 benchmarks/pruning.py SIZE RECORD

The family is general ord with SIZE agents and SIZE facilities. The agents take turns
to reveal one more place of their rankings. A partial profile is dropped once cuts
show that some assignment is within RECORD, however the rankings go on. A population
of random survivors measures the share that each turn leaves. The test is only a
sufficient one, so a real search could drop more.
"""

import json
import math
import random
import sys
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.int64]
Partial = list[list[int]]

POPULATION = 150
ASSIGNMENTS_TRIED = 4
CUTS_TRIED = 4
# A length is its value, and in the digits below that its coefficient for each agent.
DIGIT_BITS = 7
FAR = 1 << 60


def follow_rankings(distance: Array, profile: Partial) -> None:
    for agent, top in enumerate(profile):
        rest = [x for x in range(len(profile)) if x not in top]
        least = distance[:, agent, rest].min(axis=1, initial=FAR)
        for x in reversed(top):
            least = distance[:, agent, x] = np.minimum(least, distance[:, agent, x])


def cuts(profile: Partial, own: Array, others: Array, digits: list[int]) -> Array:
    """For each alternative, the cost of `own` is at most these multiples of its own."""
    size, agents = len(profile), np.arange(len(profile))
    shifts = DIGIT_BITS * np.array(digits)
    distance = np.full((len(others), size, size), FAR)
    unit = (1 << DIGIT_BITS * size) + (1 << shifts)
    distance[np.arange(len(others))[:, None], agents, others] = unit
    for _ in range(size // 2):
        follow_rankings(distance, profile)
        between = (distance[:, :, :, None] + distance[:, :, None, :]).min(axis=1)
        through = (distance[:, :, :, None] + between[:, None]).min(axis=2)
        distance = np.minimum(distance, through)
    follow_rankings(distance, profile)
    paid = distance[:, agents, own].sum(axis=1)
    coefficients = paid[:, None] >> shifts & (1 << DIGIT_BITS) - 1
    is_legible = paid >> DIGIT_BITS * size < 1 << DIGIT_BITS
    return np.where(is_legible[:, None], coefficients, 1 << DIGIT_BITS)


def is_within(profile: Partial, own: Array, others: Array, record: int) -> bool:
    total = np.zeros(others.shape, dtype=np.int64)
    for count in range(1, CUTS_TRIED + 1):
        cut = cuts(profile, own, others, random.sample(range(len(own)), len(own)))
        total += cut
        is_open = (cut.max(axis=1) > record) & (total.max(axis=1) > count * record)
        others, total = others[is_open], total[is_open]
        if not len(others):
            return True
    return False


def survives(profile: Partial, assignments: Array, record: int) -> bool:
    size = len(profile)
    place = np.array(
        [[top.index(x) if x in top else size for x in range(size)] for top in profile]
    )
    places = place[np.arange(size), assignments]
    # An alternative in which two agents would both rather swap is never the best.
    would_move = place[np.arange(size)[:, None], assignments[:, None, :]]
    envies = would_move < places[:, :, None]
    others = assignments[~(envies & envies.transpose(0, 2, 1)).any(axis=(1, 2))]
    likely = assignments[np.argsort(places.sum(axis=1))[:ASSIGNMENTS_TRIED]]
    return not any(is_within(profile, own, others, record) for own in likely)


def main(size: int, record: int) -> None:
    random.seed(0)
    assignments = np.array(list(permutations(range(size))))
    population: list[Partial] = [[[] for _ in range(size)]]
    left, tested = 1.0, 0.0
    for turn in range(size * (size - 1)):
        known, agent = divmod(turn, size)
        children = [
            [list(top) for top in profile]
            for profile in random.choices(population, k=POPULATION)
        ]
        for top in (child[agent] for child in children):
            top.append(random.choice([x for x in range(size) if x not in top]))
        population = [c for c in children if survives(c, assignments, record)]
        tested += left * (size - known)
        left *= (size - known) * len(population) / POPULATION
        if not population:
            break
    labellings = math.factorial(size)
    result = {"tested": tested / labellings, "left": left / labellings}
    print(json.dumps(result | {"unpruned": labellings ** (size - 1)}))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
