"""Seeded towns: known facilities, and the reports of people who live among them."""

import random
from collections import Counter
from typing import Any

Profile = dict[str, Any]


def town(seed: int, metric: str, info: str, facilities: int, agents: int) -> Profile:
    """In a general metric everyone walks along a grid of streets. Capacities are even."""
    rng = random.Random(seed)
    is_line, kinds = metric == "line", info.split("+")
    alpha, length = (3, 30 * facilities) if is_line else (2, 500)
    height = 1 if is_line else length
    places = sorted(rng.sample(range(length * height), facilities))
    sites = [divmod(place, height) for place in places]
    names = [f"F{x}" for x in range(facilities)]
    reports: Counter[tuple[tuple[str, ...], tuple[str, ...]]] = Counter()
    for _ in range(agents):
        east, north = rng.uniform(0, length), rng.uniform(0, height - 1)
        to = {x: abs(east - a) + abs(north - b) for x, (a, b) in zip(names, sites)}
        ranking = sorted(names, key=to.__getitem__)
        approves = [x for x in names if to[x] <= alpha * to[ranking[0]]]
        reports[
            tuple(ranking if "ord" in kinds else []),
            tuple(approves if "app" in kinds else []),
        ] += 1
    profile: Profile = {"metric": metric, "info": kinds}
    if "app" in kinds:
        profile["alpha"] = alpha
    if not is_line:
        profile["distances"] = [
            [abs(a - c) + abs(b - d) for c, d in sites] for a, b in sites
        ]
    profile["facilities"] = [
        {"name": name, "capacity": agents // facilities + (x < agents % facilities)}
        | ({"at": sites[x][0]} if is_line else {})
        for x, name in enumerate(names)
    ]
    profile["agents"] = [
        {"count": count}
        | ({"ranking": list(ranking)} if ranking else {})
        | ({"approves": list(approves)} if approves else {})
        for (ranking, approves), count in reports.items()
    ]
    return profile


def assigned_in_turn(profile: Profile) -> Profile:
    """Each agent takes a free seat that she approves, or else the first free seat."""
    free = {x["name"]: x["capacity"] for x in profile["facilities"]}
    agents = []
    for group in profile["agents"]:
        seats: Counter[str] = Counter()
        for _ in range(group["count"]):
            seat = next(x for x in [*group["approves"], *free] if free[x])
            seats[seat] += 1
            free[seat] -= 1
        agents.append(group | {"assigned": dict(seats)})
    return profile | {"agents": agents}
