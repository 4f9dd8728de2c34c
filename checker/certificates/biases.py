"""A lower bound for every winner of an election, by a biased metric for each."""

from __future__ import annotations

from .arithmetic import Bound, Number, reaches
from .errors import expect, require
from .profiles import Profile, index_of
from .reading import Reader
from .shapes import Json


def check_biases(
    listed: list[Json], profile: Profile, bounds: list[list[Bound]], reader: Reader
) -> None:
    """Each winner has a list of bounds."""
    size = len(profile.names)
    require(len(listed) == size, "a candidate has no biases")
    ballots = [report.all_tiers(size)[::-1] for report in profile.reports]
    for winner, own in enumerate(listed):
        numbers = [reader.plain(value) for value in own["values"]]
        biases = [number.terms.get((0, 1), 0) for number in numbers]
        best = index_of(own["best"], profile.names)
        is_whole = [Number.of(abs(bias)) for bias in biases] == numbers
        expect(is_whole and len(biases) == size and not biases[best], "bad biases")
        cost = excess = 0
        for tiers, count in zip(ballots, profile.counts):
            later, to_best = max(biases), 0
            for tier in tiers:
                least = later
                for x in tier:
                    bias = biases[x]
                    if x == winner:
                        excess += count * min(bias, later)
                    if bias - later > to_best:
                        to_best = bias - later
                    elif bias < least:
                        least = bias
                later = least
            cost += count * to_best
        paid = Number.of(cost + 2 * excess)
        require(
            all(reaches(paid, Number.of(cost), bound) for bound in bounds[winner]),
            "a winner's ratio is below its bound",
        )
