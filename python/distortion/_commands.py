"""One function for each command.

Each takes a path, a dict, or the keys of a file as keyword arguments, which override
the other two. `time_limit` is in seconds, or such as "30m".
"""

import json
import os
from collections.abc import Mapping
from typing import Any

from ._engine import ask
from ._errors import InputError, TimeLimitError
from ._foreign import is_of
from ._input import read
from ._number import Numeric, spelled
from ._provable import add_rule
from ._results import (
    Curve,
    Evaluation,
    Finding,
    FormulaCheck,
    Proof,
    Reproduction,
    Search,
    Verdict,
)
from ._rules import Rule
from ._voting import VotingMethod, election_of

Path = str | os.PathLike[str]
Config = Path | Mapping[str, Any] | None


def _optional(number: object) -> str | None:
    return None if number is None else spelled(number)


def _asked(
    request: dict[str, Any],
    rule: Rule | None,
    time_limit: float | str | None,
    threads: int | None,
    progress: bool,
) -> dict[str, Any]:
    must_look_inside = request["command"] in ("prove", "curve")
    rule, time_limit = add_rule(request, rule, must_look_inside, time_limit, progress)
    return ask(request, rule, time_limit, threads, progress)


def attack(
    profile: object = None,
    /,
    *,
    concrete: "Numeric | str | None" = None,
    time_limit: float | str | None = None,
    threads: int | None = None,
    progress: bool = True,
    **keys: Any,
) -> Finding:
    """The exact ratio of one profile, and the placement behind it.

    The profile may also be a PrefLib, BLT or CSV file, or an object of `pref_voting` or
    `preflibtools`. That is an election, or with `capacities` an assignment.
    `sheet_layout`, `columns`, `count_column`, `blank`, `alternatives` and
    `header_rows` say how to read a CSV file.

    >>> attack(
    ...     info="ord",
    ...     facilities=[{"name": "x", "capacity": 1}, {"name": "y", "capacity": 1}],
    ...     agents=[{"count": 2, "ranking": "x > y"}],
    ... ).ratio
    Number('3')
    """
    given, rule = read(profile, keys)
    if rule and isinstance(method := rule.function, VotingMethod):
        method.election = profile
        if not is_of(profile, "pref_voting"):
            listed = ask({"command": "ballots", "input": given}, progress=progress)
            method.election = election_of(**listed) if listed["ballots"] else None
    request = {"command": "attack", "input": given, "concrete": _optional(concrete)}
    return Finding(_asked(request, rule, time_limit, threads, progress))


def evaluate(
    instance: Config = None,
    /,
    *,
    time_limit: float | str | None = None,
    threads: int | None = None,
    progress: bool = True,
    **keys: Any,
) -> Evaluation:
    """The costs and the ratio of an instance in which everyone has a place.

    >>> found = evaluate(
    ...     info="ord",
    ...     facilities=[{"name": "x", "capacity": 1, "at": 0}, {"name": "y", "capacity": 1, "at": 4}],
    ...     agents=[{"at": 0, "assigned": "y"}, {"at": 1, "assigned": "x"}],
    ... )
    >>> print(found.cost, found.best_cost, found.adversary_does_better)
    5 3 True
    """
    given, rule = read(instance, keys)
    request = {"command": "evaluate", "input": given}
    return Evaluation(_asked(request, rule, time_limit, threads, progress))


def check_formula(
    instance: Config = None,
    /,
    *,
    start: "Numeric | str" = 1,
    end: "Numeric | str" = "inf",
    time_limit: float | str | None = None,
    threads: int | None = None,
    progress: bool = True,
    **keys: Any,
) -> FormulaCheck:
    """Whether an instance has the ratio `expect` at every alpha from `start` to `end`.

    >>> check_formula(
    ...     info="app",
    ...     facilities=[{"name": "x", "capacity": 1, "at": 0}, {"name": "y", "capacity": 1, "at": 1}],
    ...     agents=[{"at": 0, "assigned": "y"}, {"at": "1/(alpha+1)", "assigned": "x"}],
    ...     expect="1+2/alpha",
    ... ).fails_at is None
    True
    """
    given, rule = read(instance, keys)
    ends = [spelled(start), spelled(end)]
    request = {"command": "evaluate", "input": given, "range": ends}
    return FormulaCheck(_asked(request, rule, time_limit, threads, progress))


