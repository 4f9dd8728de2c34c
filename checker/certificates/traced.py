"""A rule that compares sums of counts and capacities, and is linear between comparisons."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from .conditions import Choice, Condition, Forms, Sum, one_of
from .declared import Declared
from .errors import Unreadable, expect, require
from .limits import MAX_FACILITIES, MAX_TREE_DEPTH
from .profiles import Report, index_of, read_names, read_report, read_setting
from .shapes import Json

# How many agents of a group have a facility: what each step of n adds, and the start.
Seats = dict[tuple[int, int], tuple[int, int]]


@dataclass
class Fork:
    """`sides[0]` is for where the sum is at least 0."""

    sum: Sum
    sides: tuple[Tree, Tree]


# A leaf is the winners, or a sum for each group and facility.
Tree = Fork | frozenset[int] | list[list[Sum]]


def negated(terms: Sum) -> Sum:
    return tuple((tally, -factor) for tally, factor in terms)


class TracedRule:
    def __init__(self, rule: Json) -> None:
        expect(rule["format"] == "distortion-traced-rule-1", "unknown rule format")
        self.names = read_names(rule["facilities"])
        expect(
            0 < len(self.names) <= MAX_FACILITIES[5],
            "the rule has no facility, or too many",
        )
        self.setting = read_setting(rule, len(self.names), 5)
        expect(
            self.setting.isdisjoint(("dist", "tiers")), "a traced rule cannot use that"
        )
        expect(rule.get("problem", "winner") == "winner", "the problem is unknown")
        self.is_election = "problem" in rule
        self.declared = Declared(rule, 5)
        self.reports = [
            read_report(own, self.setting, self.names, self.declared)
            for own in rule["groups"]
        ]
        expect(
            len(set(self.reports)) == len(self.reports),
            "two groups have the same report",
        )
        self.needs = {
            "winner" if self.is_election else "full",
            f"f = {len(self.names)}",
        }
        branches = iter(rule["branches"])
        self.tree = self.read_tree(branches, 0)
        expect(next(branches, None) is None, "the branches go on after the last leaf")

    def read_sum(self, text: str) -> Sum:
        term = r"(?:([0-9]{1,18})\*)?([gc])([0-9]{1,18})"
        expect(re.fullmatch(f"0|-?{term}([+-]{term})*", text), "a sum is misspelled")
        terms = []
        for sign, factor, letter, index in re.findall(f"(-?){term}", text):
            known = (
                self.reports
                if letter == "g"
                else []
                if self.is_election
                else self.names
            )
            expect(int(index) < len(known), "a sum names no count and no capacity")
            tally = ("agents" if letter == "g" else "capacity", int(index))
            terms.append((tally, int(sign + (factor or "1"))))
        return tuple(terms)

    def read_tree(self, branches: Iterator[Json], depth: int) -> Tree:
        expect(depth <= MAX_TREE_DEPTH, "the tree is too deep")
        branch = next(branches, {})
        if [*branch] == ["if"]:
            sides = (
                self.read_tree(branches, depth + 1),
                self.read_tree(branches, depth + 1),
            )
            return Fork(self.read_sum(branch["if"]), sides)
        if [*branch] == ["winners"] and branch["winners"] and self.is_election:
            return frozenset(index_of(name, self.names) for name in branch["winners"])
        if [*branch] == ["seats"] and not self.is_election:
            shape = [len(self.names)] * len(self.reports)
            expect([*map(len, branch["seats"])] == shape, "a leaf lacks a sum")
            return [[*map(self.read_sum, row)] for row in branch["seats"]]
        raise Unreadable("a branch is missing, or is not of the rule's kind")

    def may_return(self, reports: list[Report], seats: Seats) -> bool:
        require(set(reports) <= set(self.reports), "the rule does not list a report")
        own = {(self.reports.index(reports[g]), x): n for (g, x), n in seats.items()}

        def value(terms: Sum) -> tuple[int, ...]:
            counted = [
                (factor, amount)
                for tally, factor in terms
                for (group, x), amount in own.items()
                if tally in (("agents", group), ("capacity", x))
            ]
            return tuple(
                sum(factor * amount[k] for factor, amount in counted) for k in (0, 1)
            )

        tree = self.tree
        while isinstance(tree, Fork):
            tree = tree.sides[value(tree.sum) < (0, 0)]
        if isinstance(tree, frozenset):
            return all(x in tree for _, x in own)
        return all(
            value(terms) == own.get((g, x), (0, 0))
            for g, row in enumerate(tree)
            for x, terms in enumerate(row)
        )

    def reaching(
        self, forms: Forms, at_leaf: Callable[[Tree], Condition | None]
    ) -> Condition:
        def below(tree: Tree) -> Condition | None:
            if not isinstance(tree, Fork):
                return at_leaf(tree)
            rows = forms.row(tree.sum), forms.row(negated(tree.sum), True)
            sides = [
                [row, own]
                for row, own in zip(rows, map(below, tree.sides))
                if own is not None
            ]
            return one_of(sides) if sides else None

        return Choice([]) if (whole := below(self.tree)) is None else whole

    def elects(self, forms: Forms, winner: int) -> Condition:
        return self.reaching(
            forms,
            lambda leaf: [] if isinstance(leaf, frozenset) and winner in leaf else None,
        )

    def gives_seats(self, forms: Forms) -> Condition:
        def at_leaf(leaf: Tree) -> Condition:
            rows = enumerate(leaf if isinstance(leaf, list) else [])
            return [
                forms.row([*terms, (("seated", g, x), -1)])
                for g, row in rows
                for x, terms in enumerate(row)
            ]

        return self.reaching(forms, at_leaf)

    def fails(self, forms: Forms) -> Condition:
        def at_leaf(leaf: Tree) -> Condition:
            rows = leaf if isinstance(leaf, list) else []
            sums = [negated(terms) for row in rows for terms in row]
            sums += [
                (*negated(sum(row, ())), (("agents", g), 1))
                for g, row in enumerate(rows)
            ]
            sums += [
                (*sum((row[x] for row in rows), ()), (("capacity", x), -1))
                for x in range(forms.size)
            ]
            return one_of(forms.row(terms, True) for terms in sums)

        return self.reaching(forms, at_leaf)
