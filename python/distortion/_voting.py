"""A voting method of `pref_voting` as a rule."""

import functools
from collections.abc import Iterable, Mapping, Sequence
from importlib import import_module
from itertools import groupby
from typing import Any

from ._chances import exact_chances
from ._errors import InputError, RuleError
from ._foreign import is_of
from ._rules import Profile

ELECTION = {"problem": "winner", "metric": "general", "info": "ord"}
LOTTERIES = {
    "random_consensus_builder_st": "probabilistic_methods.random_consensus_builder",
    "MLRCB": "a mixture of probabilistic_methods.maximal_lottery and "
    "random_consensus_builder, with fractions as weights",
    "MLRaDiUS": "a mixture of probabilistic_methods.maximal_lottery and RaDiUS, "
    "with fractions as weights",
}

# A number of voters, and the tiers that they list, by the candidates' numbers.
Ballot = tuple[int, Sequence[Sequence[int]]]


def _layers(method: object) -> list[Any]:
    """It, and what it wraps as a partial function or a bound method."""
    if isinstance(method, functools.partial):
        return [method, *_layers(method.func)]
    owner = getattr(method, "__self__", None)
    return [method] if owner is None else [method, owner]


def is_voting_method(value: object) -> bool:
    def is_function_of_it(layer: object) -> bool:
        module = getattr(layer, "__module__", None) or ""
        return module.partition(".")[0] == "pref_voting"

    layers = _layers(value)
    return any(is_of(x, "pref_voting") or is_function_of_it(x) for x in layers)


def _refuse_draws(method: object) -> None:
    layers = _layers(method)
    names = [getattr(layer, "__name__", "") for layer in layers]
    if drawing := next((name for name in names if name in LOTTERIES), None):
        lottery = LOTTERIES[drawing]
    elif "choose" in names:
        drawing = f"{names[-1]}.choose"
        lottery = names[-1] + ".prob" * hasattr(layers[-1], "prob")
    else:
        return
    raise InputError(
        f"{drawing} draws its winner at random, so it has no one ratio; "
        f"pass its lottery, which is {lottery}"
    )


def election_of(ballots: Iterable[Ballot], candidates: int) -> Any:
    """A profile of `pref_voting`, in which an unlisted candidate is unranked."""
    counts, listed = zip(*ballots)
    if all(len(tiers) == candidates for tiers in listed):
        rankings = [[x for (x,) in tiers] for tiers in listed]
        return import_module("pref_voting.profiles").Profile(rankings, list(counts))
    ranks = [
        {x: rank for rank, tier in enumerate(tiers, 1) for x in tier}
        for tiers in listed
    ]
    tied = import_module("pref_voting.profiles_with_ties").ProfileWithTies
    return tied(ranks, rcounts=list(counts), candidates=list(range(candidates)))


class VotingMethod:
    """It sees `election`, if that is the user's own, or else the voters in their order."""

    def __init__(self, method: Any) -> None:
        _refuse_draws(method)
        self.method = method
        self.election: Any = None

    def __call__(self, profile: Profile) -> object:
        if profile.problem != "winner" or not profile.agents[0].tiers:
            raise InputError('a voting method needs problem="winner", and rankings')
        names, election = [x.name for x in profile.facilities], self.election
        if election is None:
            ballots = []
            for agent, run in groupby(profile.agents):
                tiers = [(x,) for x in agent.ranking] or agent.tiers
                numbered = [[names.index(x) for x in tier] for tier in tiers]
                ballots.append((len(list(run)), numbered))
            election = election_of(ballots, len(names))
        name = dict(zip(election.candidates, names))
        winners = self.method(election)
        if not isinstance(winners, Iterable):
            raise RuleError(
                f"the method returned {winners!r} in place of a list of winners; "
                "check that it takes this kind of profile"
            )
        if not isinstance(winners, Mapping):
            return [name[x] for x in winners]
        floats = [float(chance) for chance in winners.values()]
        chances = exact_chances(floats, len(profile.agents), as_printed=False)
        if chances is None:
            raise RuleError(
                f"the method's chances {floats} are no simple fractions that sum to 1; "
                "write a function that returns exact ones"
            )
        return {name[x]: chance for x, chance in zip(winners, chances)}
