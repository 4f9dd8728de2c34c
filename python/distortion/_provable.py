"""The two kinds of rule whose worst case can be proved for every number of agents."""

from __future__ import annotations

import json
import os
import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from . import _native
from ._counts import Form, Oracle
from ._engine import ask
from ._errors import InputError, RuleError, TimeLimitError
from ._groups import (
    MAX_LISTED_FACILITIES,
    Group,
    GroupedProfile,
    all_reports,
    linear_answer,
    value,
    with_answers,
    written,
)
from ._input import read
from ._number import Number
from ._prices import cheapest, whole_prices
from ._progress import Progress
from ._rules import Agent, Facility, Json, Profile, Rule, agent_of
from ._tracing import Tracer

Watch = Callable[[int], None]


def _empty(agents: Sequence[Agent]) -> tuple[Group, ...]:
    return tuple(
        Group(own.ranking, own.tiers, own.approves, 0, yes=own.yes) for own in agents
    )


def _grouped(setting: Json) -> GroupedProfile:
    """From what the engine says of a config, or of a profile, whose reports are then the groups."""
    names, info = tuple(setting["facilities"]), tuple(setting["info"])
    order = names if setting["is_ordered"] else None
    if "reports" in setting:
        reports = [agent_of(report, info, names) for report in setting["reports"]]
    elif len(names) <= MAX_LISTED_FACILITIES:
        plain = all_reports(names, info, order)
        reports = with_answers(plain, [*setting["questions"]], setting["answers"])
    else:
        raise InputError(
            f"a rule file lists every report, so it takes at most {MAX_LISTED_FACILITIES} facilities"
        )
    alpha = setting["alpha"] and Number(setting["alpha"])
    facilities = tuple(Facility(name, None) for name in names)
    return GroupedProfile(
        _empty(reports),
        facilities,
        setting["metric"],
        info,
        setting["problem"],
        alpha,
        order,
        tuple(setting["questions"]),
    )


class _Provable:
    def _rule_file(self, profile: GroupedProfile, watch: Watch) -> Json:
        raise NotImplementedError

    def _prefers_file(self, setting: Json) -> bool:
        """Whether its file serves better than calls of it, where either would do."""
        return False

    def __call__(self, profile: Profile) -> object:
        raise NotImplementedError

    def save(
        self, path: str | os.PathLike[str], config: Any = None, /, **keys: Any
    ) -> None:
        """Writes the rule for one setting as a file, for `--against table:FILE`."""
        request: Json = {"command": "rule", "input": read(config, keys)[0]}
        add_rule(request, Rule(self), True, None, True)
        ask({"command": "write", "path": os.fspath(path), "text": ask(request)["text"]})


@dataclass(frozen=True)
class CostRule(_Provable):
    """Returns any assignment of least total `price(agent, facility)`, where `facility` is a name.

    In an election it elects any candidate of least total price.

    >>> import distortion
    >>> rule = distortion.CostRule(lambda agent, x: agent.ranking.index(x))
    >>> distortion.search(info="ord", facilities=2, agents="all", against=rule).ratio
    Number('3')
    """

    price: Callable[[Agent, str], object]

    def _prices(
        self, agents: Sequence[Agent], names: Sequence[str]
    ) -> list[list[object]]:
        return [
            [
                self.price(Agent(own.ranking, own.tiers, own.approves, yes=own.yes), x)
                for x in names
            ]
            for own in agents
        ]

    def _winners(
        self, agents: Sequence[Agent], names: Sequence[str]
    ) -> Callable[[Sequence[Any]], list[str]]:
        prices = self._prices(agents, names)
        whole = whole_prices(prices)
        if any(Number(price).fraction is None for row in prices for price in row):  # type: ignore[arg-type]
            raise RuleError(
                "in an election the prices must be whole numbers or fractions"
            )

        def winners(counts: Sequence[Any]) -> list[str]:
            totals = [
                sum(count * row[x] for count, row in zip(counts, whole))
                for x in range(len(names))
            ]
            least = min(totals)
            return [name for name, total in zip(names, totals) if total <= least]

        return winners

    def __call__(self, profile: Profile) -> object:
        names, counts = [x.name for x in profile.facilities], Counter(profile.agents)
        if profile.problem == "winner":
            return self._winners([*counts], names)([*counts.values()])
        capacities = tuple(x.capacity or 0 for x in profile.facilities)
        outcomes = cheapest(
            whole_prices(self._prices(profile.agents, names)), capacities
        )
        return [[names[x] for x in outcome] for outcome in outcomes]

    def _prefers_file(self, setting: Json) -> bool:
        is_listed = (
            "reports" in setting or len(setting["facilities"]) <= MAX_LISTED_FACILITIES
        )
        return (
            is_listed
            and setting["problem"] != "winner"
            and "tiers" not in setting["info"]
        )

    def _rule_file(self, profile: GroupedProfile, watch: Watch) -> Json:
        names = [x.name for x in profile.facilities]
        if profile.problem == "winner":
            winners = self._winners(profile.groups, names)
            return CountRule(
                lambda own: winners([group.count for group in own.groups])
            )._rule_file(profile, watch)
        info = ["order"] * bool(profile.order) + [
            kind for kind in profile.info if kind not in ("dist", "order")
        ]
        rows = zip(profile.groups, whole_prices(self._prices(profile.groups, names)))
        return {
            "format": f"distortion-rule-{1 + bool(profile.questions)}",
            "metric": profile.metric,
            "info": info,
            **({"alpha": str(profile.alpha or 1)} if "app" in info else {}),
            "facilities": names,
            "tables": [
                [
                    written(group, names, bool(profile.questions)) | {"costs": costs}
                    for group, costs in rows
                ]
            ],
        }


