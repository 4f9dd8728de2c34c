"""Which candidates a voting rule may elect."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from itertools import combinations, pairwise

from .profiles import Profile


def first_places(profile: Profile) -> list[int]:
    places = [0] * len(profile.names)
    for report, count in zip(profile.reports, profile.counts):
        places[report.ranking[0]] += count
    return places


def survives_vetoes(profile: Profile, winner: int) -> bool:
    """Whether each agent can take one first place from a candidate not above the winner.

    It is a greatest flow, by shortest paths, from the groups through the candidates.
    """
    room: dict[object, dict[object, int]] = defaultdict(lambda: defaultdict(int))
    for group, (report, count) in enumerate(zip(profile.reports, profile.counts)):
        room["start"]["group", group] = count
        for x in report.ranking[report.ranking.index(winner) :]:
            room["group", group][x] = count
    for x, score in enumerate(first_places(profile)):
        room[x]["end"] = score
    while True:
        before: dict[object, object] = {"start": None}
        for node in (queue := list(before)):
            reached = [
                to for to, left in room[node].items() if left and to not in before
            ]
            before.update(dict.fromkeys(reached, node))
            queue.extend(reached)
        if "end" not in before:
            return not any(room["start"].values())
        path: list[object] = ["end"]
        while path[-1] != "start":
            path.append(before[path[-1]])
        amount = min(room[a][b] for b, a in pairwise(path))
        for b, a in pairwise(path):
            room[a][b] -= amount
            room[b][a] += amount


def has_most(scores: list[int], winner: int) -> bool:
    return scores[winner] == max(scores)


def ranked_above(profile: Profile) -> list[list[int]]:
    """For each pair of candidates, the agents who rank the first above the second."""
    above = [[0] * len(profile.names) for _ in profile.names]
    for report, count in zip(profile.reports, profile.counts):
        for x, y in combinations(report.ranking, 2):
            above[x][y] += count
    return above


def wins_less_losses(profile: Profile) -> list[int]:
    above = ranked_above(profile)
    return [
        sum((own > above[y][x]) - (own < above[y][x]) for y, own in enumerate(row))
        for x, row in enumerate(above)
    ]


# A voting rule is known only by being here, with its test of whether a candidate may win.
VOTING: dict[str, Callable[[Profile, int], bool]] = {
    "plurality": lambda profile, x: has_most(first_places(profile), x),
    "borda": lambda profile, x: has_most(list(map(sum, ranked_above(profile))), x),
    "copeland": lambda profile, x: has_most(wins_less_losses(profile), x),
    "plurality-veto": lambda profile, x: (
        first_places(profile)[x] > 0 and survives_vetoes(profile, x)
    ),
}
