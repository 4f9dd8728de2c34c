"""A rule as a Python function: what it sees, and what it may return."""

import ctypes
import json
import threading
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from ._chances import exact_chances
from ._errors import RuleError
from ._number import Number, spelled

if TYPE_CHECKING:
    from ._native import Questions

Json = dict[str, Any]
Outcomes = tuple[list[Any], list[str] | None]


@dataclass(frozen=True, slots=True)
class Facility:
    """`capacity` is what the rule may seat, augmentation included; in an election, None."""

    name: str
    capacity: int | None
    at: Number | None = None


@dataclass(frozen=True, slots=True)
class Agent:
    """One agent's report, nearest first. What `info` does not reveal is empty.

    `ranking` is whole with `ord`, and has K names with `top:K`. `tiers` has every name.
    `yes` has the names of the questions to which she answers yes.
    """

    ranking: tuple[str, ...]
    tiers: tuple[tuple[str, ...], ...]
    approves: frozenset[str]
    yes: frozenset[str] = field(default=frozenset(), kw_only=True)

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            # An older pickle has no answers.
            if name == "yes":
                return frozenset()
            raise AttributeError(
                f"{type(self).__name__!r} object has no attribute {name!r}",
                name=name,
                obj=self,
            )


@dataclass(slots=True)
class Profile:
    """All that a rule sees. `distances[x][y]` and `order` go by name, and `questions` has their names."""

    agents: tuple[Agent, ...]
    facilities: tuple[Facility, ...]
    metric: str
    info: tuple[str, ...]
    problem: str
    alpha: Number | None
    order: tuple[str, ...] | None
    distances: Mapping[str, Mapping[str, Number]] | None
    questions: tuple[str, ...] = ()


@dataclass(frozen=True)
class Rule:
    """A function from a `Profile` to its outcome, with the symmetry that it promises.

    `anonymous`: reordering the agents only reorders its outcomes. `symmetric`: the
    same for renaming the facilities, or mirroring the line. A search then has less to
    try. A false promise may hide the worst profile.

    >>> import distortion
    >>> def first_choices(profile):
    ...     return {agent.ranking[0] for agent in profile.agents}
    >>> rule = distortion.Rule(first_choices, anonymous=True, symmetric=True)
    >>> distortion.search(problem="winner", info="ord", facilities=2, agents=3, against=rule).ratio
    Number('5')
    """

    function: Callable[[Profile], object]
    anonymous: bool = field(default=False, kw_only=True)
    symmetric: bool = field(default=False, kw_only=True)

    def __call__(self, profile: Profile) -> object:
        return self.function(profile)


def agent_of(report: Json, info: Sequence[str], names: Sequence[str]) -> Agent:
    listed = report.get("ranking", [])
    approves = frozenset(report.get("approves", ()))
    if "tiers" in info:
        return Agent((), tuple(map(tuple, listed)), approves)
    rest = tuple(x for x in names if listed and x not in listed)
    tiers = [(x,) for x in listed] + [rest] * bool(rest)
    return Agent(
        tuple(listed), tuple(tiers), approves, yes=frozenset(report.get("yes", ()))
    )


class _UnfitAnswer(Exception):
    pass


def _name(item: object) -> str:
    if isinstance(item, str | Facility):
        return item if isinstance(item, str) else item.name
    raise _UnfitAnswer(f"it returned {item!r} in place of a facility or its name")


def _seats(outcome: object) -> list[str]:
    if isinstance(outcome, str | AbstractSet | Mapping) or not isinstance(
        outcome, Iterable
    ):
        raise _UnfitAnswer(
            f"it returned {outcome!r} in place of a list with a facility for each agent"
        )
    return [_name(item) for item in outcome]


def _outcomes(answer: object, profile: Profile) -> Outcomes:
    def for_everyone(winner: object) -> list[str]:
        return [_name(winner)] * len(profile.agents)

    read = for_everyone if profile.problem == "winner" else _seats
    if isinstance(answer, Mapping):
        try:
            given = list(answer.values())
            chances = exact_chances(given, len(profile.agents))
            chances = chances or [spelled(chance) for chance in given]
        except ValueError as cause:
            raise _UnfitAnswer(f"a dict is a lottery, and {cause}") from None
        return [read(outcome) for outcome in answer], chances
    if isinstance(answer, str) or not isinstance(answer, Iterable):
        return [read(answer)], None
    items = list(answer)
    is_one = read is _seats and not isinstance(answer, AbstractSet)
    if is_one and items and isinstance(items[0], str | Facility):
        return [read(items)], None
    return [read(item) for item in items], None


