"""The reports of a proof's agents, cut down to what the rule reads."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise, permutations

from .arithmetic import ONE, Number
from .declared import Inequalities
from .errors import expect
from .geometry import Agent, Geometry, Row
from .limits import MAX_QUESTIONS_OF_A_TABLE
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
    def __init__(
        self,
        rule: str | TableRule,
        geometry: Geometry,
        length: int,
        declared: Inequalities,
    ) -> None:
        if isinstance(rule, TableRule):
            length, approves, radius = rule.places, "app" in rule.setting, None
        else:
            ranks, approves, radius = READS[rule]
            length *= ranks
        if declared.assumptions:
            length, radius = geometry.size, None
        asked = (
            declared.questions if isinstance(rule, TableRule) and rule.declared else []
        )
        expect(
            len(asked) <= MAX_QUESTIONS_OF_A_TABLE, "the rule reads too many answers"
        )
        self.geometry, self.declared = (
            geometry,
            Inequalities(declared.assumptions, asked),
        )
        self.radius = geometry.size if radius is None else radius
        found = set()
        for nearest in range(geometry.size):
            for order in permutations(self.scope(nearest)):
                starts = [sorted(order[:k]) for k in range(1, len(order) + 1)]
                grows_outwards = all(s[-1] - s[0] < len(s) for s in starts)
                if order[0] == nearest and (grows_outwards or not geometry.line):
                    found |= {(order[:length], tuple(s * approves)) for s in starts}
        self.all = [
            Report(ranking, frozenset(s), yes=yes)
            for ranking, s in sorted(found)
            for yes in range(2 ** len(asked))
        ]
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
        for own in self.declared.implied_by(self.all[number].yes):
            terms = tuple((to[ranking[place]], factor) for place, factor in own.terms)
            rows.append(Row([], [], own.strict, more=terms))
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
        renamed = [rule.seen(report, columns.__getitem__) for report in reports]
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
