"""Arguments, as the text of a file and the keys that override it."""

import json
import os
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import Any

from . import _foreign, _voting
from ._chances import exact_chances
from ._errors import InputError
from ._number import spelled
from ._rules import Json, Rule

MAX_DEPTH = 8
# The items of these lists are the texts of cells, which may hold commas.
LISTS_OF_CELLS = ("columns", "blank", "alternatives")


def _plain(value: object, depth: int = 0) -> Any:
    """As JSON, with every number in the input syntax."""
    if depth > MAX_DEPTH:
        raise InputError("lists and dicts nest too deep here; remove the extra ones")
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, Mapping):
        items = ((key, item) for key, item in value.items() if item is not None)
        if isinstance(value.get("ranking"), AbstractSet):
            raise InputError(
                "`ranking` is a set, which has no order; pass a list, nearest first"
            )
        return {spelled(key): _plain(item, depth + 1) for key, item in items}
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        listed = [_plain(item, depth + 1) for item in value]
        return sorted(listed, key=str) if isinstance(value, AbstractSet) else listed
    return spelled(value)


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _as_flag(value: Any, key: str = "") -> str:
    if key in LISTS_OF_CELLS and isinstance(value, list):
        return _json(value)
    if isinstance(value, dict):
        pairs = (f"{_json(key)} = {_json(item)}" for key, item in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_as_flag, value)) + "]"
    return str(value)


def _rule(against: Any) -> Rule | None:
    if not callable(against):
        return None
    rule = against if isinstance(against, Rule) else Rule(against)
    if not _voting.is_voting_method(rule.function):
        return rule
    method = _voting.VotingMethod(rule.function)
    return Rule(method, anonymous=rule.anonymous, symmetric=rule.symmetric)


def _written(keys: Json) -> Json:
    """One key on each line, so that a message can point at it."""
    lines = (f"{json.dumps(k)}: {_json(v)}" for k, v in keys.items())
    return {"name": "the arguments", "text": "{\n" + ",\n".join(lines) + "\n}"}


def read(source: object, keys: Json) -> tuple[Json, Rule | None]:
    given = {key: value for key, value in keys.items() if value is not None}
    # As on the command line, only the caller starts a program, and never a file.
    flags = {}
    if isinstance(against := given.get("against"), str) and against.startswith("exec:"):
        flags["against"] = given.pop("against")
    if isinstance(source, Mapping):
        given = {**source, **given}
    if isinstance(lottery := given.get("lottery"), Mapping):
        chances = exact_chances(list(lottery.values()))
        given["lottery"] = dict(zip(lottery, chances)) if chances else lottery
    if rule := _rule(given.get("against")):
        del given["against"]
    if isinstance(source, str | os.PathLike):
        file: Json = {"path": os.fspath(source)}
    elif (ballots := _foreign.as_preflib(source)) is not None:
        file = {"name": "the profile.toi", "text": ballots}
    elif source is None or isinstance(source, Mapping):
        if rule and isinstance(rule.function, _voting.VotingMethod):
            given = _voting.ELECTION | given
        file, given = _written(_plain(given)), {}
    else:
        raise InputError(
            f"a {type(source).__name__} is no input; pass a path, a dict or keys"
        )
    overrides = [
        [key, _as_flag(value, key)] for key, value in (_plain(given) | flags).items()
    ]
    return {"file": file, "overrides": overrides}, rule
