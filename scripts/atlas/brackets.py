"""A ratio for every n, between a lower and an upper certificate."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from runs import RESULTS, SECOND_CHECKER, Engine, Json, write
from spelling import shown

# From "lower" or "upper" to the path of that certificate in the atlas.
Paths = Callable[[str], str]


def keep(proof: Path, paths: Paths, max_bytes: int) -> Json:
    """Both checkers see every proof, also one that is too large to keep."""
    subprocess.run(
        [sys.executable, SECOND_CHECKER, proof], check=True, capture_output=True
    )
    text = proof.read_text(encoding="utf-8")
    is_kept = len(text) <= max_bytes
    if is_kept:
        write(RESULTS / paths("upper"), text)
    return {"upper" if is_kept else "proved": json.loads(text)["claim"]["bound"]}


def search(
    engine: Engine, config: Json, paths: Paths, seconds: float, max_bytes: int
) -> Json:
    (RESULTS / paths("upper")).unlink(missing_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        proof, seconds = Path(folder, "proof.json"), seconds * engine.patience
        answer = engine.ask(
            ["search", "--proof", str(proof), "--time-limit", f"{seconds}s"],
            json.dumps(config | {"agents": "all"}),
            2 * seconds,
        )
        if answer is None:
            raise SystemExit(f"{paths('lower')} was not found")
        write(RESULTS / paths("lower"), answer[1])
        row = {"lower": answer[0]["results"][0]["ratio"]}
        return row | (keep(proof, paths, max_bytes) if proof.exists() else {})


def proof_link(row: Json, paths: Paths) -> str:
    return f"([proof]({paths('upper')}))" if "upper" in row else "†"


def entry(row: Json, paths: Paths) -> str:
    upper = row.get("upper", row.get("proved"))
    lower = f"[{shown(row['lower'])}]({paths('lower')})"
    if upper is None:
        return f"≥ {lower}"
    both = f"**{lower}**" if upper == row["lower"] else f"{lower} to {shown(upper)}"
    return f"{both} {proof_link(row, paths)}"
