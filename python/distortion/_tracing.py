"""Runs a rule on counts once for each way in which its comparisons can come out."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from math import gcd
from typing import Any

from ._counts import Form, Oracle, with_few_branches
from ._errors import InputError, RuleError
from ._groups import GroupedProfile, linear_answer, read_answer, value, written
from ._native import Region
from ._rules import Json

MAX_LEAVES = 100_000
MAX_DEPTH = 200
MAX_COEFFICIENT = 10**18
Row = tuple[int, ...]
UNSTEADY = (
    "the rule does not do the same each time; it may depend on nothing but the profile"
)


@dataclass
class Node:
    """The counts that give the same answers to the comparisons above it."""

    region: Region | None
    path: tuple[int, ...]
    # Whether a row can be at least 0 here, or above 0.
    can_hold: dict[tuple[Row, bool], bool] = field(default_factory=dict)
    fork: Row = ()
    sides: list[Node] = field(default_factory=list)
    leaf: Json = field(default_factory=dict)


def _row(form: Form, sign: int = 1) -> Row:
    common = sign * (gcd(*form) or 1)
    return form if common == 1 else tuple([a // common for a in form])


def _small(row: Row) -> Row:
    if max(map(abs, row)) >= MAX_COEFFICIENT:
        raise RuleError(
            "the rule multiplies a count by a number of over 18 digits; use smaller ones"
        )
    return row


class Run(Oracle):
    """One call of the rule, which follows `path` and then takes each first side."""

    def __init__(self, root: Node, path: tuple[int, ...], pending: list[Node]) -> None:
        self.node, self.path, self.pending = root, path, pending

    def can_hold(self, row: Row, is_strict: bool) -> bool:
        node = self.node
        if (row, is_strict) not in node.can_hold:
            if node.region is None:
                raise RuleError(UNSTEADY)
            node.can_hold[row, is_strict] = node.region.admits(_small(row), is_strict)
        return node.can_hold[row, is_strict]

    def is_never_negative(self, form: Form) -> bool:
        return not self.can_hold(_row(form, -1), True)

    def is_at_least_zero(self, form: Form) -> bool:
        node, row, depth = self.node, _row(form), len(self.node.path)
        if self.is_never_negative(form) or not self.can_hold(row, False):
            return self.is_never_negative(form)
        if node.region:
            if depth == MAX_DEPTH:
                raise InputError(
                    f"the rule makes over {MAX_DEPTH} open comparisons in one call; use fewer facilities"
                )
            regions = (
                node.region.within(row, False),
                node.region.within(_row(form, -1), True),
            )
            node.sides = [
                Node(region, (*node.path, side)) for side, region in enumerate(regions)
            ]
            node.fork, node.region = row, None
            self.pending.append(node.sides[1])
        elif node.fork != row:
            raise RuleError(UNSTEADY)
        self.node = node.sides[self.path[depth] if depth < len(self.path) else 0]
        return self.node is node.sides[0]


class Tracer:
    def __init__(
        self, function: Callable[[GroupedProfile], object], profile: GroupedProfile
    ) -> None:
        self.function, self.profile = function, profile
        self.names = [x.name for x in profile.facilities]
        self.is_election = profile.problem == "winner"
        self.letters = [f"g{k}" for k in range(len(profile.groups))]
        self.letters += [
            f"c{x}" for x in range(len(self.names)) if not self.is_election
        ]

    def spelled(self, row: Row) -> str:
        terms = (
            f"{'+' if a > 0 else '-'}{'' if abs(a) == 1 else f'{abs(a)}*'}{letter}"
            for a, letter in zip(_small(row), self.letters)
            if a
        )
        return "".join(terms).removeprefix("+") or "0"

    def everywhere(self) -> Region:
        """There is an agent, and in an assignment as many seats as agents."""
        agents = tuple(int(letter[0] == "g") for letter in self.letters)
        region = Region(len(agents)).within(agents, True)
        for sign in () if self.is_election else (1, -1):
            region = region.within(tuple(sign * (2 * a - 1) for a in agents), False)
        return region

    def leaf(self, answer: list[Any], region: Region) -> Json:
        """The function must give the same on plain numbers, at a point of the region."""
        amounts = [*map(int, region.inner_point())]
        shown = self.profile._with(amounts)
        expected = (
            answer
            if self.is_election
            else [[value(form, amounts) for form in row] for row in answer]
        )
        if read_answer(self.function(shown), shown) != expected:
            counts = [
                (written(group, self.names, bool(shown.questions)), group.count)
                for group in shown.groups
                if group.count
            ]
            raise RuleError(
                f"on plain numbers the rule does not do what it did when it was traced, for the groups {counts}"
                f" and the capacities {amounts[len(shown.groups) :]}; it may not draw at random,"
                " or look at the type of a count"
            )
        if self.is_election:
            return {"winners": [self.names[x] for x in answer]}
        return {"seats": [[*map(self.spelled, row)] for row in answer]}

    def leaves(self, root: Node) -> Iterator[None]:
        """Grows the tree, and pauses at each leaf."""
        pending = [root]
        while pending:
            run = Run(root, pending.pop().path, pending)
            with with_few_branches():
                answer = linear_answer(self.function, self.profile, run)
            if run.node.region is None:
                raise RuleError(UNSTEADY)
            run.node.leaf, run.node.region = self.leaf(answer, run.node.region), None
            run.node.can_hold.clear()
            yield

    def branches(self, node: Node) -> list[Json]:
        """A comparison whose two sides are alike is left out."""
        if not node.sides:
            return [node.leaf]
        first, second = map(self.branches, node.sides)
        return (
            first
            if first == second
            else [{"if": self.spelled(node.fork)}, *first, *second]
        )

    def rule_file(self, on_leaf: Callable[[int], None]) -> Json:
        root, profile = Node(self.everywhere(), ()), self.profile
        for count, _ in enumerate(self.leaves(root), 1):
            if count > MAX_LEAVES:
                raise InputError(
                    f"the rule has over {MAX_LEAVES} branches; use fewer facilities, or min and max in place of"
                    " tests of whether a count is 0"
                )
            on_leaf(count)
        return {
            "format": "distortion-traced-rule-1",
            "metric": profile.metric,
            "info": [*profile.info],
            **({"problem": "winner"} if self.is_election else {}),
            "facilities": self.names,
            "groups": [
                written(group, self.names, bool(profile.questions))
                for group in profile.groups
            ],
            "branches": self.branches(root),
        }
