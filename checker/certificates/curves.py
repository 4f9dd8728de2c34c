"""Lower bounds on whole intervals of alpha."""

from __future__ import annotations

from functools import partial
from itertools import pairwise

from .arithmetic import Bound, Number
from .errors import expect, require
from .functions import ALPHA, FunctionReader, rational_part, read_ends, tidy
from .lower import Checker
from .reading import Reader
from .roots import Place, check_between
from .shapes import Json


def is_at_least(ratio: Bound, bound: Bound) -> bool:
    """A function is compared with a + b*sqrt(d) through squares."""
    if ratio is None or bound is None:
        return ratio is None
    rational = Number.of(rational_part(bound))
    excess, surd = ratio - rational, bound - rational
    if surd.sign() > 0:
        return excess.sign() > 0 and excess * excess >= surd * surd
    return excess.sign() >= 0 or excess * excess <= surd * surd


def verify_curve(certificate: Json) -> str:
    checker, spans = Checker(certificate), certificate["spans"]
    is_covered = checker.has_alpha and (
        checker.against != "table" or checker.version >= 5
    )
    expect(is_covered, "a curve needs alpha to matter, and with a table rule version 5")
    bound = Reader().bound(certificate["claim"]["bound"])
    ends = [read_ends(span["from"], span["to"]) for span in spans]
    points = [end is not None and start.compare(end) == 0 for start, end in ends]
    for ((_, end), (start, _)), kinds in zip(pairwise(ends), pairwise(points)):
        meet = end is not None and end.compare(start) == 0
        require(meet and kinds[0] != kinds[1], "two spans do not alternate and meet")

    def check(span: Json) -> None:
        checker.aim_at(FunctionReader(), [span["ratio"]])
        checker.check(span["witness"], ALPHA)
        require(is_at_least(checker.stated, bound), "a ratio is below the bound")

    pieces = []
    for span, (start, end), is_point in zip(spans, ends, points):
        ratio, low, high = (tidy(span[key]) for key in ("ratio", "from", "to"))
        if is_point:
            Place(start, just_right=False).run(partial(check, span))
            pieces.append(f"{ratio} at alpha = {low}")
        else:
            check_between(start, end, partial(check, span))
            pieces.append(f"{ratio} for {low} < alpha < {high}")
    witnesses = [span["witness"] for span in spans]
    agents = max(sum(group["count"] for group in one["agents"]) for one in witnesses)
    seats = [x.get("capacity") for one in witnesses for x in one["facilities"]]
    empty = f", {'some' if 0 in seats else 'none'} of them empty"
    return (
        f"{checker.in_words(None)}, {checker.opponent()} has ratio in {checker.objective()}"
        f" at least {', '.join(pieces)}, all of which are at least {bound or 'inf'},"
        f" with at most n = {agents} {checker.problem.agents}"
        f" and f = {checker.size} {checker.problem.facilities}"
        f"{'' if checker.problem.is_election else empty}."
    )
