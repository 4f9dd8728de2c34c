"""Exact numbers, as the pages show and order them."""

import math
import re
from fractions import Fraction


def size(number: str) -> float:
    """A float that only orders the bounds; the table shows the exact text."""
    if number == "inf":
        return math.inf
    top, _, bottom = number.partition("/")
    total = 0.0
    for term in re.findall(r"[+-]?[^+-]+", top.removeprefix("(")):
        factor, root, radicand = term.rstrip(")").partition("sqrt(")
        factor = factor.removesuffix("*")
        value = int(factor + "1" if factor in ("", "+", "-") else factor)
        total += value * math.sqrt(int(radicand)) if root else value
    return total / Fraction(bottom or 1)


def shown(number: str) -> str:
    if number == "inf":
        return "∞"
    text = re.sub(r"\*?sqrt\((\d+)\)", r"√\1", number)
    return text if number.isdigit() else f"{text} ≈ {size(number):.3f}"
