"""Measures distortion against the usual script, and times its main jobs."""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

from crowds import crowd
from elections import election
from measure import COSTS, Rows, Run, costs, measure, once
from rankings import Profile, matching, survey
from real_sizes import RealSizes

ROOT = Path(__file__).resolve().parents[1]
ORD_APP = "search --info ord+app --alpha 3"
GENERAL = "search --metric general --info ord"
ROOT_TWO = "1+sqrt(2)"
CROWDS = 10
TURNS = 5
LEAN_CERTIFICATES = [
    "open-question-lower.json",
    "rankings-f06.json",
    "rankings-f07.json",
    "general-dist-app-f3-social.upper.json",
    "open-question-upper.json",
    "general-best-upper.json",
]


class Benchmark(RealSizes):
    def run(self, words: str, *paths: Path, status: int = 0) -> Run:
        command = [self.binary, *words.split(), *map(str, paths), "--json"]
        return measure(command, status)

    def baseline(self) -> Rows:
        yield ["f = n", "value", *COSTS, "profiles/s", "times the script"]
        for metric, alpha, size in [
            ("line", "3", "3"),
            ("general", "3", "3"),
            ("general", "none", "4"),
        ]:
            path = ROOT / "benchmarks" / "baseline.py"
            info = "ord" if alpha == "none" else f"ord+app --alpha {alpha}"
            family = f"search --metric {metric} --info {info} "
            family += f"--facilities {size} --agents {size}"
            title = f"{size}, {metric}, {info.split()[0]}"
            # The machine's speed drifts, so the two take turns, and the median pair counts.
            command = [sys.executable, str(path), metric, alpha, size]
            turns = TURNS if (metric, size) == ("general", "3") else 1
            pairs = [(measure(command), self.run(family)) for _ in range(turns)]
            pairs.sort(key=lambda pair: pair[0].seconds / pair[1].seconds)
            script, default = pairs[turns // 2]
            for name, run in [
                (f"the script, {script.result['lps']:,} LPs", script),
                ("`--adversary lp`", self.run(f"{family} --adversary lp")),
                ("default", default),
            ]:
                value = run.result["ratio_float"]
                if abs(value - script.result["ratio_float"]) > 1e-6:
                    raise SystemExit(f"{title}: {name} disagrees with the script")
                shown = run.result.get("ratio", f"{value:.6f}")
                speed = f"{script.seconds / run.seconds:,.1f}"
                yield [f"{title}: {name}", shown, *costs(run), rate(run), speed]

    def searches(self) -> Rows:
        yield ["exhaustive search", "value", "profiles", *COSTS, "profiles/s"]
        three = f"{ORD_APP} --facilities 3"
        for name, words in [
            ("line, ord+app, f = 3, n ≤ 6", f"{three} --agents 6"),
            ("line, ord+app, f = 3, n ≤ 8", f"{three} --agents 8"),
            ("line, ord+app, f = 4, n = 4", f"{ORD_APP} --facilities 4 --agents 4"),
            ("general, ord, f = 5, n = 5", f"{GENERAL} --facilities 5 --agents 5"),
            (
                "the same, `serial-dictatorship`",
                f"{GENERAL} --facilities 5 --agents 5 --against serial-dictatorship",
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
        """A shared machine's speed drifts, so the runs take turns."""
        yield ["profiles", "seconds on two threads", "times one thread", "range", "MB"]
        family = f"{ORD_APP} --facilities 3 --agents 10"
        turns = [
            [self.run(f"{family} --threads {count}") for count in (1, 2)]
            for _ in range(TURNS)
        ]
        if any(one.output != two.output for one, two in turns):
            raise SystemExit("the result depends on the number of threads")
        speeds = sorted(one.seconds / two.seconds for one, two in turns)
        two = sorted((two for _, two in turns), key=lambda run: run.seconds)[TURNS // 2]
        seconds, megabytes = costs(two)
        spread = f"{speeds[0]:.2f} to {speeds[-1]:.2f}"
        median = f"{speeds[TURNS // 2]:.2f}"
        yield [f"{two.result['profiles']:,}", seconds, median, spread, megabytes]

    def attack(self, profile: Profile, flags: str = "") -> Run:
        path = self.scratch / "profile.json"
        if "--against" in flags:
            agents = [without_seats(agent) for agent in profile["agents"]]
            profile = profile | {"agents": agents}
        path.write_text(json.dumps(profile), encoding="utf-8")
        return once([self.binary, "attack", str(path), "--json", *flags.split()], 0)

    def rankings(self) -> Rows:
        yield ["`attack`, general, ord", "median seconds", "slowest", "MB"]
        tens = [matching(seed, 10, 5) for seed in range(CROWDS)]
        for name, profiles, flags in [
            ("f = n = 10, one assignment", tens, ""),
            ("the same, `any`", tens, "--against any"),
            ("the same, `any-randomized`", tens[:3], "--against any-randomized"),
            ("the same, `any`, `max`", tens, "--against any --objective max"),
            ("f = n = 9, all with one ranking", [matching(0, 9, 0)], ""),
            ("f = 4, all 24 rankings", [survey(seed) for seed in range(CROWDS)], ""),
        ]:
            runs = [self.attack(profile, flags) for profile in profiles]
            if not all(run.output["certified"] for run in runs):
                raise SystemExit(f"{name}: a result is not certified")
            runs.sort(key=lambda run: run.seconds)
            name += f" ({len(runs)} profiles)" * (len(runs) > 1)
            yield [name, costs(runs[len(runs) // 2])[0], *costs(runs[-1])]

    def elections(self) -> Rows:
        yield ["different ballots", "voters", *COSTS, "the script's seconds", "ratio"]
        path = self.scratch / "election.toi"
        for scale in (1, 10):
            ballots, voters = 384 * scale, 8980 * scale
            path.write_text(election(ballots, voters), encoding="utf-8")
            run, compared = self.run("attack", path), ["", ""]
            if not run.output["certified"]:
                raise SystemExit("the election's result is not certified")
            if scale == 1:
                script = str(ROOT / "benchmarks" / "elections.py")
                usual = once([sys.executable, script, str(path)], 0)
                for own, value in zip(run.output["candidates"], usual.output["ratios"]):
                    if abs(own["ratio_float"] / value - 1) > 1e-6:
                        raise SystemExit(f"{own['name']} disagrees with the script")
                compared = [costs(usual)[0], f"{usual.seconds / run.seconds:.0f}"]
            yield [f"{ballots:,}", f"{voters:,}", *costs(run), *compared]

    def voters(self) -> Rows:
        yield [
            "five candidates, every n",
            "value",
            *COSTS,
            "the script's LPs",
            "its seconds",
            "ratio",
        ]
        for rule in ("instant-runoff", "ranked-pairs"):
            run = self.run(
                f"{GENERAL} --problem winner --facilities 5 --agents all --against {rule}"
            )
            usual = once(
                [sys.executable, str(ROOT / "benchmarks" / "every_n.py"), rule], 0
            )
            if (
                not run.result["tight"]
                or abs(run.result["ratio_float"] - usual.output["ratio"]) > 1e-6
            ):
                raise SystemExit(f"{rule} disagrees with the script")
            compared = [
                f"{usual.output['lps']:,}",
                costs(usual)[0],
                f"{usual.seconds / run.seconds:.0f}",
            ]
            yield [f"`{rule}`", run.result["ratio"], *costs(run), *compared]

    def python(self) -> Rows:
        """It measures the installed package. The two take turns, and the median pair counts."""
        yield ["profiles", "seconds as a function", "through `exec:`", "ratio"]
        script = [sys.executable, str(ROOT / "benchmarks" / "python_rule.py")]
        pairs = [
            [once([*script, way], 0).output for way in ("function", "exec")]
            for _ in range(TURNS)
        ]
        pairs.sort(key=lambda pair: pair[1]["seconds"] / pair[0]["seconds"])
        own, other = pairs[TURNS // 2]
        if own["ratio"] != other["ratio"]:
            raise SystemExit("the function and the program disagree")
        seconds = [own["seconds"], other["seconds"], other["seconds"] / own["seconds"]]
        yield [f"{own['profiles']:,}", *(f"{value:.3g}" for value in seconds)]

    def lean(self) -> Rows:
        yield ["`lean`, on the theorem of", *COSTS]
        theorem = str(self.scratch / "Theorem.lean")
        for name in LEAN_CERTIFICATES:
            certificate = str(ROOT / "results" / "certificates" / name)
            subprocess.run(
                [self.binary, "report", certificate, "--out", theorem], check=True
            )
            yield [f"`{name}`", *costs(once(["lean", theorem], 0, prints_json=False))]

    def proposals(self) -> Rows:
        yield ["f = n, by LPs", "seconds", "`--without proposals`", "ratio"]
        by_lps = "--without greatest-placements"
        proposed, warm = (
            self.attack(matching(0, 6, 5), by_lps + more) for more in ("", ",proposals")
        )
        speed = f"{warm.seconds / proposed.seconds:.1f}"
        yield ["6", costs(proposed)[0], costs(warm)[0], speed]

    def six(self) -> Rows:
        yield ["general, ord, f = n = 6", "estimate"]
        run = self.run(f"{GENERAL} --facilities 6 --agents 6 --dry-run")
        family = run.output["families"][0]
        hours = family["estimated_seconds"] * run.output["threads"] / 3600
        yield ["profiles", f"{family['profiles']:.1e}"]
        yield ["core-hours for them", f"{hours:.1e}"]
        script = str(ROOT / "benchmarks" / "pruning.py")
        pruning = once([sys.executable, script, "6", "5"], 0).output
        yield ["partial profiles tested with pruning", f"{pruning['tested']:.1e}"]
        yield ["whole profiles left after it", f"{pruning['left']:.1e}"]

    def estimates(self) -> Rows:
        yield ["search", "profiles", "estimate ÷ that", "seconds", "estimate ÷ that"]
        for name, words in [
            ("line, ord+app, f = 3, n ≤ 10", f"{ORD_APP} --facilities 3 --agents 10"),
            ("line, ord+app, f = 4, n ≤ 5", f"{ORD_APP} --facilities 4 --agents 5"),
            ("general, ord, f = 4, n ≤ 7", f"{GENERAL} --facilities 4 --agents 7"),
            ("general, ord, f = 5, n = 5", f"{GENERAL} --facilities 5 --agents 5"),
        ]:
            family = self.run(f"{words} --dry-run").output["families"][0]
            run = self.run(words)
            profiles = run.result["profiles"]
            yield [
                name,
                f"{profiles:,}",
                f"{family['profiles'] / profiles:.2f}",
                costs(run)[0],
                f"{family['estimated_seconds'] / run.seconds:.2f}",
            ]

    def commands(self) -> Rows:
        yield ["command", *COSTS]
        folder = self.scratch / "certificates"
        yield ["`reproduce`", *costs(self.run("reproduce --out", folder))]
        for side in ("lower", "upper"):
            files = sorted(folder.glob(f"*.{side}.json"))
            name = f"`verify`, its {len(files)} {side} bounds"
            yield [name, *costs(self.run("verify", *files))]
        for flag in ("--full", "--literature"):
            yield [f"`reproduce {flag}`", *costs(self.run(f"reproduce {flag}"))]
        yield [
            "`reproduce --adversary lp`",
            *costs(self.run("reproduce --adversary lp")),
        ]
        for rule, info in [
            ("general-match", ["dist", "ord", "app"]),
            ("virtual-min-match", ["dist", "app"]),
        ]:
            flags = f"--against {rule}"
            runs = [self.attack(crowd(seed, info), flags) for seed in range(CROWDS)]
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
        yield ["`curve`, 1 to ∞", "f", "n ≤", "best α", "value", *COSTS]
        for metric, info, facilities, agents, seats in [
            ("line", "dist+app", 2, 3, 1),
            ("line", "dist+app", 3, 3, 0),
            ("line", "dist+ord+app", 2, 3, 1),
            ("line", "dist+ord+app", 3, 3, 0),
            ("line", "ord+app", 3, 3, 1),
            ("general", "ord+app", 3, 3, 1),
        ]:
            run = self.run(
                f"curve --info {info} --facilities {facilities} --agents {agents} "
                f"--min-capacity {seats} --metric {metric}"
            )
            name = f"{metric}, {info}" + ("" if seats else ", empty facilities allowed")
            best = [f"`{run.output['best'][key]}`" for key in ("alpha", "ratio")]
            yield [name, str(facilities), str(agents), *best, *costs(run)]


SECTIONS: list[Callable[[Benchmark], Rows]] = [
    Benchmark.baseline,
    Benchmark.searches,
    Benchmark.rankings,
    Benchmark.towns,
    Benchmark.best,
    Benchmark.elections,
    Benchmark.candidates,
    Benchmark.voters,
    Benchmark.python,
    Benchmark.proposals,
    Benchmark.shards,
    Benchmark.six,
    Benchmark.estimates,
    Benchmark.threads,
    Benchmark.commands,
    Benchmark.proofs,
    Benchmark.curves,
    Benchmark.lean,
]


def without_seats(agent: dict[str, object]) -> dict[str, object]:
    return {key: value for key, value in agent.items() if key != "assigned"}


def rate(run: Run) -> str:
    return f"{run.result['profiles'] / run.seconds:,.0f}"


def main() -> None:
    sections = {section.__name__: section for section in SECTIONS}
    parser = argparse.ArgumentParser(prog="benchmarks", description=__doc__)
    parser.add_argument("--only", choices=sections, action="append")
    parser.add_argument("--binary", help="measure this one, and build nothing")
    args = parser.parse_args()
    chosen = args.only or list(sections)
    with_scripts = {"baseline", "towns", "elections", "candidates", "voters", "six"}
    if with_scripts & set(chosen) and find_spec("scipy") is None:
        raise SystemExit("These tables need SciPy: python3 -m pip install scipy")
    if "python" in chosen and find_spec("distortion") is None:
        raise SystemExit("One table needs the package: python3 -m pip install .")
    if "lean" in chosen and shutil.which("lean") is None:
        raise SystemExit("One table needs Lean: install lean4 from conda-forge")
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
