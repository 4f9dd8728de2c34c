"""Which candidates a voting rule may elect."""

from __future__ import annotations

from collections import Counter, defaultdict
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


def may_win(rule: str, profile: Profile, winner: int) -> bool:
    scores, candidates = first_places(profile), range(len(profile.names))
    if rule == "plurality-veto":
        return scores[winner] > 0 and survives_vetoes(profile, winner)
    above: Counter[tuple[int, int]] = Counter()
    for report, count in zip(profile.reports, profile.counts):
        above.update(dict.fromkeys(combinations(report.ranking, 2), count))
    if rule == "borda":
        scores = [sum(above[x, y] for y in candidates) for x in candidates]
    elif rule == "copeland":
        wins = [pair for pair in list(above) if above[pair] > above[pair[1], pair[0]]]
        scores = [sum((x == a) - (x == b) for a, b in wins) for x in candidates]
    return scores[winner] == max(scores)
