"""Stops large seeded inputs of every model at many points, and fails if a run goes on.

usage: python3 scripts/stops.py BINARY [--points N] [--seed S] [--only TEXT]

A run is judged by its processor time on one thread, so a busy machine does not fail it.
"""

import argparse
import json
import math
import os
import random
import resource
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

MAX_OVERRUN_SECONDS = 2.0
MAX_MEGABYTES = 500
Case = tuple[str, str, str]


def ballots(rng: random.Random, alternatives: int, voters: int, length: int) -> str:
    orders = (rng.sample(range(1, alternatives + 1), length) for _ in range(voters))
    rows = "".join(f"1: {','.join(map(str, order))}\n" for order in orders)
    return f"# NUMBER ALTERNATIVES: {alternatives}\n{rows}"


def town(
    rng: random.Random, metric: str, info: str, f: int, n: int, **keys: Any
) -> str:
    """The truthful reports of agents at random points, with alpha = 2."""

    def point() -> tuple[int, int]:
        return rng.randrange(10**6), rng.randrange(10**6) * (metric == "general")

    def apart(a: tuple[int, int], b: tuple[int, int]) -> int:
        return abs(a[0] - b[0]) + abs(a[1] - b[1])

    sites, kinds = sorted(point() for _ in range(f)), info.split("+")
    facilities: list[dict[str, Any]] = [{"name": f"x{x}"} for x in range(f)]
    for x, facility in enumerate(facilities):
        if "problem" not in keys:
            facility["capacity"] = n // f + (x < n % f)
        if "dist" in kinds and metric == "line":
            facility["at"] = sites[x][0]
    if "dist" in kinds and metric == "general":
        keys["distances"] = [[apart(a, b) for b in sites] for a in sites]
    agents = []
    for at in (point() for _ in range(n)):
        near = sorted((apart(at, site), f"x{x}") for x, site in enumerate(sites))
        agent = {}
        if "ord" in kinds:
            agent["ranking"] = [name for _, name in near]
        if "app" in kinds:
            agent["approves"] = [name for d, name in near if d <= 2 * near[0][0]]
            keys["alpha"] = 2
        agents.append(agent)
    profile = {"metric": metric, "info": kinds, "facilities": facilities}
    return json.dumps(profile | {"agents": agents} | keys)


def cases(seed: int) -> Iterator[Case]:
    """Each is a file's name, its text, and a command."""
    rng = random.Random(seed)
    for f, n, length, flags in [
        (64, 1000, 3, ""),
        (64, 10_000, 3, ""),
        (10, 100_000, 10, ""),
        (64, 10_000, 3, "--winner 7"),
        (20, 5000, 20, "--against any-randomized"),
        (30, 20_000, 30, "--against copeland"),
        (30, 5000, 30, "--against plurality-veto"),
        (20, 20_000, 20, "--against random-dictatorship"),
        (12, 2000, 12, "--objective max"),
        (6, 45, 6, "--capacities 8 --against any-randomized"),
        (8, 13, 8, "--capacities 2 --against random-serial-dictatorship"),
        (10, 5000, 10, "--capacities 500 --against random-serial-dictatorship"),
        (20, 500, 20, "--capacities 25"),
        (20, 20_000, 3, "--capacities 1100"),
        (10, 5000, 10, "--capacities 500 --against serial-dictatorship"),
        (64, 1000, 64, "--capacities 16 --against serial-dictatorship"),
        (8, 400, 8, "--capacities 50 --against serial-dictatorship --objective max"),
        (16, 300, 4, "--capacities 19 --augmentation 2"),
    ]:
        name = f"{f}x{n}.soi"
        yield name, ballots(rng, f, n, length), f"attack {name} {flags}"
    for metric, info, f, n, against, keys in [
        ("line", "dist+app", 30, 1000, "virtual-min-match", {}),
        ("line", "dist+app", 20, 500, "any", {}),
        ("line", "dist+ord+app", 64, 5000, "general-match", {}),
        ("line", "dist+app", 10, 300, "any-randomized", {}),
        ("line", "ord", 8, 300, "any", {}),
        ("line", "order+ord+app", 12, 300, "any", {}),
        ("line", "app", 8, 60, "any", {}),
        ("general", "dist+app", 12, 200, "virtual-min-match", {}),
        ("general", "dist+ord", 40, 2000, "first-choice-match", {}),
        ("general", "ord+app", 20, 500, "any", {}),
        ("general", "app", 12, 200, "any", {}),
        ("general", "ord+app", 20, 5000, "serial-dictatorship", {}),
        ("general", "ord+app", 30, 2000, "any", {"problem": "winner"}),
        ("general", "dist+ord", 64, 3000, "any", {"problem": "winner"}),
        ("line", "order+ord", 12, 2000, "any-randomized", {"problem": "winner"}),
    ]:
        name = f"{metric}-{info}-{f}x{n}{'-winner' * bool(keys)}.json"
        text = town(rng, metric, info, f, n, **keys)
        yield name, text, f"attack {name} --against {against}"
    for command in [
        "search --metric general --info ord --facilities 6 --agents 6",
        "search --metric general --info ord --facilities 12 --agents 40 --steps 100000",
        "search --metric line --info ord+app --alpha 3 --facilities 5 --agents 5",
        "curve --metric line --info ord+app --facilities 3 --agents 30",
        "prove --metric line --info dist+ord+app --alpha 3 --facilities 6 --bound 2",
        "reproduce --literature",
    ]:
        yield "unused", "", command


