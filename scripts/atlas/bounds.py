"""The best bounds on each cell, its own or carried over from another."""

from dataclasses import dataclass

from grid import CELLS, Cell
from runs import Json
from spelling import size


@dataclass
class Bounds:
    lower: str
    lower_from: Cell
    upper: str | None
    upper_from: Cell | None

    @property
    def is_settled(self) -> bool:
        """Only certificates settle a cell."""
        return self.lower in ("inf", self.upper)


def bounds(cell: Cell, rows: Json) -> Bounds:
    def best(side: str, related: list[Cell], sign: int) -> Cell | None:
        known = [other for other in [cell, *related] if side in rows[other.name]]
        return max(known, key=lambda c: sign * size(rows[c.name][side]), default=None)

    low = best("lower", [other for other in CELLS if other.is_no_harder_than(cell)], 1)
    high = best(
        "upper", [other for other in CELLS if cell.is_no_harder_than(other)], -1
    )
    if low is None:
        raise SystemExit(f"{cell.name} has no certificate")
    found = Bounds(
        rows[low.name]["lower"], low, rows[high.name]["upper"] if high else None, high
    )
    published = cell.published_upper()
    for upper in filter(None, [found.upper, published and published[0]]):
        if size(upper) < size(found.lower) - 1e-9:
            raise SystemExit(f"{cell.name}: {found.lower} contradicts {upper}")
    return found
