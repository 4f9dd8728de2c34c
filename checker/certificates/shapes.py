"""The JSON of a certificate."""

from __future__ import annotations

from typing import Any

from .errors import Unreadable, expect

# A shape is str, a range of integers, a list of one shape, or the keys that an object may have.
# The type dict stands for an object of strings, with any keys.
# A tuple is a choice of two shapes: the second is for a text, or for a list of lists.
# A key that ends in "?" may be left out; where it belongs is checked later.
Json = dict[str, Any]
COUNT = range(2**64)
REPORT = {"ranking?": [str], "approves?": [str], "yes?": [str]}
POINT = {"group": COUNT, "at?": str, "distances?": [str], "best": str}
SETTING = {"metric": str, "info": [str], "alpha?": str, "questions?": dict}
CLAIM = {
    "kind": str,
    "bound": str,
    "assume?": [str],
    "menu?": [str],
    "facilities": COUNT,
    "problem?": str,
    "spare_seats?": COUNT,
    "augmentation?": COUNT,
    "candidates?": [str],
    "objective": str,
    "against": str,
    "holds_for?": str,
    "interval?": {"from": str, "to": str, "formula": [{"top": str, "bottom": str}]},
}
ROW = {**REPORT, "costs": [range(-(2**63), 2**63)]}
RULE = {"format": str, **SETTING, "facilities": [str], "tables": [[ROW]]}
TRACED = {
    "format": str,
    "metric": str,
    "info": [str],
    "questions?": dict,
    "problem?": str,
    "facilities": [str],
    "groups": [REPORT],
    "branches": [{"if?": str, "seats?": [[str]], "winners?": [str]}],
}


def witness_shape(count: object) -> Json:
    point = {**POINT, "count": count, "assigned?": str}
    placement = {
        "weight?": str,
        "positions?": [str],
        "distances?": [[str]],
        "agents": [point],
    }
    return {
        "facilities": [{"name": str, "capacity?": count, "at?": str}],
        "distances?": [[str]],
        "agents": [{"count": count, **REPORT, "ranking?": ([str], [[str]])}],
        "lottery?": [[str]],
        "placements": [placement],
    }


WITNESS = witness_shape(COUNT)
CERTIFICATE = {
    "format": str,
    "claim": {**CLAIM, **SETTING},
    "rule?": RULE,
    "traced?": TRACED,
    "answers?": str,
    "branches?": {
        "points": [POINT],
        "tree": [{"split?": [COUNT], "shares?": str, "prices?": str}],
    },
    "biases?": [{"best": str, "values": [str]}],
    "family?": witness_shape((COUNT, str)),
    "witnesses?": [WITNESS],
    "spans?": [{"from": str, "to": str, "ratio": str, "witness": WITNESS}],
    "proof?": {"method": str, "multipliers": [str], "kept?": [[COUNT]], "trees": [str]},
}


def check_shape(value: Any, shape: object, key: str) -> None:
    if isinstance(shape, dict):
        expect(isinstance(value, dict), f"{key!r} needs an object")
        for name in shape:
            expect(name in value or name[-1] == "?", f"{name!r} is missing")
        for name, inner in value.items():
            wanted = shape.get(name, shape.get(f"{name}?"))
            expect(wanted and "?" not in name, f"the key {name[:60]!r} is unknown")
            check_shape(inner, wanted, name)
    elif shape is dict:
        expect(isinstance(value, dict), f"{key!r} needs an object")
        check_shape([*value, *value.values()], [str], key)
    elif isinstance(shape, tuple):
        is_nested = isinstance(value, list) and value and isinstance(value[0], list)
        check_shape(value, shape[bool(is_nested or isinstance(value, str))], key)
    elif isinstance(shape, list):
        expect(isinstance(value, list), f"{key!r} needs a list")
        for item in value:
            check_shape(item, shape[0], key)
    elif isinstance(shape, range):
        expect(
            type(value) is int and value in shape, f"{key!r} needs an integer in range"
        )
    elif isinstance(value, str):
        value.encode()  # Half of a surrogate pair is no text, and raises a ValueError.
    else:
        raise Unreadable(f"{key!r} needs a string")


def present_if(holder: Json, **keys: object) -> None:
    """A key must be there exactly when it means something."""
    for key, wanted in keys.items():
        if (key in holder) != bool(wanted):
            raise Unreadable(
                f"{key!r} {'is missing' if wanted else 'does not belong here'}"
            )


def json_object(pairs: list[tuple[str, Any]]) -> Json:
    expect(len(dict(pairs)) == len(pairs), "an object repeats a key")
    return dict(pairs)


def json_integer(digits: str) -> int:
    expect(digits != "-0" and len(digits) <= 20, "an integer is -0, or too long")
    return int(digits)
