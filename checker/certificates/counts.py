"""Upper bounds for every number of agents, for rules that compare counts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import permutations, product
from math import lcm

from .arithmetic import ONE, ZERO, Number
from .conditions import (
    CONDITIONS,
    Choice,
    Condition,
    Forms,
    Inequality,
    one_of,
    unfolded,
)
from .errors import Rejected, Unreadable, expect, require
from .game import Game
from .layouts import Layout, Shape, biased_layout, critical_biases
from .limits import (
    MAX_CANDIDATES,
    MAX_CANDIDATES_AGAINST_ANY,
    MAX_COORDINATES,
    MAX_QUESTIONS_BY_COUNTS,
    MAX_SPLITS,
    MAX_TRACED_CANDIDATES,
)
from .profiles import Report, places
from .reading import Reader, read_index
from .shapes import Json
from .traced import TracedRule
from .upper import Multipliers, bound_and_factor, read_multipliers
from .voting import VotingRule


@dataclass
class Row:
    """The coefficients are (rational + roots * sqrt(d)) / denominator."""

    rational: list[int]
    roots: list[int]
    denominator: int

    @staticmethod
    def of(numbers: Sequence[Number]) -> Row:
        scale = lcm(*(number.denominator for number in numbers))
        parts = [
            [
                sum(a for (_, r), a in own.terms.items() if (r > 1) == is_root)
                * (scale // own.denominator)
                for own in numbers
            ]
            for is_root in (False, True)
        ]
        return Row(parts[0], parts[1] if any(parts[1]) else [], scale)

    @staticmethod
    def of_fractions(numbers: Sequence[Fraction | int]) -> Row:
        scale = lcm(*(number.denominator for number in numbers))
        return Row([int(number * scale) for number in numbers], [], scale)


@dataclass
class Root:
    """A root case: the class of each of its variables, its own rows, and the rule's condition."""

    classes: list[int]
    rows: list[Row]
    condition: Condition


# The form of each number, how many classes there are, and the root cases.
Cases = tuple[Callable[[int], Row], int, Iterable[Root]]


def all_reports(game: Game) -> list[Report]:
    length, sizes = (
        places(game.setting, game.size),
        range(1, game.size + 1) if "app" in game.setting else [0],
    )
    reports = {
        Report(order[:length], frozenset(order[:size]), yes=yes)
        for order in permutations(range(game.size))
        for size in sizes
        for yes in range(2 ** len(game.declared.names))
    }
    return sorted(
        reports,
        key=lambda report: (report.ranking, sorted(report.approves), report.yes),
    )


def layouts(
    game: Game, reader: Reader, is_neutral: bool
) -> Iterator[tuple[Layout, Sequence[int]]]:
    """Each with the alternatives that it serves for in an election."""
    reports, everyone = all_reports(game), range(game.size)
    if game.is_biased:
        expect(
            is_neutral or game.size <= MAX_TRACED_CANDIDATES,
            "there are too many candidates",
        )
        for ascending in critical_biases(game.size):
            for biases in (
                [tuple(ascending)]
                if is_neutral
                else sorted(set(permutations(ascending)))
            ):
                yield biased_layout(biases, reports), [biases.index(Fraction(0))]
        return
    shape = Shape(game.line, game.size)
    expect(shape.coordinates <= MAX_COORDINATES, "there are too many facilities")
    in_order = shape.layouts(
        reports, reader.alpha or ONE, game.declared.read(game.size, reader)
    )
    orders = [names for names in permutations(everyone) if names[0] < names[-1]]
    for names in orders[
        : 1 if is_neutral or not game.line or "order" in game.setting else None
    ]:
        for layout in in_order:
            yield (
                [
                    (
                        Report(
                            tuple(names[x] for x in own.ranking),
                            frozenset(names[x] for x in own.approves),
                            yes=own.yes,
                        ),
                        tuple(to[names.index(x)] for x in everyone),
                    )
                    for own, to in layout
                ],
                everyone,
            )


