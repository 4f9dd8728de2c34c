"""Assumptions and questions: inequalities on an agent's distances, in the order of her ranking."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import accumulate

from .arithmetic import ZERO, Number
from .errors import Unreadable, expect
from .limits import MAX_ASSUMPTIONS, MAX_QUESTIONS
from .reading import Reader
from .shapes import Json


@dataclass
class Linear:
    """The terms (place, coefficient) have a sum of at least 0, or above 0 if it is strict."""

    terms: list[tuple[int, Number]]
    strict: bool

    def negated(self) -> Linear:
        return Linear([(k, ZERO - own) for k, own in self.terms], not self.strict)

    def holds(self, ranked: list[Number]) -> bool:
        value = ZERO
        for place, coefficient in self.terms:
            value = (value + coefficient * ranked[place]).within_limits()
        return value.sign() >= self.strict


def read_term(text: str, size: int, reader: Reader) -> tuple[int, Number]:
    coefficient, star, distance = text.rpartition("*")
    names = [f"d{place + 1}" for place in range(size)]
    expect(distance in names, "a term is no multiple of a distance")
    depths = accumulate((c == "(") - (c == ")") for c in coefficient)
    is_sum = any(c in "+-" and depth <= 0 for c, depth in zip(coefficient, depths))
    expect(not is_sum, "a coefficient lacks brackets")
    expect(not re.search("/(?![0-9])", coefficient), "a divisor is no plain number")
    return names.index(distance), reader.plain(coefficient if star else "1")


def read_inequality(text: str, size: int, reader: Reader) -> Linear:
    sign = next((own for own in (" <= ", " < ", " >= ", " > ") if own in text), None)
    if sign is None:
        raise Unreadable("an inequality has no sign")
    sides = text.split(sign, 1)
    larger, smaller = (
        [] if side == "0" else side.split(" + ")
        for side in (sides if ">" in sign else reversed(sides))
    )
    expect(len(larger + smaller) <= size, "an inequality has too many terms")
    gains = [read_term(term, size, reader) for term in larger]
    losses = [read_term(term, size, reader) for term in smaller]
    return Linear(gains + Linear(losses, False).negated().terms, "=" not in sign)


@dataclass
class Inequalities:
    assumptions: list[Linear]
    questions: list[Linear]

    def implied_by(self, yes: int) -> list[Linear]:
        """`yes` has a binary digit for each question."""
        answers = enumerate(self.questions)
        return self.assumptions + [
            q if yes >> k & 1 else q.negated() for k, q in answers
        ]


class Declared:
    """Of a claim, or of a rule. The questions are numbered in the order of their names."""

    def __init__(self, holder: Json, version: int) -> None:
        self.assumptions: list[str] = holder.get("assume", [])
        self.names: list[str] = sorted(holder.get("questions", {}))
        self.questions: list[str] = [holder["questions"][name] for name in self.names]
        keys = holder.keys() & {"assume", "questions"}
        expect(all(holder[key] for key in keys), "assume or questions is empty")
        is_allowed = "ord" in holder["info"] and version >= 5
        expect(is_allowed or not keys, "assume and questions need ord and version 5")
        expect(len(self.assumptions) <= MAX_ASSUMPTIONS, "too many assumptions")
        expect(len(self.names) <= MAX_QUESTIONS, "too many questions")

    def __bool__(self) -> bool:
        return bool(self.assumptions or self.names)

    def uses_alpha(self) -> bool:
        return any("alpha" in text for text in self.assumptions + self.questions)

    def read(self, size: int, reader: Reader) -> Inequalities:
        return Inequalities(
            [read_inequality(text, size, reader) for text in self.assumptions],
            [read_inequality(text, size, reader) for text in self.questions],
        )

    def __str__(self) -> str:
        assumed = f", where every agent has {' and '.join(self.assumptions)}"
        asked = (
            f", where each agent says whether {' and whether '.join(self.questions)}"
        )
        return assumed * bool(self.assumptions) + asked * bool(self.names)
