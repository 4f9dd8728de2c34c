"""The reports of a proof's agents, cut down to what the rule reads."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise, permutations

from .arithmetic import ONE, Number
from .geometry import Agent, Geometry, Row
from .profiles import Report
from .rules import THREE_SAME, TableRule

# Whether it reads rankings and approvals, and how many places from an agent's nearest.
READS: dict[str, tuple[bool, bool, int | None]] = {
    "virtual-min-match": (False, True, None),
    "first-choice-match": (True, False, 0),
    "serial-dictatorship": (True, False, None),
    "left-to-right": (True, False, 0),
    **dict.fromkeys(
        ("two-priority-match", "monotone-match", "general-match", *THREE_SAME),
        (True, True, 1),
    ),
}


class Reports:
    def __init__(self, rule: str | TableRule, geometry: Geometry, length: int) -> None:
        if isinstance(rule, TableRule):
            length, approves, radius = rule.places, "app" in rule.setting, None
        else:
            ranks, approves, radius = READS[rule]
            length *= ranks
        self.geometry = geometry
        self.radius = geometry.size if radius is None else radius
        found = set()
        for nearest in range(geometry.size):
            for order in permutations(self.scope(nearest)):
                starts = [sorted(order[:k]) for k in range(1, len(order) + 1)]
                grows_outwards = all(s[-1] - s[0] < len(s) for s in starts)
                if order[0] == nearest and (grows_outwards or not geometry.line):
                    found |= {(order[:length], tuple(s * approves)) for s in starts}
        self.all = [Report(ranking, frozenset(s)) for ranking, s in sorted(found)]
        self.fitting = [
            [k for k, report in enumerate(self.all) if fits(report, nearest)]
            for nearest in range(geometry.size)
        ]

    def scope(self, nearest: int) -> range:
        low, high = nearest - self.radius, nearest + self.radius + 1
        return range(max(low, 0), min(high, self.geometry.size))

    def rows(self, number: int, agent: Agent, alpha: Number) -> list[Row]:
        ranking, approves = self.all[number].ranking, self.all[number].approves
        to = {x: self.geometry.distance(agent, x) for x in self.scope(agent.nearest)}
        rows = [Row(to[far], to[near]) for near, far in pairwise(ranking[1:])]
        if len(ranking) > 1:
            rows += [Row(to[x], to[ranking[-1]]) for x in to if x not in ranking]
        for x in (x for x in to if approves and x != agent.nearest):
            if x in approves:
                rows.append(Row(to[agent.nearest], to[x], False, (alpha, ONE)))
            else:
                rows.append(Row(to[x], to[agent.nearest], True, (ONE, alpha)))
        return rows


def fits(report: Report, nearest: int) -> bool:
    if report.ranking:
        return report.ranking[0] == nearest
    return not report.approves or nearest in report.approves


class Lookup:
    """A rule's tables by report number and facility, and a last one that lists all."""

    def __init__(
        self, rule: TableRule, reports: list[Report], columns: Sequence[int]
    ) -> None:
        renamed = [
            Report(
                tuple(columns[x] for x in r.ranking),
                frozenset(columns[x] for x in r.approves),
            )
            for r in reports
        ]
        self.costs = [
            {
                k: [table[r][c] for c in columns]
                for k, r in enumerate(renamed)
                if r in table
            }
            for table in rule.tables
        ]
        self.costs.append({k: [0] * len(columns) for k in range(len(reports))})

    def lists(self, table: int, reports: Iterable[int]) -> bool:
        return all(report in self.costs[table] for report in reports)

    def escapes(
        self, table: int, present: Sequence[int], absent: Sequence[int]
    ) -> list[int] | None:
        """The reports that could rule out the earlier table that leaves the fewest."""
        possible = [k for k in self.costs[table] if k not in absent]
        rivals = [own for own in self.costs[:table] if all(k in own for k in present)]
        each = [[k for k in possible if k not in rival] for rival in rivals]
        return min(each, key=len) if each else None