class _AtPoint(Oracle):
    def __init__(self, amounts: list[int]) -> None:
        self.amounts = amounts

    def is_never_negative(self, form: Form) -> bool:
        return bool(value(form, self.amounts) >= 0)


@dataclass(frozen=True)
class CountRule(_Provable):
    """A function from a `GroupedProfile` to each group's seats, or to the winner or tied winners.

    It may add and subtract counts and capacities, multiply them by an int or a Fraction, and
    compare them with each other and with 0. Anything else raises a `RuleError`.

    >>> import distortion
    >>> def fewest_last_places(profile):
    ...     last = lambda x: sum(g.count for g in profile.groups if g.ranking[-1] == x.name)
    ...     return min(profile.facilities, key=last)
    >>> setting = dict(metric="general", info="ord", problem="winner", facilities=3, agents="all")
    >>> distortion.search(**setting, against=distortion.CountRule(fewest_last_places)).ratio
    Number('inf')
    """

    function: Callable[[GroupedProfile], object]

    def __call__(self, profile: Profile) -> object:
        names, counts = (
            tuple(x.name for x in profile.facilities),
            Counter(profile.agents),
        )
        is_listed = len(names) <= MAX_LISTED_FACILITIES and "tiers" not in profile.info
        reports = [
            *dict.fromkeys(
                [
                    *(
                        with_answers(
                            all_reports(names, profile.info, profile.order),
                            profile.questions,
                            None,
                        )
                        if is_listed
                        else ()
                    ),
                    *counts,
                ]
            )
        ]
        seen = (
            profile.facilities,
            profile.metric,
            profile.info,
            profile.problem,
            profile.alpha,
            profile.order,
            profile.questions,
        )
        amounts = [counts[own] for own in reports] + [
            x.capacity for x in profile.facilities if x.capacity is not None
        ]
        answer = linear_answer(
            self.function, GroupedProfile(_empty(reports), *seen), _AtPoint(amounts)
        )
        if profile.problem == "winner":
            return [names[x] for x in answer]
        seats = {}
        for report, row in zip(reports, answer):
            own = [value(form, amounts) for form in row]
            if min(own) < 0 or sum(own) != counts[report]:
                raise RuleError(
                    f"the rule gave the seats {own} to the {counts[report]} agents with {written(report, names, bool(profile.questions))}"
                )
            seats[report] = iter(
                [name for name, count in zip(names, own) for _ in range(count)]
            )
        return [next(seats[agent]) for agent in profile.agents]

    def _rule_file(self, profile: GroupedProfile, watch: Watch) -> Json:
        if "dist" in profile.info:
            raise InputError(
                "a traced rule cannot see distances; leave out dist, or on the line write order for it"
            )
        return Tracer(self.function, profile).rule_file(watch)


def _name_of(rule: object) -> str | None:
    """That of the user's function, unless it is a lambda."""
    wrapped = (getattr(rule, key, None) for key in ("price", "function", "method"))
    function = next(filter(None, wrapped), rule)
    name = getattr(function, "__name__", None) or getattr(function, "name", None)
    return name if isinstance(name, str) and name != "<lambda>" else None


def add_rule(
    request: Json,
    rule: Rule | None,
    must_look_inside: bool,
    time_limit: float | str | None,
    progress: bool,
) -> tuple[Rule | None, float | str | None]:
    """Adds the file of a provable rule to the request, where that serves.

    It returns the function that the engine is to call, if any, and the time that is left.
    """
    if rule and (name := _name_of(rule.function)):
        request["rule_name"] = name
    if rule is None or not isinstance(provable := rule.function, _Provable):
        if rule and must_look_inside:
            raise InputError(
                f"{request['command']} must look inside a rule, so it takes no plain function; make it a CostRule"
                " or a CountRule, or use search"
            )
        return rule, time_limit
    is_profile = request["command"] in ("attack", "evaluate")
    question = {
        "command": "setting",
        "input": request["input"],
        "of": request["command"] if is_profile else "config",
    }
    setting = ask(question, None, time_limit, None, False)
    if not (
        must_look_inside or setting["is_for_every_n"] or provable._prefers_file(setting)
    ):
        return Rule(provable, anonymous=True), time_limit
    began, seconds, shown = (
        time.monotonic(),
        _native.seconds(str(time_limit)),
        Progress(progress),
    )

    def watch(branches: int) -> None:
        shown(f"tracing the rule: {branches} branches", None, [])
        if seconds is not None and time.monotonic() - began > seconds:
            raise TimeLimitError(
                "the time limit came before the rule was traced; allow more time"
            )

    try:
        file = provable._rule_file(_grouped(setting), watch)
        asked = {"questions": setting["questions"]} if setting["questions"] else {}
        request["rule_file"] = json.dumps(file | asked)
    finally:
        shown.show("")
    return None, seconds and f"{max(seconds - (time.monotonic() - began), 0.001):.3f}"
