"""Renders the atlas's data as Markdown."""

import math
import re
from fractions import Fraction
from pathlib import Path

from grid import CELLS, Cell
from runs import RESULTS, Json

MARK = "<!-- Everything below this line is written by scripts/atlas. -->\n"


def size(number: str) -> float:
    """A float that only orders the bounds; the table shows the exact text."""
    if number == "inf":
        return math.inf
    top, _, bottom = number.partition("/")
    total = 0.0
    for term in re.findall(r"[+-]?[^+-]+", top.removeprefix("(")):
        factor, root, radicand = term.rstrip(")").partition("sqrt(")
        factor = factor.removesuffix("*")
        value = int(factor + "1" if factor in ("", "+", "-") else factor)
        total += value * math.sqrt(int(radicand)) if root else value
    return total / Fraction(bottom or 1)


def shown(number: str) -> str:
    if number == "inf":
        return "∞"
    text = re.sub(r"\*?sqrt\((\d+)\)", r"√\1", number)
    return text if number.isdigit() else f"{text} ≈ {size(number):.3f}"


def link(text: str, cell: Cell, side: str) -> str:
    return f"[{text}](certificates/{cell.name}.{side}.json)"


def search_of(row: Json) -> str:
    if row["steps"]:
        return f"sampled, {row['steps']} steps, n ≤ {row['agents']}"
    return f"{row['coverage']}, n ≤ {row['agents']}"


def lower(cell: Cell, rows: Json) -> tuple[str, str]:
    sources = [c for c in [cell, *CELLS] if rows[c.name] and c.is_no_harder_than(cell)]
    if not sources:
        return "1", "no search finished"
    source = max(sources, key=lambda c: size(rows[c.name]["lower"]))
    row = rows[source.name]
    basis = search_of(row) if source == cell else f"from {source.name}"
    empty = "; empty facility" if row["needs_empty_facility"] else ""
    return row["lower"], link(basis, source, "lower") + empty


def upper(cell: Cell, rows: Json) -> tuple[str, str] | None:
    proved = [c for c in [cell, *CELLS] if "upper" in rows[c.name]]
    bounds = [
        (rows[c.name]["upper"], link("certified for every n", c, "upper"))
        for c in proved
        if cell.is_no_harder_than(c)
    ]
    if published := cell.published_upper():
        bounds.append((published[0], f"published ({published[1]})"))
    return min(bounds, key=lambda bound: size(bound[0]), default=None)


def cell_line(cell: Cell, rows: Json) -> str:
    row, (low, low_basis), high = rows[cell.name], lower(cell, rows), upper(cell, rows)
    if high and size(high[0]) < size(low) - 1e-9:
        raise SystemExit(f"{cell.name}: the bounds {low} and {high[0]} contradict")
    tight = low == "inf" or (high is not None and high[0] == low)
    is_maximum = row.get("coverage") == "exhaustive" and row["lower"] == low
    if high is None and low != "inf" and is_maximum:
        high = row["lower"], f"exhaustive up to n = {row['agents']} only"
    kind = "deterministic" if cell.against == "any" else "randomized"
    alpha = shown(cell.alpha).split(" ≈")[0] if cell.alpha else ""
    columns = [cell.objective, kind, cell.metric, cell.info, str(cell.facilities)]
    columns += [alpha, f"**{shown(low)}**" if tight else shown(low), low_basis]
    columns += [shown(high[0]), high[1]] if high else ["", ""]
    columns.append(f"[config](configs/{cell.name}.toml)" if row else "")
    return "| " + " | ".join(columns) + " |\n"


def study_line(path: Path, row: Json) -> str:
    lines = path.read_text(encoding="utf-8").splitlines()[1:]
    about = " ".join(line[2:] for line in lines if line.startswith("# "))
    if row["command"] == "prove":
        outcome = f"at most {shown(row['bound'])}, certified for every n"
    elif row["command"] == "curve":
        pieces = "; ".join(f"`{ratio}` up to `{to}`" for _, to, ratio in row["pieces"])
        best = f"least `{row['best']['ratio']}` at α = `{row['best']['alpha']}`"
        outcome = f"{pieces}; {best}"
    else:
        outcome = f"at least {shown(row['bound'])}"
    if "coverage" in row:
        outcome += f" ({row['coverage']}, n ≤ {row['agents']})"
    links = (
        f"[config](studies/{path.name}), [certificate](certificates/{path.stem}.json)"
    )
    if (RESULTS / "rules" / f"{path.stem}.json").exists():
        links += f", [rule](rules/{path.stem}.json)"
    return f"| {about} | {outcome} | {links} |\n"


def render(atlas: Json) -> str:
    rows, studies = atlas["cells"], sorted(RESULTS.glob("studies/*.toml"))
    minutes = sum(atlas["seconds"].values()) / 60
    titles = ["objective", "algorithms", "metric", "info", "f", "α", "lower bound"]
    titles += ["rests on", "upper bound", "rests on", "search"]
    return "".join(
        [
            "\n## Studies\n\n| question | answer | files |\n|---|---|---|\n",
            *(study_line(path, atlas["studies"][path.stem]) for path in studies),
            f"\n## The table\n\nThese runs took {minutes:.0f} minutes in all.\n\n",
            "| " + " | ".join(titles) + " |\n" + "|---" * len(titles) + "|\n",
            *(cell_line(cell, rows) for cell in CELLS),
        ]
    )
