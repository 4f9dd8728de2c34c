"""Real roots, and the sweep of alpha from one to the next."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import ClassVar

from .errors import Unreadable
from .limits import MAX_STEPS
from .polynomials import Polynomial, added, common_divisor, derivative, divided, sign_at


class Root:
    """The only root of a square-free polynomial strictly between two non-roots."""

    def __init__(self, polynomial: Polynomial, low: Fraction, high: Fraction) -> None:
        self.polynomial, self.low, self.high = polynomial, low, high

    @staticmethod
    def of(x: Fraction) -> Root:
        return Root((-x, Fraction(1)), x - 1, x + 1)

    def narrow(self) -> None:
        middle = (self.low + self.high) / 2
        sign = sign_at(self.polynomial, middle)
        if sign == 0:
            self.low, self.high = (self.low + middle) / 2, (middle + self.high) / 2
        elif sign == sign_at(self.polynomial, self.low):
            self.low = middle
        else:
            self.high = middle

    def compare(self, other: Root) -> int:
        low, high = max(self.low, other.low), min(self.high, other.high)
        if low < high:
            shared = common_divisor(self.polynomial, other.polynomial)
            if sign_at(shared, low) != sign_at(shared, high):
                return 0
        while self.low < other.high and other.low < self.high:
            self.narrow()
            other.narrow()
        return -1 if self.high <= other.low else 1


@lru_cache(maxsize=100_000)
def real_roots(p: Polynomial) -> list[tuple[Root, int]]:
    """Ascending, each with the sign just left of it. Sturm's chain counts them."""
    if len(p) < 2:
        return []
    simple = divided(p, common_divisor(p, derivative(p)))[0]
    chain = [simple, derivative(simple)]
    while len(chain[-1]) > 1:
        chain.append(added((), -1, divided(chain[-2], chain[-1])[1]))

    def changes(x: Fraction) -> int:
        signs = filter(None, (sign_at(link, x) for link in chain))
        return sum(a != b for a, b in pairwise(signs))

    reach = 2 + max(abs(a / simple[-1]) for a in simple)
    found, pending = [], [(-reach, reach)]
    while pending:
        low, high = pending.pop()
        count, cut = changes(low) - changes(high), (low + high) / 2
        if count == 1:
            found.append((Root(simple, low, high), sign_at(p, low)))
        elif count > 1:
            while sign_at(simple, cut) == 0:
                cut = (cut + high) / 2
            pending += [(cut, high), (low, cut)]
    return found


class Place:
    """One alpha, or just right of it. Signs asked for there hold up to `next_root`."""

    current: ClassVar[Place | None] = None

    def __init__(self, alpha: Root, just_right: bool) -> None:
        self.alpha, self.just_right = alpha, just_right
        self.next_root: Root | None = None
        self.signs: dict[Polynomial, int] = {}

    def sign(self, p: Polynomial) -> int:
        if p not in self.signs:
            self.signs[p] = self.new_sign(p)
        return self.signs[p]

    def new_sign(self, p: Polynomial) -> int:
        for root, sign_before in real_roots(p):
            order = self.alpha.compare(root)
            if order == 0 and not self.just_right:
                return 0
            if order < 0:
                if self.next_root is None or root.compare(self.next_root) < 0:
                    self.next_root = root
                return sign_before
        return 1 if p[-1] > 0 else -1

    def run(self, check: Callable[[], None]) -> None:
        Place.current = self
        try:
            check()
        finally:
            Place.current = None


def sign_here(p: Polynomial) -> int:
    """Outside a sweep, only whether it is the zero polynomial has a meaning."""
    if len(p) < 2 or Place.current is None:
        return sign_at(p[-1:], Fraction(0))
    return Place.current.sign(p)


def check_between(start: Root, end: Root | None, check: Callable[[], None]) -> None:
    """Runs a check that branches only on signs for every alpha of an open interval."""
    for _ in range(MAX_STEPS):
        place = Place(start, just_right=True)
        place.run(check)
        if place.next_root is None or (end and place.next_root.compare(end) >= 0):
            return
        start = place.next_root
        Place(start, just_right=False).run(check)
    raise Unreadable("a comparison changes at too many points")


def check_throughout(start: Root, end: Root | None, check: Callable[[], None]) -> None:
    """The same with both ends."""
    Place(start, just_right=False).run(check)
    check_between(start, end, check)
    if end:
        Place(end, just_right=False).run(check)
