"""The tables of towns, large elections and shards."""

import json
import sys
from fractions import Fraction
from pathlib import Path

from many_candidates import shuffled
from measure import COSTS, Rows, Run, costs, measure, once
from towns import Profile, assigned_in_turn, town

HERE = Path(__file__).resolve().parent
VIRTUAL = "virtual-min-match"


class RealSizes:
    def __init__(self, binary: str, scratch: Path) -> None:
        self.binary = binary
        self.scratch = scratch

    def certified(self, path: Path, *flags: str) -> tuple[Run, list[str]]:
        """With the seconds that each checker takes."""
        certificate = str(self.scratch / "certificate.json")
        flags = (*flags, "--json", "--certificate", certificate)
        run = measure([self.binary, "attack", str(path), *flags])
        python = [sys.executable, str(HERE.parent / "checker" / "verify.py")]
        checks = [
            once([*checker, certificate], 0, prints_json=False)
            for checker in ([self.binary, "verify"], python)
        ]
        return run, [f"{check.seconds:.2g}" for check in checks]

    def written(self, profile: Profile) -> Path:
        path = self.scratch / "town.json"
        path.write_text(json.dumps(profile), encoding="utf-8")
        return path

    def towns(self) -> Rows:
        checkers = ["`verify`", "verify.py"]
        yield ["town", "against", *COSTS, *checkers, "the script's seconds", "ratio"]
        for metric, info, facilities, agents, against, has_script in [
            ("general", "dist+app", 12, 200, "given", True),
            ("general", "dist+app", 12, 200, VIRTUAL, True),
            ("line", "dist+app", 30, 1000, "given", True),
            ("line", "dist+app", 30, 1000, VIRTUAL, True),
            ("general", "dist+app", 30, 2000, VIRTUAL, False),
            ("general", "dist+ord+app", 30, 2000, "first-choice-match", False),
            ("line", "dist+ord+app", 64, 10_000, "general-match", False),
        ]:
            profile, is_given = (
                town(1, metric, info, facilities, agents),
                against == "given",
            )
            path = self.written(assigned_in_turn(profile) if is_given else profile)
            run, checks = self.certified(path, *["--against", against] * (not is_given))
            compared = ["", ""]
            if has_script:
                usual = once(
                    [sys.executable, str(HERE / "known_layouts.py"), str(path)], 0
                )
                if abs(usual.output["ratio"] / run.output["ratio_float"] - 1) > 1e-6:
                    raise SystemExit(f"{metric}, {against} disagrees with the script")
                compared = [costs(usual)[0], f"{usual.seconds / run.seconds:.0f}"]
            title = f"{metric}, {info}, {facilities} × {agents:,}"
            name = "one assignment" if is_given else f"`{against}`"
            yield [title, name, *costs(run), *checks, *compared]

    def best(self) -> Rows:
        yield [
            "time limit",
            "at least",
            "at most",
            "apart",
            *COSTS,
            "`verify`",
            "verify.py",
        ]
        path = self.written(town(1, "line", "dist+app", 20, 500))
        for limit in ("5s", "60s"):
            run, checks = self.certified(path, "--time-limit", limit)
            low = run.output["ratio_float"]
            high = float(Fraction(run.output.get("at_most", run.output["ratio"])))
            bounds = [f"{low:.4f}", f"{high:.4f}", f"{high / low - 1:.1%}"]
            yield [limit, *bounds, *costs(run), *checks]

    def candidates(self) -> Rows:
        checkers = ["`verify`", "verify.py"]
        yield [
            "candidates",
            "ballots",
            *COSTS,
            *checkers,
            "the script's seconds",
            "ratio",
        ]
        path = self.scratch / "election.soc"
        for size, ballots in [(30, 100), (64, 1000), (10, 100_000)]:
            path.write_text(shuffled(size, ballots), encoding="utf-8")
            (run, checks), compared = self.certified(path), ["", ""]
            if size == 30:
                usual = once(
                    [sys.executable, str(HERE / "many_candidates.py"), str(path)], 0
                )
                for own, value in zip(run.output["candidates"], usual.output["ratios"]):
                    if abs(own["ratio_float"] / value - 1) > 1e-6:
                        raise SystemExit(f"{own['name']} disagrees with the script")
                compared = [costs(usual)[0], f"{usual.seconds / run.seconds:.0f}"]
            yield [str(size), f"{ballots:,}", *costs(run), *checks, *compared]

    def shards(self) -> Rows:
        yield ["general, ord", "shards", "profiles", "seconds", "of the whole search"]

        def search(size: int, shard: str) -> Run:
            family = f"--metric general --info ord --facilities {size} --agents {size}"
            folder = str(self.scratch / f"shard-{size}-{shard.replace('/', '-')}")
            flags = [*family.split(), "--shard", shard, "--out", folder, "--json"]
            return once([self.binary, "search", *flags], 0)

        whole = search(5, "1/1").seconds
        for size, count, tried in [(5, 100, 100), (6, 1_000_000, 3)]:
            runs = [
                search(size, f"{k}/{count}")
                for k in range(1, count + 1, count // tried)
            ][:tried]
            runs.sort(key=lambda run: run.seconds)
            for name, run in [("median", runs[tried // 2]), ("slowest", runs[-1])]:
                share = f"{run.seconds / whole:.1%}" if size == 5 else ""
                title = f"the {name} of {tried}, of {count:,}"
                yield [
                    f"f = n = {size}",
                    title,
                    f"{run.result['profiles']:,}",
                    costs(run)[0],
                    share,
                ]
