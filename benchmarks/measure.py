"""Runs a whole process, and measures its time and memory."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

# Quick commands are repeated for this long, and their median is taken.
REPEAT_SECONDS = 2
MOST_REPEATS = 41
BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024
COSTS = ["seconds", "MB"]

Rows = Iterator[list[str]]


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: dict[str, Any]

    @property
    def result(self) -> dict[str, Any]:
        first: dict[str, Any] = self.output.get("results", [self.output])[0]
        return first


def once(command: list[str], status: int, prints_json: bool = True) -> Run:
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=output)
        _, ended, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(ended)
        if process.returncode != status:
            raise SystemExit(f"{' '.join(command)} exited with {process.returncode}")
        output.seek(0)
        megabytes = usage.ru_maxrss * BYTES_PER_RSS_UNIT / 1e6
        return Run(seconds, megabytes, json.load(output) if prints_json else {})


def measure(command: list[str], status: int = 0) -> Run:
    runs = [once(command, status)]
    while sum(r.seconds for r in runs) < REPEAT_SECONDS and len(runs) < MOST_REPEATS:
        runs.append(once(command, status))
    seconds = statistics.median(run.seconds for run in runs)
    return Run(seconds, max(run.megabytes for run in runs), runs[0].output)


def costs(run: Run) -> list[str]:
    return [f"{run.seconds:.3g}", f"{run.megabytes:.0f}"]