def roots(
    game: Game,
    rule: VotingRule | TracedRule,
    forms: Forms,
    reader: Reader,
    bound: Number,
) -> Iterator[Root]:
    everyone, is_election = range(game.size), game.problem.is_election
    if isinstance(rule, VotingRule):
        reports, conditions = (
            all_reports(game),
            [CONDITIONS[rule.method](forms, w) for w in everyone],
        )
    elif is_election:
        reports, conditions = rule.reports, [rule.elects(forms, w) for w in everyone]
    else:
        reports, conditions = rule.reports, [rule.gives_seats(forms)]
        classes = [*range(len(reports) * game.size)]
        yield Root(classes, [Row([1] * len(classes), [], 1)], rule.fails(forms))
    numbers = {report: number for number, report in enumerate(reports)}
    gain = cache(lambda paid, best: paid - bound * best)
    for layout, alternatives in layouts(game, reader, isinstance(rule, VotingRule)):
        require(
            all(report in numbers for report, _ in layout),
            "the rule does not list a report",
        )
        if is_election:
            for best, w in (
                (best, w) for best in alternatives for w in everyone if w != best
            ):
                gains = Row.of([gain(to[w], to[best]) for _, to in layout])
                yield Root(
                    [numbers[report] for report, _ in layout], [gains], conditions[w]
                )
            continue
        columns = [*product(layout, everyone, everyone)]
        rows = [Row.of([gain(to[x], to[y]) for (_, to), x, y in columns])]
        rows += [
            Row([(x == z) - (y == z) for _, x, y in columns], [], 1) for z in everyone
        ]
        yield Root(
            [numbers[report] * game.size + x for (report, _), x, _ in columns],
            rows,
            conditions[0],
        )


def serial_roots(game: Game, reader: Reader, bound: Number) -> Iterator[Root]:
    """A root case for each layout, and each sequence in which some facilities fill up."""
    everyone, factor = range(game.size), game.problem.augmentation
    sequences = [
        own for size in range(game.size + 1) for own in permutations(everyone, size)
    ]
    gain = cache(lambda paid, best: paid - bound * best)
    for (layout, _), filled in product(layouts(game, reader, True), sequences):
        columns = [
            (to, x, y)
            for (report, to), x, y in product(layout, everyone, everyone)
            if report.above(x) <= {*filled[: filled.index(x) if x in filled else None]}
        ]
        rows = [Row.of([gain(to[x], to[y]) for to, x, y in columns])]
        rows += [
            Row([sign * ((x == z) - factor * (y == z)) for _, x, y in columns], [], 1)
            for sign, facilities in ((-1, everyone), (1, filled))
            for z in facilities
        ]
        yield Root([0] * len(columns), rows, [])


def against_any(game: Game, bound: Number, kept: list[list[int]]) -> Cases:
    """Its forms are each winner's gains, and then their negatives."""
    expect(
        game.is_biased and game.size <= MAX_CANDIDATES_AGAINST_ANY,
        "the method does not apply",
    )
    listed, everyone = [*layouts(game, Reader(), False)], range(game.size)
    numbers = range(len(listed))
    expect(
        len(kept) == game.size
        and all(own == [k for k in numbers if k in own] for own in kept),
        "kept is misused",
    )
    gains = [
        [to[w] - bound * to[best] for _, to in layout]
        for w in everyone
        for layout, (best,) in listed
    ]
    forms = [
        *map(Row.of, gains),
        *(Row.of([ZERO - gain for gain in own]) for own in gains),
    ]

    def positive(w: int, k: int) -> Inequality:
        return Inequality(w * len(listed) + k, True)

    conditions: list[Condition] = [
        [
            positive(w, k),
            *(Inequality(len(gains) + positive(w, own).form, False) for own in kept[w]),
        ]
        for w in everyone
        for k in numbers
        if k not in kept[w]
    ]
    conditions.append([one_of(positive(w, k) for k in kept[w]) for w in everyone])
    classes = [*range(len(gains[0]))]
    return (
        forms.__getitem__,
        len(classes),
        [Root(classes, [Row([1] * len(classes), [], 1)], own) for own in conditions],
    )


def of_rule(game: Game, reader: Reader, bound: Number) -> Cases:
    expect(not game.problem.spare_seats, "a proof by counts has no spare seat")
    if game.rule == "serial-dictatorship":
        return lambda _: Row([0], [], 1), 1, serial_roots(game, reader, bound)
    if not isinstance(rule := game.rule, VotingRule | TracedRule):
        raise Unreadable("a proof by counts is not about this rule")
    reports, scores = (
        (all_reports(game), rule.scores)
        if isinstance(rule, VotingRule)
        else (rule.reports, [])
    )
    forms = Forms(reports, game.size, game.problem.is_election, scores)
    form = cache(lambda number: Row.of_fractions(forms.coefficients[number]))
    return form, len(reports) * forms.seats, roots(game, rule, forms, reader, bound)


