"""Measures distortion against the usual script, and times its main jobs."""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from pathlib import Path

from crowds import crowd
from measure import Run, measure, once

ROOT = Path(__file__).resolve().parents[1]
ORD_APP = "search --info ord+app --alpha 3"
ROOT_TWO = "1+sqrt(2)"
CROWDS = 10
TURNS = 5

Rows = Iterator[list[str]]


class Benchmark:
    def __init__(self, binary: str, scratch: Path) -> None:
        self.binary = binary
        self.scratch = scratch

    def run(self, words: str, *paths: Path, status: int = 0) -> Run:
        command = [self.binary, *words.split(), *map(str, paths), "--json"]
        return measure(command, status)

    def baseline(self) -> Rows:
        yield ["ord+app, f = n = 3", "value", *COSTS, "profiles/s", "times the script"]
        for metric in ("line", "general"):
            path = ROOT / "benchmarks" / "baseline.py"
            script = measure([sys.executable, str(path), metric, "3", "3"])
            family = f"{ORD_APP} --facilities 3 --agents 3 --metric {metric}"
            for name, run in [
                (f"the script, {script.result['lps']} LPs", script),
                ("`--adversary lp`", self.run(f"{family} --adversary lp")),
                ("default", self.run(family)),
            ]:
                value = run.result["ratio_float"]
                if abs(value - script.result["ratio_float"]) > 1e-6:
                    raise SystemExit(f"{metric}: {name} disagrees with the script")
                shown = run.result.get("ratio", f"{value:.6f}")
                speed = f"{script.seconds / run.seconds:,.1f}"
                yield [f"{metric}, {name}", shown, *costs(run), rate(run), speed]

    def searches(self) -> Rows:
        yield ["exhaustive search", "value", "profiles", *COSTS, "profiles/s"]
        three = f"{ORD_APP} --facilities 3"
        for name, words in [
            ("line, ord+app, f = 3, n ≤ 6", f"{three} --agents 6"),
            ("line, ord+app, f = 3, n ≤ 8", f"{three} --agents 8"),
            ("line, ord+app, f = 4, n = 4", f"{ORD_APP} --facilities 4 --agents 4"),
            (
                "general, ord, f = 4, n = 4",
                "search --metric general --info ord --facilities 4 --agents 4",
            ),
            (
                "line, ord+app, f = 3, n ≤ 4, `any-randomized`",
                f"{three} --agents 4 --against any-randomized",
            ),
            ("the same, `centrum:2`", f"{three} --agents 4 --objective centrum:2"),
            ("the same, `max`", f"{three} --agents 4 --objective max"),
            (
                "the same, α from 3/2, 2, 5/2, 3, 4",
                (
                    "search --info ord+app --facilities 3 --agents 4 "
                    "--alpha-menu [3/2,2,5/2,3,4]"
                ),
            ),
        ]:
            run = self.run(words)
            profiles = f"{run.result['profiles']:,}"
            yield [name, run.result["ratio"], profiles, *costs(run), rate(run)]

    def threads(self) -> Rows:
        """A shared machine's speed drifts, so every pair of runs is shown."""
        yield ["profiles", "seconds on one thread", "on two", "ratio", "MB on two"]
        family = f"{ORD_APP} --facilities 3 --agents 10"
        for _ in range(TURNS):
            one, two = (self.run(f"{family} --threads {count}") for count in (1, 2))
            if one.output != two.output:
                raise SystemExit("the result depends on the number of threads")
            speed = f"{one.seconds / two.seconds:.2f}"
            seconds, megabytes = costs(two)
            profiles = f"{two.result['profiles']:,}"
            yield [profiles, costs(one)[0], seconds, speed, megabytes]

    def commands(self) -> Rows:
        yield ["command", *COSTS]
        folder = self.scratch / "certificates"
        yield ["`reproduce`", *costs(self.run("reproduce --out", folder))]
        for side in ("lower", "upper"):
            files = sorted(folder.glob(f"*.{side}.json"))
            name = f"`verify`, its {len(files)} {side} bounds"
            yield [name, *costs(self.run("verify", *files))]
        yield ["`reproduce --full`", *costs(self.run("reproduce --full"))]
        profile = self.scratch / "crowd.json"
        for rule, info in [
            ("general-match", ["dist", "ord", "app"]),
            ("virtual-min-match", ["dist", "app"]),
        ]:
            runs = []
            for seed in range(CROWDS):
                profile.write_text(json.dumps(crowd(seed, info)), encoding="utf-8")
                words = ["attack", str(profile), "--against", rule, "--json"]
                runs.append(once([self.binary, *words], 0))
            name = f"`attack`, `{rule}`, f = 5, n = 10⁶, the slowest of {CROWDS}"
            yield [name, *costs(max(runs, key=lambda run: run.seconds))]

    def proofs(self) -> Rows:
        yield ["`prove`", "f", "α", "bound", *COSTS, "seconds to refute 1/1000 less"]
        virtual, full = "virtual-min-match", "dist+ord+app"
        for against, metric, info, facilities, alpha, bound in [
            (virtual, "line", "dist+app", 2, "2", "2"),
            (virtual, "line", "dist+app", 3, ROOT_TWO, ROOT_TWO),
            (virtual, "line", "dist+app", 4, ROOT_TWO, ROOT_TWO),
            (virtual, "general", "dist+app", 3, ROOT_TWO, ROOT_TWO),
            ("two-priority-match", "line", full, 2, ROOT_TWO, "2*sqrt(2)-1"),
            ("three-same-favorite", "line", full, 3, "3", "2"),
            ("monotone-match", "line", full, 3, "3", "2"),
            ("monotone-match", "line", full, 4, "3", "2"),
            ("general-match", "line", full, 3, "3", "2"),
            ("general-match", "line", full, 4, "3", "2"),
            ("any", "line", "ord+app", 3, "3", "2"),
        ]:
            words = f"prove --against {against} --metric {metric} --info {info} "
            words += f"--facilities {facilities} --alpha {alpha} --bound {bound}"
            proof, lowered = self.run(words), self.run(f"{words}-1/1000", status=1)
            if "counterexample" not in lowered.output:
                raise SystemExit(f"{words}-1/1000 gave no counterexample")
            claim = [f"`{against}`, {metric}, {info}", str(facilities), alpha, bound]
            yield [
                *(f"`{c}`" if "*" in c else c for c in claim),
                *costs(proof),
                costs(lowered)[0],
            ]

    def curves(self) -> Rows:
        yield ["`curve` on the line, 1 to ∞", "f", "n ≤", "best α", "value", *COSTS]
        for info, facilities, agents, seats in [
            ("dist+app", 2, 3, 1),
            ("dist+app", 3, 3, 0),
            ("dist+ord+app", 2, 3, 1),
            ("dist+ord+app", 3, 3, 0),
            ("ord+app", 3, 3, 1),
        ]:
            run = self.run(
                f"curve --info {info} --facilities {facilities} --agents {agents} "
                f"--min-capacity {seats}"
            )
            name = info if seats else f"{info}, empty facilities allowed"
            best = [f"`{run.output['best'][key]}`" for key in ("alpha", "ratio")]
            yield [name, str(facilities), str(agents), *best, *costs(run)]


