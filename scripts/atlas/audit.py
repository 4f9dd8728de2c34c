"""Checks that every certificate is valid and says what the atlas says."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import elections
import lists
import questions
from grid import CELLS, Cell
from runs import RESULTS, SECOND_CHECKER, Json
from table import MARK, grid, long_tables, studies

MAX_BYTES = 5_000_000


def claim_of(path: Path) -> Json:
    claim: Json = json.loads(path.read_text(encoding="utf-8"))["claim"]
    return claim


def supports(claim: Json, cell: Cell, side: str, bound: str) -> bool:
    """An upper bound may use less information, and a lower one fewer facilities."""
    kinds = set(claim["info"])
    kind = "lower" if claim["kind"] == "limit" else claim["kind"]
    same = (kind, claim["bound"], claim["metric"], claim["objective"])
    if same != (side, bound, cell.metric, cell.objective):
        return False
    if claim.get("alpha") != cell.alpha:
        return False
    if side == "upper":
        return kinds <= cell.kinds and claim["facilities"] == cell.facilities
    fewest = cell.facilities if cell.min_capacity else 2
    return (
        kinds == set(cell.info.split("+"))
        and claim["against"] == cell.against
        and fewest <= claim["facilities"] <= cell.facilities
    )


def pages(atlas: Json) -> dict[Path, str]:
    """What each page holds below its mark."""
    return {
        RESULTS / "README.md": grid(atlas),
        RESULTS / "table.md": long_tables(atlas),
        RESULTS / "studies.md": studies(atlas),
        elections.PAGE: elections.render(atlas["elections"]),
        lists.PAGE: lists.render(atlas["lists"]),
        questions.PAGE: questions.render(atlas["questions"]),
    }


def faults(binary: str, atlas: Json) -> Iterator[str]:
    folder = RESULTS / "certificates"
    certificates = sorted(folder.rglob("*.json"))
    cores = os.cpu_count() or 1
    paths = [str(path) for path in certificates]
    commands = [
        [sys.executable, str(SECOND_CHECKER), *paths[k::cores]]
        for k in range(min(cores, len(paths)))
    ]
    commands.append([binary, "verify", *paths])
    run = partial(subprocess.run, capture_output=True, text=True, check=False)
    with ThreadPoolExecutor(cores) as pool:
        for done in pool.map(run, commands):
            if done.returncode:
                faulty = [
                    line for line in done.stdout.splitlines() if ": valid. " not in line
                ]
                yield f"{done.args[1]} rejects a certificate: {faulty}{done.stderr}"
    for cell in CELLS:
        row = atlas["cells"][cell.name]
        for side in row.keys() & {"lower", "upper"}:
            claim = claim_of(folder / f"{cell.name}.{side}.json")
            if not supports(claim, cell, side, row[side]):
                yield f"{cell.name}: the {side} bound is not its certificate's"
        config = RESULTS / "configs" / f"{cell.name}.toml"
        if "lower" in row and config.read_text() != cell.config(
            row["agents"], row["steps"]
        ):
            yield f"{cell.name}: the config is not the one that was run"
    curves = [
        (row, row["bound"], row.get("tight"), folder / name, ".json")
        for name, row in atlas["studies"].items()
    ] + [
        (row, row["lower"], "upper" in row, folder / "questions" / name, ".lower.json")
        for name, row in atlas["questions"].items()
        if "pieces" in row
    ]
    for row, bound, is_tight, stem, suffix in curves:
        pair = [f"{stem}{suffix}", f"{stem}.upper.json"]
        certificate = json.loads(Path(pair[0]).read_text(encoding="utf-8"))
        spans = [s for s in certificate.get("spans", []) if s["from"] != s["to"]]
        ratios = {ratio for _, _, ratio in row.get("pieces", [])}
        if (bound, ratios) != (
            certificate["claim"]["bound"],
            {span["ratio"] for span in spans},
        ):
            yield f"{stem.name}: the answer is not its certificate's"
        if is_tight and "tight for" not in run([binary, "report", *pair]).stdout:
            yield f"{stem.name}: its two certificates do not meet"
    sections: dict[str, Sequence[lists.Game | elections.Game | questions.Game]] = {
        "lists": lists.GAMES,
        "elections": elections.GAMES,
        "questions": questions.GAMES,
    }
    for game, row in (
        (game, atlas[section][game.name])
        for section, games in sections.items()
        for game in games
    ):
        for side in row.keys() & {"lower", "upper"}:
            claim = claim_of(RESULTS / game.certificate(side))
            if any(claim.get(k) != v for k, v in game.claim(side, row[side]).items()):
                yield f"{game.name}: the {side} bound is not its certificate's"
    for path, tables in pages(atlas).items():
        page = path.read_text(encoding="utf-8")
        if page.partition(MARK)[2] != tables:
            yield f"{path.name} does not match atlas.json"
        for target in re.findall(r"\]\(([^)#]+)", page):
            if not (RESULTS / target).exists():
                yield f"{path.name} links to {target}, which is missing"
    if sum(p.stat().st_size for p in RESULTS.rglob("*") if p.is_file()) > MAX_BYTES:
        yield f"the folder holds more than {MAX_BYTES} bytes"
