"""The exact chances that the floats of a lottery stand for."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from ._number import spelled

# The error of one division, and that of a long sum or of a solver.
ROUNDING = 4e-16
DRIFT = 1e-13


def _near(chance: float, unit: int, largest: int, tolerance: float) -> Fraction | None:
    """The nearest fraction whose denominator divides `unit` times at most `largest`."""
    if not -1 < chance < 2:
        return None
    near = (Fraction(chance) * unit).limit_denominator(largest) / unit
    return near if abs(near - Fraction(chance)) <= tolerance else None


def _readings(agents: int, as_printed: bool) -> Iterator[Callable[[float], object]]:
    """Each is so narrow that a float which is no such fraction hardly ever passes."""
    yield lambda chance: _near(chance, 1, 10**6, ROUNDING)
    yield lambda chance: _near(chance, agents, 4096, ROUNDING)
    if as_printed:
        yield str
    yield lambda chance: _near(chance, 1, 10**4, DRIFT)
    yield lambda chance: _near(chance, agents, 16, DRIFT)


def exact_chances(
    chances: Sequence[object], agents: int = 1, as_printed: bool = True
) -> list[str] | None:
    """In the input syntax. None if there are floats, and no reading of them sums to 1."""
    if not any(isinstance(chance, float) for chance in chances):
        return [spelled(chance) for chance in chances]
    for reading in _readings(agents, as_printed):
        read = [reading(float(x)) if isinstance(x, float) else x for x in chances]
        try:
            if sum(Fraction(str(chance)) for chance in read) == 1:
                return [spelled(chance) for chance in read]
        except (ValueError, ZeroDivisionError):
            continue
    return None