def combined(
    terms: list[tuple[Row, Row]], scale: int, radicand: int, length: int
) -> list[list[int]]:
    """Both parts of `scale` times the sum of some rows, each with its multiplier."""
    sums = [[0] * length, [0] * length]
    for factor, row in terms:
        share = scale // (factor.denominator * row.denominator)
        a, b = factor.rational[0] * share, sum(factor.roots) * share
        for part, weight, added in (
            (0, a, row.rational),
            (1, b, row.rational),
            (1, a, row.roots),
            (0, b * radicand, row.roots),
        ):
            if weight and added:
                sums[part] = [
                    total + weight * own for total, own in zip(sums[part], added)
                ]
    return sums


class TreeReader:
    def __init__(
        self,
        form: Callable[[int], Row],
        classes: int,
        lists: list[Multipliers],
        radicand: int,
    ) -> None:
        self.lists = [[(row, Row.of([factor])) for row, factor in own] for own in lists]
        self.form, self.classes, self.radicand = form, classes, radicand

    def check_empty(self, root: Root, rows: list[Inequality], word: str) -> None:
        expect(
            read_index(word) < len(self.lists), "a list of multipliers does not exist"
        )
        listed, first = self.lists[read_index(word)], len(root.rows)
        require(all(k < first + len(rows) for k, _ in listed), "a case has no such row")
        require(
            any(k == 0 or k >= first and rows[k - first].strict for k, _ in listed),
            "no row is strict",
        )
        own = [(factor, root.rows[k]) for k, factor in listed if k < first]
        rules = [
            (factor, self.form(rows[k - first].form))
            for k, factor in listed
            if k >= first
        ]
        scale = lcm(
            *(factor.denominator * row.denominator for factor, row in own + rules)
        )
        by_column = combined(own, scale, self.radicand, len(root.classes))
        by_class = combined(rules, scale, self.radicand, self.classes)
        for k, a, b in zip(root.classes, *by_column):
            a, b = a + by_class[0][k], b + by_class[1][k]
            if a * abs(a) + self.radicand * b * abs(b) > 0:
                raise Rejected("a case is not shown to be empty")

    def close(
        self,
        root: Root,
        above: list[Inequality | Choice],
        condition: Condition,
        words: Iterator[str],
        splits: int,
    ) -> None:
        expect(splits <= MAX_SPLITS, "a case is too many splits deep")
        parts, word = [*above, *unfolded(condition)], next(words, None)
        if word is None:
            raise Rejected("a tree ends before its last case")
        if not word.startswith("*"):
            self.check_empty(
                root, [own for own in parts if isinstance(own, Inequality)], word
            )
            return
        choices = [own for own in parts if isinstance(own, Choice)]
        expect(read_index(word[1:]) < len(choices), "a case has no such choice")
        for option in choices[read_index(word[1:])].options:
            self.close(root, parts, option, words, splits + 1)


def verify_by_counts(certificate: Json) -> str:
    game, claim, proof, reader = (
        Game(certificate),
        certificate["claim"],
        certificate["proof"],
        Reader(),
    )
    is_plain = (
        claim["kind"] == "upper"
        and "holds_for" not in claim
        and not game.centrum
        and "tiers" not in game.setting
        and len(game.declared.names) <= MAX_QUESTIONS_BY_COUNTS
    )
    expect(
        game.version >= 5 and is_plain and 1 < game.size <= MAX_CANDIDATES,
        "the method does not apply",
    )
    bound, factor = bound_and_factor(claim, reader)
    game.declared.read(game.size, reader)  # Their square root is then known.
    lists = [read_multipliers(written, factor) for written in proof["multipliers"]]
    form, classes, cases = (
        against_any(game, bound, proof["kept"])
        if game.against == "any"
        else of_rule(game, reader, bound)
    )
    subject = (
        "some deterministic algorithm"
        if game.against == "any"
        else f"{game.rule_name()}, under every tie-break,"
    )
    tree_reader, trees = (
        TreeReader(form, classes, lists, max(reader.radicands)),
        iter(proof["trees"]),
    )
    # The roots are made one at a time, so a fault of a tree waits until all are counted.
    fault: Exception | None = None
    for root in cases:
        if (tree := next(trees, None)) is None:
            raise Rejected("each root case needs one tree")
        if fault is None:
            words = iter(tree.split(" "))
            try:
                tree_reader.close(root, [], root.condition, words, 0)
                require(next(words, None) is None, "a tree goes on after its last case")
            except (Rejected, Unreadable) as error:
                fault = error
    require(next(trees, None) is None, "each root case needs one tree")
    if fault is not None:
        raise fault
    return (
        f"{game.in_words(reader.alpha)}, {subject} has ratio at most {bound}"
        f" in social cost on every profile with f = {game.size} {game.problem.facilities},"
        f" for every number of {game.problem.agents}"
        f"{'' if game.problem.is_election else ', all capacities'} and every layout."
    )
