"""Lists all assignments, or the Pareto-optimal ones."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from operator import itemgetter

from .errors import expect
from .limits import MAX_ASSIGNMENTS, MAX_BRANCHES, MAX_GROUPS, MAX_PARETO_OPTIMAL
from .profiles import Profile, Table, entry_order


def shares(count: int, free: Sequence[tuple[int, int]]) -> Iterator[dict[int, int]]:
    """The ways to spread agents over pairs (facility, free seats)."""
    if count == 0:
        yield {}
        return
    (x, room), later = free[0], sum(room for _, room in free[1:])
    for here in range(max(0, count - later), min(count, room) + 1):
        for rest in shares(count - here, free[1:]):
            yield {x: here, **rest} if here else rest


def tables(
    profile: Profile, group: int, free: list[tuple[int, int]]
) -> Iterator[Table]:
    """The ways to seat this group and the later ones."""
    if group == len(profile.counts):
        yield ()
        return
    for row in shares(profile.counts[group], free):
        entries = tuple(
            (group, x, row[x]) for x in entry_order(profile, group) if x in row
        )
        left = [(x, room - row.get(x, 0)) for x, room in free if room > row.get(x, 0)]
        for rest in tables(profile, group + 1, left):
            yield entries + rest


def all_tables(profile: Profile) -> Iterator[Table]:
    if profile.is_election:
        groups = list(enumerate(profile.counts))
        return (tuple((g, x, n) for g, n in groups) for x in range(len(profile.names)))
    expect(len(profile.counts) <= MAX_GROUPS, "there are too many groups")
    free = [(x, room) for x, room in enumerate(profile.seats) if room]
    beyond = islice(tables(profile, 0, free), MAX_ASSIGNMENTS, None)
    expect(next(beyond, None) is None, "there are too many assignments")
    return tables(profile, 0, free)


@dataclass(slots=True)
class Seating:
    """A stage in listing the Pareto-optimal tables."""

    rankings: list[tuple[int, ...]]
    unseated: list[int]
    points_at: list[int]  # While some are unseated, the group's best free facility.
    waits: list[bool]  # Whether the group has decided there.
    free: list[int]
    excess: list[
        int
    ]  # Agents who point at a facility, waiting or not, less free seats.
    seated: Table

    def point(self, group: int) -> None:
        for x in self.rankings[group]:
            if self.free[x]:
                self.points_at[group], self.waits[group] = x, False
                self.excess[x] += self.unseated[group]
                return

    def undecided(self) -> int | None:
        """The first group that points at a contested facility and has not decided there."""
        for group, x in enumerate(self.points_at):
            if self.excess[x] > 0 and not self.waits[group]:
                return group
        return None

    def choices(self, group: int) -> range:
        """Seats that the group leaves must go to other agents who do not wait there."""
        x, others = self.points_at[group], sum(self.unseated) - self.unseated[group]
        for other, y in enumerate(self.points_at):
            if y == x and self.waits[other]:
                others -= self.unseated[other]
        least, most = (
            max(self.free[x] - others, 0),
            min(self.free[x], self.unseated[group]),
        )
        return range(most, least - 1, -1)

    def after(self, group: int, count: int) -> Seating:
        """The stage after so many of the group sit where it points."""
        x = self.points_at[group]
        lists = (
            self.unseated[:],
            self.points_at[:],
            self.waits[:],
            self.free[:],
            self.excess[:],
        )
        seated = (*self.seated, (group, x, count)) if count else self.seated
        stage = Seating(self.rankings, *lists, seated)
        stage.unseated[group] -= count
        stage.free[x] -= count
        stage.waits[group] = True
        if not stage.free[x]:
            stage.excess[x] = 0
            for other, y in enumerate(self.points_at):
                if y == x and stage.unseated[other]:
                    stage.point(other)
        return stage

    def completed(self) -> Table:
        """Everyone takes the facility that she points at. Pointers only move down."""
        rest = zip(range(len(self.unseated)), self.points_at, self.unseated)
        entries = [*self.seated, *filter(itemgetter(2), rest)]
        return tuple(sorted(entries, key=itemgetter(0)))


def pareto_optimal_tables(profile: Profile) -> Iterator[Table]:
    groups, free = len(profile.counts), profile.seats
    expect(groups <= MAX_GROUPS, "there are too many groups")
    rankings, excess = (
        [report.ranking for report in profile.reports],
        [-n for n in free],
    )
    stage = Seating(
        rankings, profile.counts, [0] * groups, [False] * groups, free, excess, ()
    )
    for first in range(groups):
        stage.point(first)
    pending: list[tuple[Seating, int, range]] = []  # The branches still to take.
    found = branches = 0
    while True:
        group = stage.undecided()
        if group is not None:
            if counts := stage.choices(group):
                branches += len(counts)
                expect(branches <= MAX_BRANCHES, "the listing has too many branches")
                pending.append((stage, group, counts))
        elif max(stage.excess) <= 0:
            found += 1
            expect(
                found <= MAX_PARETO_OPTIMAL, "too many assignments are Pareto-optimal"
            )
            yield stage.completed()
        if not pending:
            return
        stage, group, counts = pending.pop()
        if len(counts) > 1:
            pending.append((stage, group, counts[1:]))
        stage = stage.after(group, counts[0])
