"""The page on declared questions and assumptions."""

import json
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from pathlib import Path

import brackets
from runs import RESULTS, Engine, Json, write
from spelling import shown

PAGE = RESULTS / "questions.md"
SECONDS = 8
CURVE_SECONDS = 120
MAX_PROOF_BYTES = 4_000

ROOT = "1+sqrt(2)"
THRESHOLDS = {
    "one": [ROOT],
    "three": ["3"],
    "pair": ["59/31", "45/14"],
    "wide-pair": [ROOT, "4"],
    "triple": ["82/47", ROOT, "129/35"],
}
BEST_THRESHOLDS = ["one", "pair", "triple"]
# The metric, the number of facilities, and whether a distance is compared with the one before.
COLUMNS = {
    "f = 2": ("general", 2, False),
    "f = 3, line, against d1": ("line", 3, False),
    "f = 3, line, neighbours": ("line", 3, True),
    "f = 3, general, neighbours": ("general", 3, True),
}
SINGLE_QUESTIONS = {
    "second": ["d2 <= alpha*d1"],
    "third": ["d3 <= alpha*d1"],
    "last-two": ["d3 <= alpha*d2"],
    "mean": ["d2 + d3 <= 2*alpha*d1"],
    "gaps": ["(alpha-1)*d1 + d3 <= alpha*d2"],
    "approvals": ["d2 <= alpha*d1", "d3 <= alpha*d1"],
    "neighbours": ["d2 <= alpha*d1", "d3 <= alpha*d2"],
}
DELTAS = ["1/4", "1/2", "3/4"]
SIZES = [("general", 2), ("line", 3), ("general", 3), ("line", 4), ("general", 4)]
DECISIVE = [(own, *size) for own, size in product(["assignment", "winner"], SIZES)]


@dataclass(frozen=True)
class Game:
    """Its inequalities are spelled as certificates spell them."""

    name: str
    metric: str
    facilities: int
    questions: Sequence[str] = ()
    assumptions: Sequence[str] = ()
    problem: str = "assignment"
    # For a curve, the most agents.
    agents: int | None = None

    @property
    def config(self) -> Json:
        keys = {
            "metric": self.metric,
            "info": ["ord"],
            "facilities": self.facilities,
            "questions": {f"q{k}": own for k, own in enumerate(self.questions, 1)},
            "assume": list(self.assumptions),
            "problem": self.problem if self.problem == "winner" else None,
        }
        return {key: value for key, value in keys.items() if value}

    def claim(self, side: str, bound: str) -> Json:
        opponent = {"against": "any"} if side == "lower" else {}
        absent = dict.fromkeys(["questions", "assume", "problem"])
        return absent | self.config | opponent | {"bound": bound}

    def certificate(self, side: str) -> str:
        return f"certificates/questions/{self.name}.{side}.json"


def times(factor: str, place: int) -> str:
    return f"({factor})*d{place}" if "+" in factor else f"{factor}*d{place}"


def with_thresholds(name: str, metric: str, f: int, are_neighbours: bool) -> Game:
    questions = [
        f"d{place} <= {times(threshold, place - 1 if are_neighbours else 1)}"
        for threshold, place in product(THRESHOLDS[name], range(2, f + 1))
    ]
    suffix = "-neighbours" * are_neighbours
    return Game(f"{name}-{metric}-f{f}{suffix}", metric, f, questions)


def ranges(name: str) -> list[Game]:
    """One game for each range of d2/d1 that the thresholds leave, in which nobody is asked anything."""
    games = []
    for k, (low, high) in enumerate(pairwise(["", *THRESHOLDS[name], ""]), 1):
        ends = [f"{times(low, 1)} < d2"] * bool(low)
        ends += [f"{times(high, 1)} > d2"] * bool(high)
        games.append(Game(f"{name}-range{k}", "line", 2, assumptions=ends))
    return games


def single(name: str) -> Game:
    return Game(f"{name}-curve", "line", 3, SINGLE_QUESTIONS[name], agents=3)


