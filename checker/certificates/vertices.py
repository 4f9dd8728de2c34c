"""The assignments of a family that are no mixture of others, for all large n."""

from __future__ import annotations

from itertools import product

from .errors import expect
from .limits import MAX_PARTIAL_ASSIGNMENTS

# A slope and a constant, which compare as the amount does for large n.
Amount = tuple[int, int]
Cells = frozenset[tuple[tuple[int, int], Amount]]
NONE = (0, 0)


def less(amounts: list[Amount], index: int, sent: Amount) -> list[Amount]:
    slope, constant = amounts[index]
    return [
        *amounts[:index],
        (slope - sent[0], constant - sent[1]),
        *amounts[index + 1 :],
    ]


def vertices(
    counts: list[Amount], seats: list[Amount]
) -> list[dict[tuple[int, int], Amount]]:
    """Again and again, as many of some group sit at some facility as there is room for."""
    seen: set[Cells] = set()
    empty: Cells = frozenset()
    pending, found = [(empty, counts, seats)], []
    while pending:
        taken, unseated, free = pending.pop()
        groups, facilities = (
            [k for k, own in enumerate(side) if own > NONE] for side in (unseated, free)
        )
        for group, x in product(groups, facilities):
            sent = min(unseated[group], free[x])
            more = taken | {((group, x), sent)}
            if more not in seen:
                seen.add(more)
                pending.append((more, less(unseated, group, sent), less(free, x, sent)))
        expect(len(seen) <= MAX_PARTIAL_ASSIGNMENTS, "there are too many vertices")
        if not groups:
            found.append(dict(taken))
    return found
