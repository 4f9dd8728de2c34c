"""The tree of cases of an upper bound, as docs/reference/cases.md defines it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import reduce
from itertools import (
    combinations,
    combinations_with_replacement,
    groupby,
    pairwise,
    permutations,
    product,
)

from .arithmetic import ONE, Number
from .game import Game
from .geometry import Agent, Form, Geometry, Move, Row, cycles, end_of, paths
from .profiles import places
from .reading import Reader
from .reports import Lookup, Reports
from .rules import (
    IN_LINE_ORDER,
    THREE_SAME,
    TableRule,
    is_pareto_optimal,
    is_split,
    keeps_the_devoted,
    never_inverted,
)

VIRTUAL = ("virtual-min-match", "first-choice-match")
ONE_SIDED = ("two-priority-match", "monotone-match", "general-match")
SPLITTING = ("general-match", *THREE_SAME)
# In a trade, the seat that is empty at the end of a path.
EMPTY = -1


@dataclass(frozen=True)
class Case:
    rows: list[Row]  # Those that it adds.
    variables: int
    moves: list[Move]
    agents: tuple[Agent, ...] = ()
    has_payers: bool = False
    seating: str | int | None = None  # "one side", or the sign of left gap less right.
    reports: tuple[int, ...] = ()
    virtual: tuple[dict[int, Form], ...] = ()
    lookup: Lookup | None = None
    tables: tuple[int, ...] = ()
    absent: tuple[int, ...] = ()

    def seat(self, agent: int) -> int:
        return end_of(self.moves)[0] if agent == EMPTY else self.moves[agent][0]


def side(seat: int, favourite: int) -> int:
    return (seat > favourite) - (seat < favourite)


class Cases:
    def __init__(
        self,
        game: Game,
        rule: str | TableRule,
        by_agents: bool,
        reader: Reader,
        quotients: list[tuple[Number, Number]],
    ) -> None:
        self.game, self.rule, self.by_agents = game, rule, by_agents
        self.alpha, self.quotients = reader.alpha or ONE, quotients
        self.geometry = Geometry(game.line, game.size)
        self.reports = Reports(
            rule,
            self.geometry,
            places(game.setting, game.size),
            game.declared.read(game.size, reader),
        )
        self.swaps = [
            [trade for trade in cycles(k + 1) if trade[-1][1] == k]
            for k in range(game.size)
        ]
        self.shifts = [
            [
                [(a, EMPTY if b > k else b) for a, b in chain]
                for chain in paths(k + 2)
                if end_of(chain) == [k + 1] and any(a == k for a, _ in chain)
            ]
            for k in range(0 if game.problem.fills_every_seat else game.size - 1)
        ]

    def trades(self, agent: int, case: Case) -> list[list[Move]]:
        is_path = not self.by_agents and end_of(case.moves)
        return self.swaps[agent] + (self.shifts[agent] if is_path else [])

    def roots(self) -> list[Case]:
        size, line = self.game.size, self.game.line
        start = Case(self.geometry.layout_rows(), self.geometry.layout_variables, [])
        pieces = cycles(size) + paths(0 if self.game.problem.fills_every_seat else size)
        if not isinstance(self.rule, TableRule):
            if self.by_agents:
                pieces = [[(x, y)] for x, y in permutations(range(size), 2)]
            if not line:
                kinds = groupby(pieces, lambda moves: (len(moves), bool(end_of(moves))))
                pieces = [next(alike) for _, alike in kinds]
            return [replace(start, moves=moves) for moves in pieces]
        orders = [tuple(range(size))]
        if line and "order" not in self.rule.setting | self.game.setting:
            orders = [p for p in permutations(range(size)) if p[0] <= p[-1]]
        count, roots = len(self.rule.tables), []
        for columns in orders:
            own = replace(start, lookup=Lookup(self.rule, self.reports.all, columns))
            roots.append(replace(own, tables=(count,)))
            roots += [replace(own, moves=m, tables=tuple(range(count))) for m in pieces]
        return roots

    def split(self, case: Case) -> list[Case] | None:
        """None if there is nothing left to ask."""
        case = replace(case, rows=[])
        if len(case.agents) < len(case.moves):
            return list(self.by_cells(case))
        if self.game.centrum and case.moves and not case.has_payers:
            return list(self.by_payers(case, self.game.centrum))
        if self.rule in ONE_SIDED + SPLITTING and case.seating is None:
            return list(self.by_seating(case))
        if len(case.reports) < len(case.moves):
            return list(self.by_report(case))
        return self.by_bystander(case, case.lookup) if case.lookup else None

    def with_agent(self, case: Case, cell: int) -> Case:
        agent = Agent(self.geometry.nearest(cell), cell, case.variables)
        return replace(
            case,
            rows=case.rows + self.geometry.agent_rows(agent),
            variables=case.variables + self.geometry.agent_variables,
            agents=(*case.agents, agent),
        )

    def with_report(self, case: Case, report: int) -> Case:
        rows = self.reports.rows(report, case.agents[len(case.reports)], self.alpha)
        return replace(case, rows=case.rows + rows, reports=(*case.reports, report))

    def by_cells(self, case: Case) -> Iterator[Case]:
        geometry, everyone = self.geometry, range(len(case.moves))
        choices: Iterable[tuple[int, ...]] = product(
            range(geometry.cells), repeat=len(everyone)
        )
        if geometry.line:
            choices = combinations_with_replacement(
                range(geometry.cells), len(everyone)
            )
        for cells in choices:
            if self.allows_favourites([geometry.nearest(c) for c in cells], case.moves):
                part = reduce(self.with_agent, cells, case)
                for a, b in pairwise(part.agents):
                    if geometry.line and a.cell == b.cell:
                        part.rows.append(
                            Row(geometry.position(b), geometry.position(a))
                        )
                if not self.by_agents and not self.game.centrum:
                    part.rows.extend(self.exceeds(part, everyone, everyone))
                yield part

    def allows_favourites(self, favourites: list[int], moves: list[Move]) -> bool:
        trips = [(home, seat) for home, (seat, _) in zip(favourites, moves)]
        if self.rule not in IN_LINE_ORDER:
            return True
        if self.rule in THREE_SAME and set(favourites) != {1}:
            return False
        both_ways = {-1, 1} <= {side(seat, home) for home, seat in trips}
        return never_inverted(trips) and not (
            both_ways and self.rule == "monotone-match"
        )

    def exceeds(
        self, case: Case, payers: Iterable[int], compared: Iterable[int]
    ) -> list[Row]:
        def trips(agents: Iterable[int], end: int) -> Form:
            forms = (
                self.geometry.distance(case.agents[k], case.moves[k][end])
                for k in agents
            )
            return [term for form in forms for term in form]

        paid, best = trips(payers, 0), trips(compared, 1)
        for virtual, (seat, other) in zip(case.virtual, case.moves):
            paid += virtual.get(other, []) + [(k, -c) for k, c in virtual.get(seat, [])]
        return [Row(paid, best, True, (bottom, top)) for top, bottom in self.quotients]

    def by_payers(self, case: Case, most: int) -> Iterator[Case]:
        for count in range(1, min(most, len(case.moves)) + 1):
            sets = list(combinations(range(len(case.moves)), count))
            for payers in sets:
                rows = [
                    row for other in sets for row in self.exceeds(case, payers, other)
                ]
                yield replace(case, rows=rows, has_payers=True)

    def by_seating(self, case: Case) -> Iterator[Case]:
        y = case.agents[0].nearest
        if self.rule in ONE_SIDED:
            yield replace(case, seating="one side")
        if self.rule in SPLITTING and 0 < y < self.game.size - 1:
            left, right = (
                self.geometry.between(y - 1, y),
                self.geometry.between(y, y + 1),
            )
            yield replace(case, seating=-1, rows=[Row(right, left, True)])
            yield replace(case, seating=0, rows=[Row(left, right), Row(right, left)])
            yield replace(case, seating=1, rows=[Row(left, right, True)])

    def by_report(self, case: Case) -> Iterator[Case]:
        for number in self.reports.fitting[case.agents[len(case.reports)].nearest]:
            reports = (*case.reports, number)
            if case.lookup:
                costs = case.lookup.costs
                left = tuple(
                    t for t in case.tables if self.table_allows(costs[t], case, reports)
                )
                if left:
                    yield from if_a_table_is_left(
                        replace(self.with_report(case, number), tables=left),
                        case.lookup,
                    )
            elif self.rule in VIRTUAL:
                yield from self.by_closest_sources(self.with_report(case, number))
            elif self.allows_reports(case, reports):
                yield self.with_report(case, number)

    def table_allows(
        self, costs: dict[int, list[int]], case: Case, reports: tuple[int, ...]
    ) -> bool:
        if not all(report in costs for report in reports):
            return False
        for trade in self.trades(len(reports) - 1, case):
            rows = ((costs[reports[a]], a, b) for a, b in trade)
            if sum(row[case.seat(a)] - row[case.seat(b)] for row, a, b in rows) > 0:
                return False
        return len(reports) == len(case.agents) or any(
            self.table_allows(costs, case, (*reports, report))
            for report in self.reports.fitting[case.agents[len(reports)].nearest]
        )

    def by_closest_sources(self, case: Case) -> Iterator[Case]:
        report, between = self.reports.all[case.reports[-1]], self.geometry.between
        sources = sorted(report.approves or report.ranking[:1])
        targets = sorted({x for move in case.moves for x in move} - set(sources))
        options = [sources] * len(targets)
        if self.game.line:
            options = [[sources[0] if x < sources[0] else sources[-1]] for x in targets]
        for closest in product(*options):
            pairs = list(zip(targets, closest))
            virtual = (*case.virtual, {x: between(y, x) for x, y in pairs})
            rivals = [] if self.game.line else sources
            rows = [
                Row(between(z, x), between(y, x))
                for x, y in pairs
                for z in rivals
                if z != y
            ]
            for trade in self.trades(len(case.virtual), case):
                after = [t for a, b in trade for t in virtual[a].get(case.seat(b), [])]
                before = [t for a, _ in trade for t in virtual[a].get(case.seat(a), [])]
                rows.append(Row(after, before))
            part = replace(case, rows=case.rows + rows, virtual=virtual)
            part.rows.extend(self.exceeds(part, [0], [0]) if self.by_agents else [])
            yield part

    def allows_reports(self, case: Case, numbers: tuple[int, ...]) -> bool:
        seats = [
            (self.reports.all[k], seat) for k, (seat, _) in zip(numbers, case.moves)
        ]
        if self.rule == "serial-dictatorship":
            return is_pareto_optimal(seats, end_of(case.moves))
        y = case.agents[0].nearest
        fans = [(report, side(x, y)) for report, x in seats if report.ranking[0] == y]
        if isinstance(case.seating, int):
            return is_split(str(self.rule), fans, [y - 1, y, y + 1], case.seating)
        away = {where for _, where in fans} - {0}
        if case.seating is None or not away:
            return True
        return len(away) == 1 and keeps_the_devoted(fans, y + away.pop())

    def by_bystander(self, case: Case, lookup: Lookup) -> list[Case] | None:
        if not case.tables:
            return []
        escapes = lookup.escapes(case.tables[0], case.reports, case.absent)
        if escapes is None:
            return None
        if not escapes:
            return if_a_table_is_left(case, lookup)
        parts = [replace(case, absent=(*case.absent, escapes[0]))]
        for cell in range(self.geometry.cells):
            if escapes[0] in self.reports.fitting[self.geometry.nearest(cell)]:
                parts.append(self.with_report(self.with_agent(case, cell), escapes[0]))
        return [kept for part in parts for kept in if_a_table_is_left(part, lookup)]


def if_a_table_is_left(case: Case, lookup: Lookup) -> list[Case]:
    """Drops tables from the front while they cannot be the first to list the profile."""
    for place, table in enumerate(case.tables):
        if (
            lookup.lists(table, case.reports)
            and lookup.escapes(table, case.reports, case.absent) != []
        ):
            return [replace(case, tables=case.tables[place:])]
    return []
