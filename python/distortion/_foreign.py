"""Objects of `pref_voting` and `preflibtools`, neither of which is required."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from importlib import import_module
from itertools import groupby
from typing import Any

from ._errors import InputError, RuleError
from ._rules import Profile

ELECTION = {"problem": "winner", "metric": "general", "info": "ord"}
# A method's chances are floats. Each must be this near a fraction with so small a denominator.
MAX_DENOMINATOR = 10_000
TOLERANCE = 1e-13


def _is_of(value: object, package: str) -> bool:
    modules = [kind.__module__ for kind in type(value).__mro__]
    return any(module.partition(".")[0] == package for module in modules)


def _preflib(names: Mapping[Any, Any], rows: Iterable[tuple[Any, Any]]) -> str:
    number = {x: k for k, x in enumerate(names, 1)}
    lines = [f"# NUMBER ALTERNATIVES: {len(names)}"]
    for x, name in names.items():
        lines.append(f"# ALTERNATIVE NAME {number[x]}: {' '.join(str(name).split())}")
    for tiers, count in rows:
        listed = (",".join(str(number.get(x, 0)) for x in tier) for tier in tiers)
        whole = int(count) if count == int(count) else count
        lines.append(f"{whole}: " + ",".join("{" + tier + "}" for tier in listed))
    return "\n".join(lines)


def _tiers(ranking: Any) -> list[list[Any]]:
    if not hasattr(ranking, "rmap"):
        return [[x] for x in ranking]
    by_rank = sorted(ranking.rmap, key=ranking.rmap.get)
    return [list(tier) for _, tier in groupby(by_rank, ranking.rmap.get)]


def as_preflib(value: Any) -> str | None:
    """The text of a PrefLib file, if the value is of one of the two packages."""
    if _is_of(value, "pref_voting") and hasattr(value, "rankings_counts"):
        rankings, counts = value.rankings_counts
        names = {x: value.cmap[x] for x in value.candidates}
        return _preflib(names, zip(map(_tiers, rankings), counts))
    if _is_of(value, "preflibtools") and hasattr(value, "multiplicity"):
        return _preflib(value.alternatives_name, value.multiplicity.items())
    if _is_of(value, "pref_voting") or _is_of(value, "preflibtools"):
        raise InputError(
            f"a {type(value).__name__} holds no rankings; pass a profile of those"
        )
    return None


def is_voting_method(value: object) -> bool:
    return _is_of(value, "pref_voting") and callable(value)


def _fraction(chance: float) -> Fraction:
    near = Fraction(float(chance)).limit_denominator(MAX_DENOMINATOR)
    if abs(near - chance) > TOLERANCE:
        raise RuleError(
            f"the method's chance {chance} is no simple fraction; "
            "wrap it in a function that returns exact ones"
        )
    return near


class VotingMethod:
    """A method of `pref_voting` as a rule. It sees the voters in their order."""

    def __init__(self, method: Any) -> None:
        self.method = method
        self.strict = import_module("pref_voting.profiles").Profile
        self.tied = import_module("pref_voting.profiles_with_ties").ProfileWithTies

    def __call__(self, profile: Profile) -> object:
        if profile.problem != "winner" or not profile.agents[0].tiers:
            raise InputError('a voting method needs problem="winner", and rankings')
        names = [x.name for x in profile.facilities]
        runs = [(x.tiers, len(list(run))) for x, run in groupby(profile.agents)]
        counts = [count for _, count in runs]
        if all(len(tiers) == len(names) for tiers, _ in runs):
            rankings = [[names.index(x) for (x,) in tiers] for tiers, _ in runs]
            election = self.strict(rankings, rcounts=counts)
        else:
            ranks = [
                {names.index(x): k for k, tier in enumerate(tiers, 1) for x in tier}
                for tiers, _ in runs
            ]
            election = self.tied(ranks, rcounts=counts)
        winners = self.method(election)
        if isinstance(winners, Mapping):
            return {names[x]: _fraction(chance) for x, chance in winners.items()}
        return [names[x] for x in winners]
