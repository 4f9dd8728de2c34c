"""What a claim is about."""

from __future__ import annotations

import re

from .arithmetic import Number
from .declared import Declared
from .errors import expect, require
from .limits import MAX_FACILITIES, VERSIONS
from .profiles import places, read_setting
from .rules import CHANCES, NEEDS, Rule, TableRule
from .shapes import COUNT, Json, present_if
from .traced import TracedRule
from .voting import BEFORE_VERSION_5, VotingRule

OPPONENTS = {
    "any": "every deterministic algorithm",
    "any-randomized": "every randomized algorithm",
    "given": "the given assignment",
    **{rule: f"{rule}, in expectation," for rule in CHANCES},
    "given-lottery": "the given lottery, in expectation,",
}


def read_objective(objective: str) -> int | None:
    """How many of the largest distances count; None for all."""
    if objective in ("social", "max"):
        return 1 if objective == "max" else None
    expect(
        re.fullmatch("centrum:[1-9][0-9]{0,19}", objective), "the objective is unknown"
    )
    centrum = int(objective.removeprefix("centrum:"))
    expect(centrum in COUNT, "the objective is unknown")
    return centrum


class Problem:
    """What the algorithm is asked for: an assignment, or one winner."""

    def __init__(self, claim: Json, version: int) -> None:
        keys = {"problem", "spare_seats", "augmentation"} & claim.keys()
        self.is_election, self.fills_every_seat = "problem" in keys, not keys
        self.agents = "voters" if self.is_election else "agents"
        self.facilities = "candidates" if self.is_election else "facilities"
        self.spare_seats: int = claim.get("spare_seats", 0)
        self.augmentation: int = claim.get("augmentation", 1)
        expect(version >= 3 or not keys, "elections and empty seats need version 3")
        expect(claim.get("problem", "winner") == "winner", "the problem is unknown")
        expect(len(keys) == 1 or not self.is_election, "an election has no seats")
        expect(claim.get("spare_seats", 1) > 0, "spare_seats is 0")
        expect(claim.get("augmentation", 2) > 1, "augmentation is below 2")

    def offers(self) -> set[str]:
        if self.is_election:
            return {"winner"}
        return {"seats", "full"} if self.fills_every_seat else {"seats"}

    def __str__(self) -> str:
        spare = f", with {self.spare_seats} spare seat" + "s" * (self.spare_seats > 1)
        return (
            ", choosing one winner" * self.is_election
            + spare * (self.spare_seats > 0)
            + f", with augmentation {self.augmentation}" * (self.augmentation > 1)
        )


