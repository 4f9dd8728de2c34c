"""Renders the atlas's data as Markdown."""

import json
import re
from pathlib import Path

from bounds import bounds
from grid import CELLS, GAMES, Cell
from runs import RESULTS, Json
from spelling import shown, size

MARK = "<!-- Everything below this line is written by scripts/atlas. -->\n"


def table(titles: list[str], rows: list[list[str]]) -> str:
    lines = ["| " + " | ".join(row) + " |\n" for row in [titles, *rows]]
    return "".join([lines[0], "|---" * len(titles) + "|\n", *lines[1:]])


def brief(number: str) -> str:
    return shown(number).split(" ≈")[0]


def link(text: str, cell: Cell, side: str) -> str:
    return f"[{text}](certificates/{cell.name}.{side}.json)"


def search_of(row: Json) -> str:
    if row["agents"] == "all":
        return "a limit as n grows"
    if row["steps"]:
        return f"sampled, {row['steps']} steps, n ≤ {row['agents']}"
    return f"{row['coverage']}, n ≤ {row['agents']}"


def other_size(cell: Cell, source: Cell, side: str) -> str:
    """Says so if the linked certificate is for another number of facilities."""
    path = RESULTS / "certificates" / f"{source.name}.{side}.json"
    claim = json.loads(path.read_text(encoding="utf-8"))["claim"]
    if claim["facilities"] == cell.facilities or "holds_for" in claim:
        return ""
    return f"; the certificate has {claim['facilities']} facilities"


def cell_row(cell: Cell, rows: Json) -> list[str]:
    own, known = rows[cell.name], bounds(cell, rows)
    source = rows[known.lower_from.name]
    basis = (
        search_of(own) if known.lower_from == cell else f"from {known.lower_from.name}"
    )
    empty = "; empty facility" if source["needs_empty_facility"] else ""
    upper, published = ["", ""], cell.published_upper()
    if published and (not known.upper or size(published[0]) < size(known.upper)):
        upper = [shown(published[0]), f"published ({published[1]})"]
    elif known.upper and known.upper_from:
        upper = [
            shown(known.upper),
            link("certified for every n", known.upper_from, "upper")
            + other_size(cell, known.upper_from, "upper"),
        ]
    return [
        *(
            cell.metric,
            cell.info,
            str(cell.facilities),
            brief(cell.alpha) if cell.alpha else "",
        ),
        f"**{shown(known.lower)}**" if known.is_settled else shown(known.lower),
        link(basis, known.lower_from, "lower")
        + other_size(cell, known.lower_from, "lower")
        + empty,
        *upper,
        f"[config](configs/{cell.name}.toml)" if "lower" in own else "",
    ]


def long_tables(atlas: Json) -> str:
    titles = [
        "metric",
        "info",
        "f",
        "α",
        "lower bound",
        "rests on",
        "upper bound",
        "rests on",
        "search",
    ]
    parts = []
    for objective, against in GAMES:
        own = [c for c in CELLS if (c.objective, c.against) == (objective, against)]
        kind = "deterministic" if against == "any" else "randomized"
        settled = sum(bounds(cell, atlas["cells"]).is_settled for cell in own)
        parts.append(
            f"\n## `{objective}`, {kind}\n\n{settled} of {len(own)} rows are settled.\n\n"
        )
        parts.append(table(titles, [cell_row(cell, atlas["cells"]) for cell in own]))
    return "".join(parts)


def grid(atlas: Json) -> str:
    def entry(cell: Cell) -> str:
        known = bounds(cell, atlas["cells"])
        if known.is_settled:
            value = f"**{brief(known.lower)}**"
        elif known.upper:
            value = f"{brief(known.lower)} to {brief(known.upper)}"
        else:
            value = f"≥ {brief(known.lower)}"
        value += " †" * bool(other_size(cell, known.lower_from, "lower"))
        return f"{value} at α = {brief(cell.alpha)}" if cell.alpha else value

    own = [cell for cell in CELLS if (cell.objective, cell.against) == GAMES[0]]
    rows = [
        [
            first.metric,
            first.info,
            *(
                entry(c)
                for c in own
                if (c.metric, c.info) == (first.metric, first.info)
            ),
        ]
        for first in own
        if first.facilities == 2
    ]
    settled = sum(bounds(cell, atlas["cells"]).is_settled for cell in CELLS)
    titles = ["metric", "info", "f = 2", "f = 3", "f = 4", "f = 5"]
    return (
        f"\n{table(titles, rows)}\nWith lotteries and the other objectives there are "
        f"[{len(CELLS)} rows](table.md), of which {settled} are settled.\n"
    )


def study_row(path: Path, row: Json) -> list[str]:
    lines = path.read_text(encoding="utf-8").splitlines()[1:]
    about = " ".join(line[2:] for line in lines if line.startswith("# "))
    links = (
        f"[config](studies/{path.name}), [certificate](certificates/{path.stem}.json)"
    )
    if formula := re.search(
        r"at most (.* for .* alpha <=? \S+) in", row.get("theorem", "")
    ):
        outcome = f"at most `{formula[1]}`, certified for every n"
    elif row["command"] == "prove":
        outcome = f"at most {shown(row['bound'])}, certified for every n"
    elif row["command"] == "curve":
        pieces = "; ".join(f"`{ratio}` up to `{to}`" for _, to, ratio in row["pieces"])
        best = f"least `{row['best']['ratio']}` at α = `{row['best']['alpha']}`"
        outcome = f"{pieces}; {best}"
    else:
        outcome = f"at least {shown(row['bound'])}"
    if row.get("tight"):
        outcome += " (tight for every n)"
        links += f", [proof](certificates/{path.stem}.upper.json)"
    elif "coverage" in row:
        outcome += f" ({row['coverage']}, n ≤ {row['agents']})"
    if (RESULTS / "rules" / f"{path.stem}.json").exists():
        links += f", [rule](rules/{path.stem}.json)"
    return [about, outcome, links]


def studies(atlas: Json) -> str:
    paths = sorted(RESULTS.glob("studies/*.toml"))
    rows = [study_row(path, atlas["studies"][path.stem]) for path in paths]
    return "\n" + table(["question", "answer", "files"], rows)