class Asker:
    """The engine's side of one rule, for one call of a command."""

    def __init__(self, rule: Rule) -> None:
        self.function = rule.function
        self.anonymous, self.symmetric = bool(rule.anonymous), bool(rule.symmetric)
        self.failure: BaseException | None = None
        self.raised: BaseException | None = None
        self.thread: threading.Thread | None = None
        self.is_in_rule = False

    def start(self, questions: "Questions") -> None:
        self.thread = threading.Thread(target=self.serve, args=[questions], daemon=True)
        self.thread.start()

    def serve(self, questions: "Questions") -> None:
        settings: dict[int, tuple[Any, ...]] = {}
        agents: dict[int, Agent] = {}
        outcomes = cause = None
        while question := questions.next(outcomes, cause):
            setting, numbers, text = question
            try:
                self.is_in_rule = True
                if text is not None:
                    settings[setting], new = self.convert(text)
                    agents.update(zip(numbers, new))
                outcomes = self(settings[setting], tuple([agents[k] for k in numbers]))
            except BaseException as raised:  # noqa: BLE001
                self.raised, outcomes, cause = raised, None, type(raised).__name__
            self.is_in_rule = False

    def end(self) -> None:
        """Ends a call of the rule that is still running, once it next runs Python code."""
        if self.thread and self.thread.ident and self.is_in_rule:
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(self.thread.ident), ctypes.py_object(SystemExit)
            )

    def convert(self, text: str) -> tuple[tuple[Any, ...], list[Agent]]:
        """The fields of a profile after its agents, and those."""
        shown: Json = json.loads(text)
        names = [x["name"] for x in shown["facilities"]]
        factor = shown.get("augmentation", 1)

        def facility(x: Json) -> Facility:
            seats = x["capacity"] * factor if "capacity" in x else None
            return Facility(x["name"], seats, Number(x["at"]) if "at" in x else None)

        distances = {
            x: MappingProxyType(dict(zip(names, map(Number, row))))
            for x, row in zip(names, shown.get("distances", []))
        }
        setting = (
            tuple(map(facility, shown["facilities"])),
            shown["metric"],
            tuple(shown["info"]),
            shown.get("problem", "assignment"),
            Number(shown["alpha"]) if "alpha" in shown else None,
            tuple(shown["order"]) if "order" in shown else None,
            MappingProxyType(distances) if distances else None,
            tuple(shown.get("questions", ())),
        )
        return setting, [agent_of(own, shown["info"], names) for own in shown["agents"]]

    def __call__(self, setting: tuple[Any, ...], agents: tuple[Agent, ...]) -> Outcomes:
        profile = Profile(agents, *setting)
        answer = self.function(profile)
        # The usual answer is passed on as it is, since a search asks millions of times.
        if (
            type(answer) is list
            and setting[3] != "winner"
            and {*map(type, answer)} == {str}
        ):
            return [answer], None
        return _outcomes(answer, profile)

    def fail(self, message: str, profile: str) -> None:
        raised = self.raised
        seen = "The profile: " + message.rpartition("\nThe profile: ")[2]
        if isinstance(raised, _UnfitAnswer):
            raised = RuleError(f"the rule failed: {raised}\n{seen}")
        elif raised is not None:
            frames = traceback.walk_tb(raised.__traceback__)
            modules = [frame.f_globals.get("__name__", "") for frame, _ in frames]
            if "distortion._voting" not in modules and any(
                module.startswith("pref_voting") for module in modules
            ):
                raised.add_note(
                    "A function gets a distortion.Profile. For one of pref_voting, pass "
                    "its method itself, or a functools.partial of it."
                )
            raised.add_note(seen)
        self.failure = RuleError(message) if raised is None else raised
        replay = json.loads(profile)
        self.failure.add_note(
            f"Replay it with: distortion.attack({replay!r}, against=...)"
        )
        vars(self.failure)["profile"] = replay
