"""Upper bounds for every number of agents, at one alpha or on an interval."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise

from .arithmetic import ONE, ZERO, Number
from .cases import VIRTUAL, Case, Cases
from .errors import Rejected, Unreadable, expect, require
from .functions import FunctionReader, read_ends, read_polynomial, tidy
from .game import Game
from .geometry import Row
from .limits import MAX_QUOTIENTS, MAX_TABLES
from .reading import Reader, read_index
from .roots import check_throughout
from .rules import THREE_SAME, TableRule
from .shapes import Json

Multipliers = list[tuple[int, Number]]
# Each factor with whether its row is strict, and the coefficient of each variable.
Combination = tuple[list[tuple[Number, bool]], list[Number]]
DOMAINS = {
    "monotone-match": "every demand-monotone profile",
    **dict.fromkeys(
        THREE_SAME, "every profile where the middle facility is everyone's first"
    ),
}


def read_multipliers(written: str, factor: Callable[[str], Number]) -> Multipliers:
    terms = []
    for word in written.split(" "):
        row, colon, text = word.partition(":")
        expect(colon, "a term is not of the form ROW:MULTIPLIER")
        terms.append((read_index(row), factor(text)))
    expect(all(a[0] < b[0] for a, b in pairwise(terms)), "the rows do not ascend")
    return terms


def combine(multipliers: Multipliers, rows: list[Row]) -> Combination:
    sums: dict[int, Number] = {}
    for number, factor in multipliers:
        require(number < len(rows), "a case has no such row")
        row = rows[number]
        for form, weight, sign in row.terms():
            scaled = factor if weight is ONE else factor * weight
            for variable, coefficient in form:
                sums[variable] = sums.get(variable, ZERO).plus(
                    sign * coefficient, scaled
                )
    factors = [(factor, rows[number].strict) for number, factor in multipliers]
    return factors, [value.within_limits() for value in sums.values()]


def shows_emptiness(combination: Combination) -> bool:
    """Where the rows hold it is positive, yet it is positive nowhere."""
    factors, coefficients = combination
    return (
        any(strict and factor.sign() > 0 for factor, strict in factors)
        and all(factor.sign() >= 0 for factor, _ in factors)
        and all(coefficient.sign() <= 0 for coefficient in coefficients)
    )


def require_one(combinations: list[Combination]) -> None:
    require(any(map(shows_emptiness, combinations)), "a case is not shown to be empty")


def check_trees(
    cases: Cases,
    proof: Json,
    factor: Callable[[str], Number],
    leaf: Callable[[list[Combination]], None],
) -> None:
    lists = [read_multipliers(written, factor) for written in proof["multipliers"]]

    def listed(word: str) -> Multipliers:
        expect(read_index(word) < len(lists), "a list of multipliers does not exist")
        return lists[read_index(word)]

    def close(case: Case, above: list[Row], words: Iterator[str]) -> None:
        rows, word = above + case.rows, next(words, None)
        if word is None:
            raise Rejected("a tree ends before its last case")
        if word != "*":
            leaf([combine(listed(number), rows) for number in word.split(",")])
            return
        parts = cases.split(case)
        require(parts is not None, "a tree splits a case that has no parts")
        for part in parts or []:
            close(part, rows, words)

    roots = cases.roots()
    require(len(roots) == len(proof["trees"]), "each root case needs one tree")
    for root, tree in zip(roots, proof["trees"]):
        words = iter(tree.split(" "))
        close(root, [], words)
        require(next(words, None) is None, "a tree goes on after its last case")


def covered_rule(game: Game, certificate: Json) -> str | TableRule:
    """The claim's rule, if the method may be used for it."""
    claim, rule = certificate["claim"], game.rule
    by_agents = certificate["proof"]["method"] == "agents"
    if (
        not isinstance(rule, str | TableRule)
        or game.random
        or game.problem.is_election
        or "tiers" in game.setting
    ):
        raise Unreadable("an upper bound is about a deterministic rule for assignments")
    expect(
        not by_agents or (rule in VIRTUAL and not game.centrum),
        "the method does not apply",
    )
    if "holds_for" in claim:
        expect(
            claim["holds_for"] == "every f" and not (game.centrum or game.declared),
            "holds_for is misused",
        )
        is_local = rule in ("left-to-right", "monotone-match", "general-match")
        expect(
            game.size == 5 if by_agents else game.size == 3 and is_local,
            "it does not carry over",
        )
    is_table = isinstance(rule, TableRule)
    is_unordered = is_table or not (game.line or by_agents)
    expect(game.size <= (4 if is_unordered else 6), "there are too many facilities")
    expect(
        not isinstance(rule, TableRule) or len(rule.tables) <= MAX_TABLES,
        "too many tables",
    )
    return rule


