"""Regenerates the atlas in results/, or checks it."""

import argparse
import json
import re
import time
from collections.abc import Callable
from functools import partial

import elections
import lists
import questions
from audit import faults, pages
from bounds import bounds
from grid import CELLS
from runs import RESULTS, Engine, Json, write
from table import MARK

DATA = RESULTS / "atlas.json"
MOST_FACILITIES_OF_A_TABLE = 4


def settle(engine: Engine, atlas: Json, only: str) -> None:
    """Tries to meet each lower bound. Hard games come first, since their proofs carry over."""
    rows = atlas["cells"]
    deterministic = [cell for cell in CELLS if cell.against == "any"]
    for cell in sorted(
        deterministic, key=lambda c: (len(c.kinds), c.metric, -c.facilities)
    ):
        known = bounds(cell, rows)
        if re.search(only, f"proofs/{cell.name}") and not known.is_settled:
            proved = engine.proof(cell, known.lower, known.upper)
            # With few facilities, a weaker bound is worth having where that one is not met.
            if not proved and cell.facilities <= MOST_FACILITIES_OF_A_TABLE:
                proved = engine.proof(cell, None, known.upper)
            rows[cell.name] |= proved
            print(
                cell.name,
                known.lower,
                rows[cell.name].get("upper", "is not met"),
                flush=True,
            )
            write(DATA, json.dumps(atlas, indent=1) + "\n")


def grow(engine: Engine, atlas: Json, only: str) -> None:
    """Raises the lotteries' open rows. Easy games come first, since their families carry over."""
    rows = atlas["cells"]
    lotteries = [cell for cell in CELLS if cell.against == "any-randomized"]
    for cell in sorted(
        lotteries, key=lambda c: (c.facilities, -len(c.kinds), c.metric != "line")
    ):
        known = bounds(cell, rows)
        if re.search(only, f"limits/{cell.name}") and not known.is_settled:
            rows[cell.name] |= engine.limit(cell, known.lower)
            print(cell.name, known.lower, bounds(cell, rows).lower, flush=True)
            write(DATA, json.dumps(atlas, indent=1) + "\n")


def regenerate(engine: Engine, atlas: Json, only: str) -> None:
    work: list[tuple[str, str, Callable[[], Json]]] = [
        ("cells", cell.name, partial(engine.cell, cell)) for cell in CELLS
    ]
    for path in sorted(RESULTS.glob("studies/*.toml")):
        work.append(("studies", path.stem, partial(engine.study, path)))
    work += [("lists", g.name, partial(lists.run, engine, g)) for g in lists.GAMES]
    work += [
        ("elections", g.name, partial(elections.run, engine, g))
        for g in elections.GAMES
    ]
    work += [
        ("questions", g.name, partial(questions.run, engine, g))
        for g in questions.GAMES
    ]
    for section, name, run in work:
        if re.search(only, f"{section}/{name}"):
            started = time.monotonic()
            atlas[section][name] = run()
            atlas["seconds"][name] = round(time.monotonic() - started, 1)
            print(name, json.dumps(atlas[section][name]), flush=True)
            write(DATA, json.dumps(atlas, indent=1) + "\n")
    missing = [name for section, name, _ in work if name not in atlas[section]]
    if missing:
        raise SystemExit(f"The page is not written until {missing[0]} has been run.")
    settle(engine, atlas, only)
    grow(engine, atlas, only)
    for page, tables in pages(atlas).items():
        prose = page.read_text(encoding="utf-8").partition(MARK)[0]
        write(page, prose + MARK + tables)


def main() -> int:
    parser = argparse.ArgumentParser(prog="atlas", description=__doc__)
    parser.add_argument("action", choices=["run", "check"])
    parser.add_argument("--binary", default="target/release/distortion")
    parser.add_argument(
        "--only",
        default="",
        help="run only what matches, as lists/, proofs/ or limits/",
    )
    parser.add_argument("--patience", type=float, default=1, help="scale time limits")
    parser.add_argument("--threads", help="for the engine")
    args = parser.parse_args()
    atlas: Json = {"format": "distortion-atlas-1"}
    sections = ["cells", "studies", "lists", "elections", "questions", "seconds"]
    atlas |= {section: {} for section in sections}
    if DATA.exists():
        atlas |= json.loads(DATA.read_text(encoding="utf-8"))
    if args.action == "run":
        threads = ["--threads", args.threads] if args.threads else []
        regenerate(Engine([args.binary, *threads], args.patience), atlas, args.only)
        return 0
    found = list(faults(args.binary, atlas))
    print("\n".join(found) or "The atlas matches its certificates, and all are valid.")
    return int(bool(found))


if __name__ == "__main__":
    raise SystemExit(main())