def search(
    config: Config = None,
    /,
    *,
    out: Path | None = None,
    concrete: "Numeric | str | None" = None,
    time_limit: float | str | None = None,
    threads: int | None = None,
    progress: bool = True,
    **keys: Any,
) -> Search:
    """The worst profile of a family. With a folder `out`, the same call resumes.

    With `agents="all"` it is the supremum over every number of agents, with a proof.

    >>> found = search(info="dist+app", alpha=[2, 3], facilities=2, agents=3)
    >>> [str(each.ratio) for each in found]
    ['2', '3']
    """
    given, rule = read(config, keys)
    if rule and out is not None:
        raise InputError(
            "a checkpoint cannot tell whether a function has changed; drop `out`"
        )
    request = {"command": "search", "input": given, "concrete": _optional(concrete)}
    request["out"] = None if out is None else os.fspath(out)
    found = Search(_asked(request, rule, time_limit, threads, progress))
    if not len(found):
        raise TimeLimitError(
            "the time limit came before any profile was finished; allow more time"
        )
    return found


def prove(
    config: Config = None,
    /,
    *,
    bound: "Numeric | str | None" = None,
    start: "Numeric | str | None" = None,
    end: "Numeric | str | None" = None,
    time_limit: float | str | None = None,
    threads: int | None = None,
    progress: bool = True,
    **keys: Any,
) -> Proof:
    """Tries to prove an upper bound for every number of agents. A false one is no error.

    Without `bound` it proves the least that it can.
    With `start` or `end` it is for every alpha between them, and `facilities` may be "all".

    >>> prove(info="ord+app", start=1, facilities=2, bound="max(1+2/alpha, 3-4/(alpha+1))").proved
    True
    >>> prove(info="ord+app", alpha=3, facilities=3, bound=2).proved
    True
    >>> prove(info="ord+app", alpha=3, facilities=3, bound=1.5).counterexample.ratio
    Number('2')
    """
    given, rule = read(config, keys)
    request: dict[str, Any] = {
        "command": "prove",
        "input": given,
        "bound": _optional(bound),
    }
    if start is not None or end is not None:
        request["range"] = [_optional(start) or "1", _optional(end) or "inf"]
    return Proof(_asked(request, rule, time_limit, threads, progress))


def curve(
    config: Config = None,
    /,
    *,
    start: "Numeric | str" = 1,
    end: "Numeric | str" = "inf",
    prove: bool = False,
    time_limit: float | str | None = None,
    threads: int | None = None,
    progress: bool = True,
    **keys: Any,
) -> Curve:
    """A family's ratio as an exact function of alpha, from `start` to `end`.

    With `prove`, it also tries to prove that as an upper bound for every n.

    >>> found = curve(info="dist+app", facilities=2, agents=2)
    >>> found.best_alpha, found.pieces[-1].ratio
    (Number('2'), 'alpha')
    """
    given, rule = read(config, keys)
    ends = [spelled(start), spelled(end)]
    request = {"command": "curve", "input": given, "range": ends, "prove": bool(prove)}
    return Curve(_asked(request, rule, time_limit, threads, progress))


def verify(
    certificate: Path | Mapping[str, Any] | None,
    /,
    *,
    time_limit: float | str | None = None,
    progress: bool = True,
) -> Verdict:
    """Checks a certificate: a path or a dict. One that proves nothing is no error.

    >>> certificate = search(info="ord", facilities=2, agents=2).certificate
    >>> verify(certificate).valid
    True
    >>> certificate["claim"]["bound"] = "4"
    >>> verify(certificate).valid
    False
    """
    if isinstance(certificate, Mapping):
        file = {
            "name": "the certificate",
            "text": json.dumps(dict(certificate), default=spelled),
        }
    elif isinstance(certificate, str | os.PathLike):
        file = {"path": os.fspath(certificate)}
    else:
        raise InputError(
            f"a {type(certificate).__name__} is no certificate; pass a path or a dict"
        )
    reply = ask({"command": "verify", "file": file}, None, time_limit, None, progress)
    (verdict,) = reply["json"]["certificates"]
    if reply["status"] in ("BadInput", "OutOfTime"):
        error = InputError if reply["status"] == "BadInput" else TimeLimitError
        raise error(f"{verdict['file']}: {verdict['reason']}")
    return Verdict(verdict["valid"], verdict.get("theorem"), verdict.get("reason"))


def reproduce(
    *,
    full: bool = False,
    literature: bool = False,
    time_limit: float | str | None = None,
    threads: int | None = None,
    progress: bool = True,
) -> Reproduction:
    """Searches for the bounds of "Metric Facility Assignment with Partial Information".

    With `literature`, for those of other papers.

    >>> reproduce().holds
    True
    """
    request = {
        "command": "reproduce",
        "full": bool(full),
        "literature": bool(literature),
    }
    return Reproduction(ask(request, None, time_limit, threads, progress))