def bound_and_factor(
    claim: Json, reader: Reader
) -> tuple[Number, Callable[[str], Number]]:
    """A claim's bound at its one alpha, which `reader` keeps, and how to read a multiplier."""
    if "alpha" in claim:
        reader.alpha = reader.factor_of_approval(claim["alpha"])
    bound = reader.bound(claim["bound"])
    if bound is None or bound < ONE:
        raise Unreadable("an upper bound must be finite and at least 1")

    def factor(written: str) -> Number:
        require(reader.plain(written).sign() > 0, "a multiplier is not positive")
        return reader.plain(written)

    return bound, factor


def at_one_alpha(game: Game, certificate: Json) -> tuple[str, str]:
    claim, proof, reader = certificate["claim"], certificate["proof"], Reader()
    bound, factor = bound_and_factor(claim, reader)

    def leaf(combinations: list[Combination]) -> None:
        expect(len(combinations) == 1, "at one alpha, a case has one list")
        require_one(combinations)

    rule, by_agents = covered_rule(game, certificate), proof["method"] == "agents"
    check_trees(
        Cases(game, rule, by_agents, reader, [(bound, ONE)]),
        proof,
        factor,
        leaf,
    )
    return game.in_words(reader.alpha), str(bound)


def on_an_interval(game: Game, certificate: Json) -> tuple[str, str]:
    interval, proof = certificate["claim"]["interval"], certificate["proof"]
    expect(game.has_alpha, "an upper curve needs alpha to matter")
    start, end = read_ends(interval["from"], interval["to"])
    require(end is None or start.compare(end), "the interval is one point")
    expect(
        0 < len(interval["formula"]) <= MAX_QUOTIENTS, "the formula is empty or long"
    )
    quotients: list[tuple[Number, Number]] = [
        (read_polynomial(part["top"]), read_polynomial(part["bottom"]))
        for part in interval["formula"]
    ]

    def check_formula() -> None:
        expect(
            all(bottom > ZERO for _, bottom in quotients), "a bottom is not positive"
        )
        expect(
            any(top >= bottom for top, bottom in quotients), "the formula is below 1"
        )

    def check_ceiling(ceiling: Number) -> None:
        require(
            all(top <= ceiling * bottom for top, bottom in quotients),
            "the formula exceeds the bound",
        )

    def leaf(combinations: list[Combination]) -> None:
        check_throughout(start, end, partial(require_one, combinations))

    check_throughout(start, end, check_formula)
    if ceiling := Reader().bound(certificate["claim"]["bound"]):
        expect(ceiling.is_rational(), "the bound of an upper curve is rational, or inf")
        check_throughout(start, end, partial(check_ceiling, ceiling))
    rule, by_agents = covered_rule(game, certificate), proof["method"] == "agents"
    check_trees(
        Cases(game, rule, by_agents, FunctionReader(), quotients),
        proof,
        read_polynomial,
        leaf,
    )
    return game.in_words(None), formula_in_words(interval)


def formula_in_words(interval: Json) -> str:
    def quotient(part: Json) -> str:
        texts = [tidy(part["top"]), tidy(part["bottom"])]
        bracketed = (text if text.isalnum() else f"({text})" for text in texts)
        return texts[0] if part["bottom"] == "1" else "/".join(bracketed)

    listed = ", ".join(map(quotient, interval["formula"]))
    formula = f"max({listed})" if len(interval["formula"]) > 1 else listed
    relation = "<" if interval["to"] == "inf" else "<="
    return f"{formula} for {tidy(interval['from'])} <= alpha {relation} {tidy(interval['to'])}"


def verify_upper(certificate: Json) -> str:
    expect(
        certificate["proof"]["method"] in ("cycles", "agents"), "the method is unknown"
    )
    game, claim = Game(certificate), certificate["claim"]
    is_plain = not (game.centrum or "holds_for" in claim or "interval" in claim)
    expect(is_plain or game.version >= 4, "such an upper bound needs version 4")
    setting, bound = (on_an_interval if "interval" in claim else at_one_alpha)(
        game, certificate
    )
    rule = game.rule_name()
    size = "any number of" if "holds_for" in claim else f"f = {game.size}"
    return (
        f"{setting}, {rule}, under every tie-break, has ratio at most {bound} in {game.objective()}"
        f" on {DOMAINS.get(rule, 'every profile')} with {size} facilities,"
        " for every number of agents, all capacities and every layout."
    )