def run(
    binary: str, command: str, folder: str, seconds: float, interrupts: bool
) -> tuple[float, float, int, str]:
    """The overrun, the memory in megabytes, the exit status and what was printed."""

    def limits() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (math.ceil(seconds) + 8,) * 2)
        resource.setrlimit(resource.RLIMIT_DATA, (4 << 30,) * 2)
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    limit = [] if interrupts else ["--time-limit", f"{seconds}s"]
    with tempfile.TemporaryFile() as printed:
        arguments = [binary, *command.split(), "--threads", "1", "--json", *limit]
        process = subprocess.Popen(
            arguments,
            cwd=folder,
            stdout=printed,
            stderr=printed,
            preexec_fn=limits,  # noqa: PLW1509
        )
        if interrupts:
            began = time.monotonic()
            time.sleep(seconds)
            os.kill(process.pid, signal.SIGINT)
            seconds = time.monotonic() - began
        _, status, used = os.wait4(process.pid, 0)
        printed.seek(0)
        text = printed.read(1 << 16).decode(errors="replace")
    megabytes = used.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
    overrun = used.ru_utime + used.ru_stime - seconds
    return overrun, megabytes, os.waitstatus_to_exitcode(status), text


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--points", type=int, default=6, help="stops of each input")
    parser.add_argument("--latest", type=float, default=4, help="in seconds")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="", help="a part of the command")
    parser.add_argument("--keep", help="a folder that keeps the inputs")
    options = parser.parse_args()
    binary, rng = str(options.binary.resolve()), random.Random(options.seed)
    failures = 0
    with tempfile.TemporaryDirectory() as temporary:
        folder = options.keep or temporary
        for name, text, command in cases(options.seed):
            Path(folder, name).write_text(text)
            for point in range(options.points * (options.only in command)):
                share = (point + rng.random()) / options.points
                seconds = round(0.1 * (10 * options.latest) ** share, 3)
                interrupts = point % 3 == 2
                overrun, memory, status, printed = run(
                    binary, command, folder, seconds, interrupts
                )
                fails = (
                    overrun > MAX_OVERRUN_SECONDS
                    or memory > MAX_MEGABYTES
                    or status not in (0, 1, 2, 130)
                    or status == 2
                    and not any(word in printed for word in ("time limit", "use fewer"))
                    and not interrupts
                )
                failures += fails
                stop = "Ctrl-C" if interrupts else "limit"
                print(
                    f"{'FAILS' if fails else 'ok':5} {stop:6} {seconds:5.2f} s "
                    f"{overrun:+5.2f} s {memory:5.0f} MB exit {status:<3} {command}",
                    flush=True,
                )
                if fails:
                    print(printed[:500])
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
