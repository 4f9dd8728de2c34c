"""The variables and rows of a proof's cases, and the moves of its agents."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise, permutations
from operator import itemgetter

from .arithmetic import ONE, Number

# Terms (variable, coefficient), in which a variable may occur more than once.
Form = list[tuple[int, int]]
# An agent's facility under the rule, and under the best assignment.
Move = tuple[int, int]


@dataclass(frozen=True)
class Row:
    """`factors[0] * larger >= factors[1] * smaller`, or `>` if it is strict."""

    larger: Form
    smaller: Form
    strict: bool = False
    factors: tuple[Number, Number] = field(default_factory=lambda: (ONE, ONE))
    # Further forms on the larger side, each with its factor.
    more: tuple[tuple[Form, Number], ...] = ()

    def terms(self) -> list[tuple[Form, Number, int]]:
        """Each form with its factor and its sign."""
        sides = zip((self.larger, self.smaller), self.factors, (1, -1))
        return [*sides, *((form, factor, 1) for form, factor in self.more)]


@dataclass(frozen=True)
class Agent:
    nearest: int
    cell: int
    variable: int  # The first of her own.

    @property
    def side(self) -> int:
        """On the line, 1 if she is right of her nearest facility, and else -1."""
        return 1 if self.cell % 2 else -1


def by_best(moves: Iterable[Move]) -> list[Move]:
    return sorted(moves, key=itemgetter(1))


def cycles(count: int) -> list[list[Move]]:
    tours = (p for k in range(2, count + 1) for p in permutations(range(count), k))
    return [by_best(pairwise((*p, p[0]))) for p in tours if p[0] == min(p)]


def paths(count: int) -> list[list[Move]]:
    tours = (p for k in range(2, count + 1) for p in permutations(range(count), k))
    return [by_best(pairwise(p)) for p in tours]


def end_of(moves: list[Move]) -> list[int]:
    """The facility at which a path ends; nothing for a cycle."""
    left = {assigned for assigned, _ in moves}
    return [best for _, best in moves if best not in left]


class Geometry:
    def __init__(self, line: bool, size: int) -> None:
        self.line, self.size = line, size
        self.cells = 2 * size if line else size
        self.layout_variables = size - 1 if line else size * (size - 1) // 2
        self.agent_variables = 1 if line else size

    def nearest(self, cell: int) -> int:
        return cell // 2 if self.line else cell

    def between(self, x: int, y: int) -> Form:
        low, high = sorted((x, y))
        if self.line or x == y:
            return [(gap, 1) for gap in range(low, high)]
        return [(high * (high - 1) // 2 + low, 1)]

    def distance(self, agent: Agent, x: int) -> Form:
        if not self.line:
            return [(agent.variable + x, 1)]
        is_towards = (x - agent.nearest) * agent.side > 0
        return [
            *self.between(agent.nearest, x),
            (agent.variable, -1 if is_towards else 1),
        ]

    def position(self, agent: Agent) -> Form:
        return [*self.between(0, agent.nearest), (agent.variable, agent.side)]

    def triangles(self, to: list[Form]) -> list[Row]:
        rows = []
        for y in range(0 if self.line else len(to)):
            for x in range(y):
                a, b, c = to[x], to[y], self.between(x, y)
                rows += [Row(b + c, a), Row(c + a, b), Row(a + b, c)]
        return rows

    def layout_rows(self) -> list[Row]:
        rows = [Row([(k, 1)], [], strict=True) for k in range(self.layout_variables)]
        for z in range(self.size):
            rows += self.triangles([self.between(z, x) for x in range(z)])
        return rows

    def agent_rows(self, agent: Agent) -> list[Row]:
        to = [self.distance(agent, x) for x in range(self.size)]
        rivals = [x for x in range(self.size) if x != agent.nearest]
        if self.line:
            rivals = [x for x in rivals if x == agent.nearest + agent.side]
        return [Row(to[x], to[agent.nearest]) for x in rivals] + self.triangles(to)
