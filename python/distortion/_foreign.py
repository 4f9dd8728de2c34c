"""The profiles of `pref_voting` and `preflibtools`, neither of which is required."""

from collections.abc import Iterable, Mapping
from itertools import groupby
from typing import Any

from ._errors import InputError


def is_of(value: object, package: str) -> bool:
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
    if is_of(value, "pref_voting") and hasattr(value, "rankings_counts"):
        rankings, counts = value.rankings_counts
        names = {x: value.cmap[x] for x in value.candidates}
        return _preflib(names, zip(map(_tiers, rankings), counts))
    if is_of(value, "preflibtools") and hasattr(value, "multiplicity"):
        # `append_order` lists the alternatives as they first come, and not by number.
        names = dict(sorted(value.alternatives_name.items()))
        return _preflib(names, value.multiplicity.items())
    if is_of(value, "pref_voting") or is_of(value, "preflibtools"):
        raise InputError(
            f"a {type(value).__name__} holds no rankings; pass a profile of those"
        )
    return None
