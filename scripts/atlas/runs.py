"""Runs the engine for each cell, and for each study in results/studies."""

import json
import shlex
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from grid import Cell
from spelling import size

Json = dict[str, Any]

RESULTS = Path(__file__).resolve().parents[2] / "results"
SECOND_CHECKER = RESULTS.parent / "checker" / "verify.py"
SECONDS_BY_FACILITIES = {2: 3, 3: 9, 4: 15, 5: 9}
MOST_AGENTS = {2: 24, 3: 10, 4: 7}
MOST_CENTRUM_AGENTS = 6
WALK_AGENTS = 8
LAST_TRY_SECONDS = 40
PROOF_SECONDS = 10
LIMIT_SECONDS = 8
STUDY_SECONDS = 1800
# Larger certificates would crowd out the others.
MAX_CERTIFICATE_BYTES = 250_000


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_name(f".{path.name}.unfinished")
    unfinished.write_text(text, encoding="utf-8")
    unfinished.replace(path)


class Engine:
    def __init__(self, command: list[str], patience: float) -> None:
        self.command = command
        self.patience = patience

    def ask(
        self, words: list[str], config: str, seconds: float
    ) -> tuple[Json, str] | None:
        """The output and the certificate of one command, if it succeeds in time."""
        with tempfile.TemporaryDirectory() as folder:
            certificate = Path(folder, "certificate.json")
            flags = ["-", "--json", "--certificate", str(certificate)]
            try:
                done = subprocess.run(
                    [self.command[0], *words, *flags, *self.command[1:]],
                    input=config,
                    capture_output=True,
                    text=True,
                    timeout=seconds,
                    check=False,
                )
            except subprocess.TimeoutExpired:
                return None
            if done.returncode not in (0, 1, 2):
                raise SystemExit(f"{words} failed on\n{config}\n{done.stderr}")
            if done.returncode or certificate.stat().st_size > MAX_CERTIFICATE_BYTES:
                return None
            return json.loads(done.stdout), certificate.read_text(encoding="utf-8")

    def deepest(
        self, cell: Cell, sizes: Iterator[tuple[int, int | None]], seconds: float
    ) -> Json | None:
        """The largest of some ever larger searches that fits in the time."""
        deadline, row = time.monotonic() + seconds * self.patience, None
        for agents, steps in sizes:
            config = cell.config(agents, steps)
            answer = self.ask(["search"], config, deadline - time.monotonic())
            if answer is None:
                break
            result = answer[0]["results"][0]
            write(RESULTS / "configs" / f"{cell.name}.toml", config)
            write(RESULTS / "certificates" / f"{cell.name}.lower.json", answer[1])
            row = {"lower": result["ratio"], "agents": agents, "steps": steps}
            row |= {key: result[key] for key in ("coverage", "needs_empty_facility")}
            if result["ratio"] == "inf":
                break
        return row

    def cell(self, cell: Cell) -> Json:
        for old in RESULTS.glob(f"*/{cell.name}.*"):
            old.unlink()
        most = MOST_AGENTS.get(cell.facilities, 0)
        if cell.objective != "social":
            most = min(most, MOST_CENTRUM_AGENTS)
        least = max(2, cell.facilities * cell.min_capacity)
        seconds: float = SECONDS_BY_FACILITIES[cell.facilities]
        row = self.deepest(cell, ((n, None) for n in range(least, most + 1)), seconds)
        # With approvals and no dist, a general metric's steps take long with more agents.
        is_slow = cell.metric == "general" and cell.info == "ord+app"
        is_quick = cell.objective == "social" and not is_slow
        agents = WALK_AGENTS if is_quick else cell.facilities
        for n, limit in [(agents, seconds), (cell.facilities, LAST_TRY_SECONDS)]:
            row = row or self.deepest(cell, ((n, 4**k) for k in range(1, 12)), limit)
        return row or {}

    def limit(self, cell: Cell, known: str) -> Json:
        """What the row gains from a family whose counts grow with n."""
        seconds, config = LIMIT_SECONDS * self.patience, cell.config("all", None)
        answer = self.ask(
            ["search", "--time-limit", f"{seconds}s"], config, 3 * seconds
        )
        if answer is None:
            return {}
        result = answer[0]["results"][0]
        is_empty = result["needs_empty_facility"]
        if size(result["ratio"]) <= size(known) or (is_empty and cell.min_capacity):
            return {}
        write(RESULTS / "configs" / f"{cell.name}.toml", config)
        write(RESULTS / "certificates" / f"{cell.name}.lower.json", answer[1])
        row = {"lower": result["ratio"], "agents": "all", "steps": None}
        return row | {"coverage": "sampled", "needs_empty_facility": is_empty}

    def proof(self, cell: Cell, bound: str | None, known: str | None) -> Json:
        """What the row gains from a proof of the bound, or of the least that is found in time."""
        seconds = PROOF_SECONDS * self.patience
        words = [
            "prove",
            "--time-limit",
            f"{seconds}s",
            *(["--bound", bound] if bound else []),
        ]
        proof = self.ask(words, cell.config(cell.facilities, None), 2 * seconds)
        if proof is None or known and size(known) <= size(proof[0]["bound"]):
            return {}
        write(RESULTS / "certificates" / f"{cell.name}.upper.json", proof[1])
        return {"upper": proof[0]["bound"]}

    def study(self, path: Path) -> Json:
        """A study's first line is `# distortion` and the command to run on it."""
        config = path.read_text(encoding="utf-8")
        words = shlex.split(config.splitlines()[0].removeprefix("# distortion"))
        rule = RESULTS / "rules" / f"{path.stem}.json"
        if words[0] == "prove" and "against" not in config:
            rule.parent.mkdir(exist_ok=True)
            words += ["--rule", str(rule)]
        if words[-1] == "--proof":
            words.append(str(RESULTS / "certificates" / f"{path.stem}.upper.json"))
        answer = self.ask(words, config, STUDY_SECONDS * self.patience)
        if answer is None:
            raise SystemExit(f"{path} gave no certificate")
        write(RESULTS / "certificates" / f"{path.stem}.json", answer[1])
        output = answer[0]["results"][0] if words[0] == "search" else answer[0]
        row = {"command": words[0], "bound": json.loads(answer[1])["claim"]["bound"]}
        kept = ("coverage", "agents", "best", "tight", "theorem")
        row |= {key: output[key] for key in kept if key in output}
        if words[0] == "curve":
            row["pieces"] = [[p["from"], p["to"], p["ratio"]] for p in output["pieces"]]
        return row
