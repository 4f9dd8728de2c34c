"""Which assignments a rule may return."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import permutations

from .arithmetic import ZERO, Number
from .declared import Declared
from .errors import expect
from .limits import MAX_FACILITIES
from .profiles import (
    Matrix,
    Profile,
    Report,
    Table,
    places,
    read_names,
    read_report,
    read_setting,
)
from .shapes import Json, present_if
from .traced import TracedRule
from .voting import VotingRule

Seats = list[tuple[Report, int]]
THREE_SAME = ("three-same-favorite", "three-same-favorite-as-printed")
RANDOM_ORDER = "random-serial-dictatorship"
IN_LINE_ORDER = (
    "left-to-right",
    "two-priority-match",
    "monotone-match",
    "general-match",
    *THREE_SAME,
)
CHANCES = (RANDOM_ORDER, "random-dictatorship", "given-lottery")
NEEDS = {
    "virtual-min-match": {"seats", "dist", "app"},
    "first-choice-match": {"seats", "dist", "ord"},
    "serial-dictatorship": {"seats", "ranked"},
    RANDOM_ORDER: {"seats", "ord"},
    "left-to-right": {"full", "order", "ord"},
    "two-priority-match": {"full", "ord", "app", "f = 2"},
    "monotone-match": {"full", "order", "ord", "app"},
    "general-match": {"full", "line", "dist", "ord", "app"},
    **{name: {"full", "line", "dist", "ord", "app", "f = 3"} for name in THREE_SAME},
    "random-dictatorship": {"winner", "ord"},
}


def is_cheapest(
    seats: Seats, empty: list[int], price: Callable[[Report, int], Number]
) -> bool:
    """Bellman and Ford's potentials settle exactly if no cycle of moves saves anything.

    From an empty seat nobody moves on, at no cost.
    """
    potential = {x: ZERO for x in [*empty, *(x for _, x in seats)]}
    moves = [(x, y, price(r, y) - price(r, x)) for r, x in seats for y in potential]
    moves += [(x, y, ZERO) for x in empty for y in potential]
    for _ in range(len(potential) + 1):
        before = dict(potential)
        for x, y, change in moves:
            potential[y] = min(potential[y], potential[x] + change)
        if potential == before:
            return True
    return False


def is_pareto_optimal(seats: Seats, empty: list[int]) -> bool:
    """A facility whose agents rank none of the remaining ones higher is on no cycle."""
    envy: dict[int, set[int]] = {x: set() for _, x in seats}
    for report, x in seats:
        envy[x].update(report.above(x))
    if not all(higher.isdisjoint(empty) for higher in envy.values()):
        return False
    while content := [x for x, higher in envy.items() if higher.isdisjoint(envy)]:
        del envy[content[0]]
    return not envy


def never_inverted(pairs: Iterable[tuple[int, int]]) -> bool:
    return not any(a < b and s > t for (a, s), (b, t) in permutations(set(pairs), 2))


def is_split(rule: str, fans: Seats, neighbours: list[int], spacing: int) -> bool:
    """Each fan comes with the side of its seat: -1, 0 or 1.

    `spacing` is the sign of the left gap less the right one.
    """
    left, y, right = neighbours
    repaired = spacing == 0 and rule != THREE_SAME[1]
    classes = ("x3 x2 x1 z1 z2 z3" if repaired else "x3 x2 x1 z3 z1 z2").split()

    def fills(x: int, z: int, direction: int) -> bool:
        def turn(report: Report) -> int:
            side = "x" if report.ranking.index(x) < report.ranking.index(z) else "z"
            return classes.index(f"{side}{len(report.approves & {x, y, z})}")

        pairs = [(turn(report), direction * side) for report, side in fans]
        return direction * spacing >= 0 and never_inverted(pairs)

    return fills(left, right, 1) or fills(right, left, -1)


def keeps_the_devoted(fans: Seats, neighbour: int) -> bool:
    return never_inverted((neighbour in r.approves, abs(side)) for r, side in fans)


def follows_priorities(rule: str, seats: Seats, order: list[int], d: Matrix) -> bool:
    trips = [(r, order.index(r.ranking[0]), order.index(x)) for r, x in seats]
    if not never_inverted((home, seat) for _, home, seat in trips):
        return False
    if rule == "left-to-right":
        return True
    sides = [(r, home, (seat > home) - (seat < home)) for r, home, seat in trips]
    if rule == "monotone-match" and {-1, 1} <= {side for _, _, side in sides}:
        return False
    if rule in THREE_SAME and any(home != 1 for _, home, _ in sides):
        return False
    for place in range(len(order)):
        fans = [(r, side) for r, home, side in sides if home == place]
        away = {side for _, side in fans} - {0}
        if len(away) == 2 or (fans and rule in THREE_SAME):
            x, y, z = order[place - 1 : place + 2]
            if not is_split(rule, fans, [x, y, z], (d[x][y] - d[y][z]).sign()):
                return False
        elif away and not keeps_the_devoted(fans, order[place + away.pop()]):
            return False
    return True


class TableRule:
    def __init__(self, rule: Json, version: int) -> None:
        known = f"distortion-rule-{1 + ('questions' in rule)}"
        expect(rule["format"] == known, "unknown rule format")
        self.declared = Declared(rule, version)
        self.setting = read_setting(rule, len(rule["facilities"]), version)
        expect(self.setting.isdisjoint(("dist", "tiers")), "tables cannot use that")
        present_if(rule, alpha="app" in self.setting)
        expect(
            0 < len(rule["facilities"]) <= MAX_FACILITIES[version],
            "the rule has no facility, or too many",
        )
        names = read_names(rule["facilities"])
        self.places = places(self.setting, len(names))
        self.needs = self.setting & {"order", "app"}
        self.needs |= {"seats", f"f = {len(names)}", f"{self.places} places"}
        self.tables: list[dict[Report, list[int]]] = []
        for rows in rule["tables"]:
            table = {
                read_report(row, self.setting, names, self.declared): row["costs"]
                for row in rows
            }
            expect(len(table) == len(rows), "a table lists a report twice")
            complete = all(len(costs) == len(names) for costs in table.values())
            expect(complete, "a row needs one cost for each facility")
            self.tables.append(table)

    def seen(self, report: Report, column: Callable[[int], int]) -> Report:
        """The part of a report that it reads."""
        ranking = tuple(map(column, report.ranking[: self.places]))
        approves = frozenset(
            map(column, report.approves if "app" in self.setting else ())
        )
        return Report(ranking, approves, yes=report.yes if self.declared else 0)

    def may_return(self, seats: Seats, empty: list[int], order: list[int]) -> bool:
        column = (order if "order" in self.setting else sorted(order)).index
        seats = [(self.seen(report, column), column(x)) for report, x in seats]
        table = next((t for t in self.tables if all(r in t for r, _ in seats)), None)
        return table is not None and is_cheapest(
            seats, list(map(column, empty)), lambda r, x: Number.of(table[r][x])
        )


Rule = str | TableRule | VotingRule | TracedRule


def may_return(rule: Rule, profile: Profile, table: Table) -> bool:
    seats = [(profile.reports[group], x) for group, x, _ in table]
    d = profile.space.distances if profile.space else []
    free = list(profile.seats)
    for _, x, count in table:
        free[x] -= count
    empty = [x for x, room in enumerate(free) if room]
    if isinstance(rule, TableRule):
        return rule.may_return(seats, empty, profile.order())
    if isinstance(rule, VotingRule):
        return rule.may_win(profile, table[0][1])
    if isinstance(rule, TracedRule):
        return rule.may_return(profile.reports, {(g, x): (0, n) for g, x, n in table})
    if rule == "virtual-min-match":
        return is_cheapest(seats, empty, lambda r, x: min(d[y][x] for y in r.approves))
    if rule == "first-choice-match":
        return is_cheapest(seats, empty, lambda r, x: d[r.ranking[0]][x])
    if rule == "serial-dictatorship":
        return is_pareto_optimal(seats, empty)
    expect(rule in IN_LINE_ORDER, f"this checker has no definition of {rule}")
    return follows_priorities(rule, seats, profile.order(), d)