COSTS = ["seconds", "MB"]
SECTIONS: list[Callable[[Benchmark], Rows]] = [
    Benchmark.baseline,
    Benchmark.searches,
    Benchmark.threads,
    Benchmark.commands,
    Benchmark.proofs,
    Benchmark.curves,
]


def costs(run: Run) -> list[str]:
    return [f"{run.seconds:.3g}", f"{run.megabytes:.0f}"]


def rate(run: Run) -> str:
    return f"{run.result['profiles'] / run.seconds:,.0f}"


def main() -> None:
    sections = {section.__name__: section for section in SECTIONS}
    parser = argparse.ArgumentParser(prog="benchmarks", description=__doc__)
    parser.add_argument("--only", choices=sections, action="append")
    parser.add_argument("--binary", help="measure this one, and build nothing")
    args = parser.parse_args()
    chosen = args.only or list(sections)
    if "baseline" in chosen and find_spec("scipy") is None:
        raise SystemExit("The baseline needs SciPy: python3 -m pip install scipy")
    if args.binary is None:
        build = ["cargo", "build", "--release", "--target-dir", "target"]
        subprocess.run(build, cwd=ROOT, check=True)
    binary = args.binary or str(ROOT / "target" / "release" / "distortion")
    with tempfile.TemporaryDirectory() as scratch:
        for name in chosen:
            for index, row in enumerate(
                sections[name](Benchmark(binary, Path(scratch)))
            ):
                print("| " + " | ".join(row) + " |", flush=True)
                if index == 0:
                    print("|---" * len(row) + "|")
            print()


if __name__ == "__main__":
    main()
