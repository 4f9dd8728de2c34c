"""One request to the engine, and its reply or an exception."""

import json
import re
from typing import Any

from . import _errors, _native
from ._progress import Progress
from ._rules import Asker, Json, Rule

MAX_THREADS = 1024
ERRORS = {
    "BadInput": _errors.InputError,
    "ClaimFails": _errors.InputError,
    "Inconsistent": _errors.InconsistentError,
    "OutOfTime": _errors.TimeLimitError,
}


def _in_python(message: str) -> str:
    """The engine names a key by its flag."""
    first, newline, rest = message.partition("\n")
    keys = "sheet-layout|columns|count-column|blank|alternatives|header-rows"
    value = r"'[^']*'|(?!and\b|with\b|is\b)[\w-]+(?:,\d[\d-]*)*"

    def keyword(found: re.Match[str]) -> str:
        key, given = found[1].replace("-", "_"), (found[2] or "").strip("'")
        comma = "," * first.startswith(" --", found.end())
        return f'{key}="{given}"{comma}' if given else key

    message = re.sub(rf"--({keys})(?: ({value}))?", keyword, first) + newline + rest
    flag = r"(?:^|(?<=pass )|(?<=with )|(?<=raise ))--([a-z-]+)"
    return re.sub(flag, lambda found: found[1].replace("-", "_"), message)


def ask(
    request: Json,
    rule: Rule | None = None,
    time_limit: float | str | None = None,
    threads: int | None = None,
    progress: bool = True,
) -> Json:
    if threads is not None and (
        type(threads) is not int or not 0 < threads <= MAX_THREADS
    ):
        raise _errors.InputError(
            f"`threads` must be a whole number from 1 to {MAX_THREADS}"
        )
    asker, shown = Asker(rule) if rule else None, Progress(progress)
    limit = None if time_limit is None else ascii(time_limit).strip("'")
    try:
        text = _native.run(json.dumps(request), asker, shown, limit, threads or 0)
    finally:
        shown.show("")
        if asker:
            asker.end()
    if asker and asker.failure:
        raise asker.failure
    reply: dict[str, Any] = json.loads(text)
    if "message" in reply:
        error = ERRORS.get(reply["status"], _errors.InternalError)
        raise error(_in_python(reply["message"]))
    if reply.get("objections"):
        raise _errors.ExpectationError("\n".join(reply["objections"]))
    return reply
