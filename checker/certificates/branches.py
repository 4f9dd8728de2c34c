"""A lower bound for every assignment on a known layout, by a tree of sets of assignments."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import lcm
from typing import Any, NamedTuple

from .arithmetic import ONE, ZERO, Bound, Number, stand_ins, total
from .errors import Unreadable, expect, require
from .limits import MAX_PENDING
from .profiles import Profile, index_of, read_points
from .reading import Reader, read_index
from .shapes import Json, present_if

# For each group and alternative, each seat's greatest gain, and whether she then travels.
Gains = dict[tuple[int, int], list[tuple[Number, bool]]]


class Subgroup(NamedTuple):
    group: int
    agents: int
    facilities: frozenset[int]


def cases(subgroups: list[Subgroup], split: list[int]) -> list[list[Subgroup]]:
    """The second case, and then the first."""
    expect(len(split) == 3 and split[0] < len(subgroups), "a split has no subgroup")
    whole, x, count = subgroups[split[0]], split[1], split[2]
    expect({x} < whole.facilities and 0 < count <= whole.agents, "a split does not fit")
    both = []
    for moved, facilities in (
        (whole.agents - count + 1, whole.facilities - {x}),
        (count, frozenset([x])),
    ):
        counts = {(own.group, own.facilities): own.agents for own in subgroups}
        counts[whole.group, whole.facilities] -= moved
        counts[whole.group, facilities] = (
            counts.get((whole.group, facilities), 0) + moved
        )
        both.append([Subgroup(g, n, own) for (g, own), n in counts.items() if n])
    return both


def entries(
    text: str, limits: Sequence[int], reader: Reader
) -> list[tuple[tuple[int, ...], Number]]:
    found = []
    for word in text.split(" ") if text else []:
        *written, value = word.split(":", len(limits))
        indices = tuple(map(read_index, written))
        fits = all(k < n and str(k) == w for k, n, w in zip(indices, limits, written))
        expect(fits and len(indices) == len(limits), "an index is out of range")
        require(reader.plain(value).sign() > 0, "an amount or a price is not positive")
        found.append((indices, reader.plain(value)))
    expect(all(a[0] < b[0] for a, b in pairwise(found)), "the indices do not ascend")
    return found


def weighted(terms: list[tuple[int, Any]]) -> Any:
    if isinstance(terms[0][1], Number):
        return total(terms)
    return sum([count * value for count, value in terms])


def check_leaf(
    node: Json,
    subgroups: list[Subgroup],
    profile: Profile,
    gains: Gains,
    reader: Reader,
) -> None:
    size = len(profile.names)
    shares = entries(node["shares"], [len(subgroups), size], reader)
    prices = dict(entries(node["prices"], [size], reader))
    expect(all(own.is_rational() for _, own in shares), "an amount is not rational")
    keys = [(subgroups[k].group, best) for (k, best), _ in shares]
    require(all(key in gains for key in keys), "a share has no point")
    # Everything is times the common denominator of the amounts.
    scale = lcm(*(amount.denominator for _, amount in shares))
    amounts = [own.terms[0, 1] * (scale // own.denominator) for _, own in shares]
    numbers = [ZERO, *(prices.get((x,), ZERO) for x in range(size))]
    numbers += [gain for key in keys for gain, _ in gains[key]]
    zero, *values = stand_ins(numbers, 6 * scale * sum(profile.seats))
    of_subgroups: list[list[int]] = [[] for _ in subgroups]
    loads = [0] * size
    for share, ((k, best), _) in enumerate(shares):
        of_subgroups[k].append(share)
        loads[best] += amounts[share]
    fits = all(
        sum(amounts[share] for share in own) == subgroup.agents * scale
        for subgroup, own in zip(subgroups, of_subgroups)
    ) and all(load <= n * scale for load, n in zip(loads, profile.capacities))
    require(fits or not shares, "the shares do not meet the counts and capacities")
    terms, travels = [(-scale * n, own) for n, own in zip(profile.seats, values)], False
    for subgroup, own in zip(subgroups, of_subgroups):
        least, always_travels = min(
            (
                weighted(
                    [(subgroup.agents * scale, values[x])]
                    + [(amounts[k], values[(k + 1) * size + x]) for k in own]
                ),
                any(gains[keys[k]][x][1] for k in own),
            )
            for x in subgroup.facilities
        )
        terms.append((1, least))
        travels |= always_travels
    require((weighted(terms), travels) > (zero, False), "a leaf is below the bound")


def check_branches(
    branches: Json, profile: Profile, alpha: Number, bound: Bound, reader: Reader
) -> None:
    if profile.space is None or bound is None:
        raise Unreadable("branches need dist and a finite bound")
    gains: Gains = {}
    listed = branches["points"]
    for point, to in zip(
        listed, read_points(listed, profile, profile.space, alpha, reader)
    ):
        best, to = (
            index_of(point["best"], profile.names),
            [d.coefficient(0) for d in to],
        )
        least = bound * to[best]
        own = [(d - least, bool(d.terms or to[best].terms)) for d in to]
        known = gains.setdefault((point["group"], best), own)
        known[:] = [a if a is b else max(a, b) for a, b in zip(known, own)]
    with_seats = frozenset(x for x, seats in enumerate(profile.seats) if seats)
    pending = [[Subgroup(g, n, with_seats) for g, n in enumerate(profile.counts)]]
    for node in branches["tree"]:
        require(pending, "the tree goes on after its last case")
        present_if(node, shares="split" not in node, prices="split" not in node)
        subgroups = pending.pop()
        if "split" in node:
            pending += cases(subgroups, node["split"])
        elif bound > ONE:
            check_leaf(node, subgroups, profile, gains, reader)
        expect(len(pending) <= MAX_PENDING, "too many cases are open at once")
    require(not pending, "the tree ends before its last case")
