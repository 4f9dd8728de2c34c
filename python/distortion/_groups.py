"""What a rule on counts sees, and what it may return."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import combinations, pairwise, permutations
from typing import Any

from ._counts import Count, Form, Oracle, is_zero
from ._errors import RuleError
from ._number import Number
from ._rules import Agent, Facility, Json

# With more facilities the reports are too many to list.
MAX_LISTED_FACILITIES = 6
MAX_LISTED_QUESTIONS = 8


@dataclass(frozen=True, slots=True)
class Group(Agent):
    """The agents with one report. Their `count` may be 0, and plays no part in the hash."""

    count: Any = field(compare=False)


@dataclass(frozen=True, slots=True)
class GroupedProfile:
    """All that a `CountRule` sees: a group for each report that the setting allows."""

    groups: tuple[Group, ...]
    facilities: tuple[Facility, ...]
    metric: str
    info: tuple[str, ...]
    problem: str
    alpha: Number | None
    order: tuple[str, ...] | None
    questions: tuple[str, ...] = ()

    def _with(self, amounts: Sequence[Any]) -> GroupedProfile:
        """With these counts, and then capacities."""
        groups = tuple(
            [
                Group(g.ranking, g.tiers, g.approves, n, yes=g.yes)
                for g, n in zip(self.groups, amounts)
            ]
        )
        seats = [*amounts[len(groups) :]] or [None] * len(self.facilities)
        return replace(
            self,
            groups=groups,
            facilities=tuple(
                [Facility(x.name, n) for x, n in zip(self.facilities, seats)]
            ),
        )


@cache
def all_reports(
    names: tuple[str, ...], info: tuple[str, ...], order: tuple[str, ...] | None
) -> list[Agent]:
    """On a line of known order, what is near an agent is a stretch of it."""
    places = (
        len(names)
        if "ord" in info
        else sum(int(kind[4:]) for kind in info if kind.startswith("top:"))
    )

    def is_stretch(some: Sequence[str]) -> bool:
        return not order or all(
            b == a + 1 for a, b in pairwise(sorted(map(order.index, some)))
        )

    def report(nearest_first: tuple[str, ...], size: int) -> Agent:
        ranking = nearest_first[:places]
        rest = tuple(x for x in names if ranking and x not in ranking)
        return Agent(
            ranking,
            (*((x,) for x in ranking), *[rest] * bool(rest)),
            frozenset(nearest_first[:size]),
        )

    orders = (
        own
        for own in permutations(names)
        if all(is_stretch(own[:k]) for k in range(len(own)))
    )
    sizes = range(1, len(names) + 1) if "app" in info else [0]
    return [*dict.fromkeys(report(own, size) for own in orders for size in sizes)]


def with_answers(
    reports: Sequence[Agent],
    questions: Sequence[str],
    answers: Sequence[Sequence[str]] | None,
) -> list[Agent]:
    """Each report with each of the possible answers, or with all where those are not known."""
    if answers is None:
        if len(questions) > MAX_LISTED_QUESTIONS:
            raise RuleError(
                f"this rule is shown every report, so here it takes at most {MAX_LISTED_QUESTIONS} questions"
            )
        answers = [
            own for k in range(len(questions) + 1) for own in combinations(questions, k)
        ]
    return [replace(own, yes=frozenset(yes)) for own in reports for yes in answers]


def written(agent: Agent, names: Sequence[str], has_answers: bool) -> Json:
    """As in a rule file."""
    keys = {
        "ranking": [*agent.ranking],
        "approves": [x for x in names if x in agent.approves],
    }
    given = {key: listed for key, listed in keys.items() if listed}
    return given | ({"yes": sorted(agent.yes)} if has_answers else {})


def _facility(item: object, names: list[str]) -> int:
    name = item.name if isinstance(item, Facility) else item
    if not isinstance(name, str) or name not in names:
        raise RuleError(
            f"the rule returned {item!r} in place of one of the names {names}"
        )
    return names.index(name)


def read_answer(answer: object, profile: GroupedProfile) -> list[Any]:
    """The numbers of the winners; or, for each group, its seats at each facility."""
    names = [x.name for x in profile.facilities]
    if profile.problem == "winner":
        is_list = isinstance(answer, Iterable) and not isinstance(answer, str | Mapping)
        listed: Any = answer if is_list else [answer]
        if not (winners := sorted({_facility(item, names) for item in listed})):
            raise RuleError(
                "the rule returned no winner; return a name, or a list of tied names"
            )
        return winners
    numbers = {group: k for k, group in enumerate(profile.groups)}
    if not isinstance(answer, Mapping) or not all(
        key in numbers and isinstance(own, Mapping) for key, own in answer.items()
    ):
        raise RuleError(
            f"the rule returned {answer!r:.200}; return a dict from each group to a dict from names to seats"
        )
    rows: list[list[Any]] = [[0] * len(names) for _ in numbers]
    for group, seats in answer.items():
        for name, count in seats.items():
            rows[numbers[group]][_facility(name, names)] = count
    return rows


def linear_answer(
    function: Callable[[GroupedProfile], object],
    profile: GroupedProfile,
    oracle: Oracle,
) -> list[Any]:
    """As `read_answer`, for counts that only the oracle knows. Each number of seats is a form."""
    size = len(profile.groups) + len(profile.facilities) * (profile.problem != "winner")
    shown = profile._with([Count(form, oracle) for form in _units(size)])
    try:
        answer = read_answer(function(shown), shown)
    finally:
        if oracle.failure:
            raise oracle.failure from None

    def form(seats: object) -> Form:
        if isinstance(seats, Count) and seats.denominator == 1:
            return seats.form
        if not isinstance(seats, Count) and is_zero(seats):
            return (0,) * size
        what = (
            "a fraction of a count"
            if isinstance(seats, Count)
            else f"the fixed number {seats!r}"
        )
        raise RuleError(
            f"the rule returned {what} as seats; they must be whole sums of counts and capacities"
        )

    return (
        answer if profile.problem == "winner" else [[*map(form, row)] for row in answer]
    )


@cache
def _units(size: int) -> list[Form]:
    return [tuple(int(j == k) for j in range(size)) for k in range(size)]


def value(form: Form, amounts: Sequence[int]) -> Any:
    return sum([a * n for a, n in zip(form, amounts) if a])