def decisive(problem: str, metric: str, f: int) -> list[Game | None]:
    """The curve, where it is within reach, and then single values of δ."""
    name = f"decisive-{problem}-{metric}-f{f}"
    curve = Game(f"{name}-curve", metric, f, (), ["alpha*d1 <= d2"], problem, f)
    return [None if (metric, f) == ("general", 4) else curve] + [
        Game(f"{name}-{k}", metric, f, (), [f"d1 <= {delta}*d2"], problem)
        for k, delta in enumerate(DELTAS, 1)
    ]


GAMES = [
    *(with_thresholds(name, *own) for name in THRESHOLDS for own in COLUMNS.values()),
    *(game for name in BEST_THRESHOLDS for game in ranges(name)),
    *map(single, SINGLE_QUESTIONS),
    *(game for setting in DECISIVE for game in decisive(*setting) if game),
]


def curve(engine: Engine, game: Game) -> Json:
    (RESULTS / game.certificate("upper")).unlink(missing_ok=True)
    config = json.dumps(game.config | {"agents": game.agents})
    seconds = CURVE_SECONDS * engine.patience
    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder, "proof.json")
        answer = None
        if game.assumptions and game.problem == "assignment":
            answer = engine.ask(["curve", "--proof", str(proof)], config, seconds)
        answer = answer or engine.ask(["curve"], config, seconds)
        if answer is None:
            raise SystemExit(f"{game.name} gave no certificate")
        write(RESULTS / game.certificate("lower"), answer[1])
        pieces = [[own["from"], own["to"], own["ratio"]] for own in answer[0]["pieces"]]
        row = {"lower": json.loads(answer[1])["claim"]["bound"], "pieces": pieces}
        if answer[0]["tight"]:
            row |= brackets.keep(proof, game.certificate, MAX_PROOF_BYTES)
        return row


def run(engine: Engine, game: Game) -> Json:
    if game.agents:
        return curve(engine, game)
    return brackets.search(
        engine, game.config, game.certificate, SECONDS, MAX_PROOF_BYTES
    )


def entry(game: Game | None, rows: Json) -> str:
    if game is None:
        return ""
    row = rows[game.name]
    if not game.agents:
        return brackets.entry(row, game.certificate)
    text = ", then ".join(
        ratio.replace("*", "").replace("alpha", "α")
        + ("" if end == "inf" else f" up to {shown(end)}")
        for _, end, ratio in row["pieces"]
    )
    link = f"[{text}]({game.certificate('lower')})"
    is_tight = row.keys() & {"upper", "proved"}
    proof = brackets.proof_link(row, game.certificate)
    return f"**{link}** {proof}" if is_tight else f"≥ {link}"


def table(title: str, header: list[str], lines: Iterable[list[str]]) -> str:
    rows = [header, ["---"] * len(header), *lines]
    return f"\n## {title}\n\n" + "".join(f"| {' | '.join(own)} |\n" for own in rows)


def render(rows: Json) -> str:
    def entries(games: Iterable[Game | None]) -> list[str]:
        return [entry(game, rows) for game in games]

    def listed(name: str) -> str:
        return ", ".join(map(shown, THRESHOLDS[name]))

    by_thresholds = (
        [listed(name), *entries(with_thresholds(name, *c) for c in COLUMNS.values())]
        for name in THRESHOLDS
    )
    by_ranges = (
        [listed(name), "; ".join(entries(ranges(name)))] for name in BEST_THRESHOLDS
    )
    by_question = (
        [", ".join(f"`{own}`" for own in asked), *entries([single(name)])]
        for name, asked in SINGLE_QUESTIONS.items()
    )
    by_delta = (
        [problem.replace("winner", "election"), metric, str(f)]
        + entries(decisive(problem, metric, f))
        for problem, metric, f in DECISIVE
    )
    deltas = [f"δ = {delta}" for delta in DELTAS]
    return "".join(
        [
            table("Thresholds", ["thresholds", *COLUMNS], by_thresholds),
            table("The ranges between them", ["thresholds", "each range"], by_ranges),
            table("Other questions", ["questions", "for every α"], by_question),
            table(
                "Decisive agents",
                ["problem", "metric", "f", "for every α = 1/δ", *deltas],
                by_delta,
            ),
        ]
    )
