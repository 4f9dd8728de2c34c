"""One rule, as a Python function and as a program.

Usage: python3 benchmarks/python_rule.py function|exec|serve
"""

import json
import shlex
import sys
import time
from collections.abc import Iterable, Sequence

import distortion

FAMILY = "ord+app"


def in_turn(free: dict[str, int], rankings: Iterable[Sequence[str]]) -> list[str]:
    seats = []
    for ranking in rankings:
        seats.append(next(x for x in ranking if free[x]))
        free[seats[-1]] -= 1
    return seats


def function(profile: distortion.Profile) -> list[str]:
    free = {x.name: x.capacity or 0 for x in profile.facilities}
    return in_turn(free, [agent.ranking for agent in profile.agents])


def serve() -> None:
    print(json.dumps({"protocol": 1}), flush=True)
    for line in sys.stdin:
        seen = json.loads(line)
        free = {x["name"]: x["capacity"] for x in seen["facilities"]}
        seats = in_turn(free, [agent["ranking"] for agent in seen["agents"]])
        print(json.dumps({"id": seen["id"], "assignment": seats}), flush=True)


def main(way: str) -> None:
    program = "exec:" + shlex.join([sys.executable, __file__, "serve"])
    against, started = function if way == "function" else program, time.perf_counter()
    found = distortion.search(
        info=FAMILY, alpha=3, facilities=3, agents=4, against=against
    )
    seconds = time.perf_counter() - started
    print(
        json.dumps(
            {"ratio": str(found.ratio), "profiles": found.profiles, "seconds": seconds}
        )
    )


if __name__ == "__main__":
    if sys.argv[1] == "serve":
        serve()
    else:
        main(sys.argv[1])