class Game:
    """A claim's setting, objective and opponent."""

    def __init__(self, certificate: Json) -> None:
        claim, self.version = certificate["claim"], VERSIONS[certificate["format"]]
        self.adaptive = claim["kind"] == "adaptive"
        self.setting = read_setting(claim, claim["facilities"], self.version)
        self.declared = Declared(claim, self.version)
        self.has_alpha = "app" in self.setting or self.declared.uses_alpha()
        self.problem = Problem(claim, self.version)
        self.line, self.dist = "line" in self.setting, "dist" in self.setting
        # Whether reports are rankings and say nothing else, in an election in a general metric.
        self.is_biased = self.problem.is_election and not (
            self.line or "app" in self.setting or self.declared
        )
        self.size: int = claim["facilities"]
        expect(
            0 < self.size <= MAX_FACILITIES[self.version],
            "there is no facility, or too many",
        )
        self.centrum = read_objective(claim["objective"])

        self.against: str = claim["against"]
        voting = VotingRule.named(self.against)
        expect(
            voting or self.against in (*OPPONENTS, *NEEDS, "table", "traced"),
            "the opponent is unknown",
        )
        present_if(
            certificate, rule=self.against == "table", traced=self.against == "traced"
        )
        expect(self.against != "given-lottery" or self.version >= 3, "needs version 3")
        self.lottery = self.against == "any-randomized"
        self.random = self.lottery or self.against in CHANCES
        self.everyone = self.lottery or self.against == "any"
        has_trades = (
            self.everyone
            and "ord" in self.setting
            and not self.problem.is_election
            and claim["kind"] in ("lower", "adaptive")
        )
        self.pareto_only = has_trades and (
            self.version == 2 or "answers" in certificate
        )
        if "candidates" in claim:
            is_plain = self.against == "any" and claim["kind"] == "lower"
            expect(
                self.problem.is_election and is_plain, "candidates does not belong here"
            )
            expect(len(claim["candidates"]) == self.size, "a candidate has no bound")
        expect(self.centrum is None or not self.random, "lotteries need social cost")
        self.rule: Rule | None = self.against if self.against in NEEDS else None
        needs = NEEDS.get(self.against, set())
        if self.against == "table":
            self.rule = TableRule(certificate["rule"], self.version)
            needs = self.rule.needs
            is_asked = self.rule.declared.names in ([], self.declared.names)
            require(is_asked, "the rule is for other questions")
        elif self.against == "traced":
            self.rule = TracedRule(certificate["traced"])
            needs = self.rule.needs
            require(
                (self.rule.setting, self.rule.declared.names)
                == (self.setting, self.declared.names),
                "the rule is for another setting",
            )
        elif voting:
            self.rule = voting
            needs = {"winner", "ord" if self.against == "plurality-veto" else "ranked"}
        implied = {"order"} if self.line and self.dist else set()
        ranked = places(self.setting, self.size)
        implied |= {"ranked"} if ranked or "tiers" in self.setting else set()
        implied |= {f"{k} places" for k in range(ranked + 1)}
        offered = self.setting | implied | self.problem.offers() | {f"f = {self.size}"}
        require(needs <= offered, "the rule is not defined in this setting")
        is_old = self.against in BEFORE_VERSION_5 and "ord" in self.setting
        is_new = self.against == "traced" or voting and not is_old
        expect(self.version >= 5 or not is_new, "this rule needs version 5")
        if "answers" in certificate:
            is_known = certificate["answers"] == "pareto-optimal"
            expect(has_trades and self.version >= 3 and is_known, "answers is misused")
        self.all_at_once = "branches" in certificate or "biases" in certificate
        is_open = (
            self.version >= 5
            and (claim["kind"], self.against, self.centrum) == ("lower", "any", None)
            and not self.pareto_only
        )
        if "branches" in certificate:
            fits = self.dist and not self.problem.is_election
            expect(is_open and fits, "branches does not belong here")
        if "biases" in certificate:
            fits = self.is_biased and not self.dist
            expect(is_open and fits and certificate["biases"], "biases is misused")
        if self.adaptive:
            expect(
                "app" in self.setting and self.everyone and not self.declared,
                "an adaptive bound needs app and any, and declares nothing",
            )

    def in_words(self, alpha: Number | None) -> str:
        """Made of checked values and fixed words. Of the file it has only inequalities that were read."""
        top = f"top:{places(self.setting, self.size)}"
        known = ("dist", "order", "ord", "tiers", top, "app")
        kinds = [kind for kind in known if kind in self.setting]
        setting = "On the line" if self.line else "In a general metric"
        setting += f" with {'+'.join(kinds) or 'no information'}"
        if alpha is not None and self.has_alpha:
            setting += f" at alpha = {alpha}"
        return f"{setting}{self.declared}{self.problem}"

    def opponent(self) -> str:
        is_winner = self.against == "given" and self.problem.is_election
        rule = f"{self.rule_name()}, under some tie-break,"
        return "the given winner" if is_winner else OPPONENTS.get(self.against, rule)

    def rule_name(self) -> str:
        is_in_file = self.against in ("table", "traced")
        return f"the certificate's {self.against} rule" if is_in_file else self.against

    def objective(self) -> str:
        named = {None: "social", 1: "maximum"}
        return named.get(self.centrum, f"{self.centrum}-centrum") + " cost"
