"""The page on short lists and spare seats: its games, their runs and its tables."""

import time
from dataclasses import dataclass
from itertools import product

from runs import RESULTS, Engine, Json, write
from spelling import shown, size

PAGE = RESULTS / "lists.md"
FOLDER = "certificates/lists"
ALPHA = "3"
SPARE_SEATS = [0, 1, 2]
MOST_AGENTS = {2: 8, 3: 6, 4: 5}
SEARCH_SECONDS = 5
PROOF_SECONDS = 5


@dataclass(frozen=True)
class Game:
    metric: str
    facilities: int
    places: int
    approves: bool
    spare_seats: int

    @property
    def info(self) -> list[str]:
        """All but the last place is the whole ranking."""
        is_whole = self.places == self.facilities - 1
        return ["ord" if is_whole else f"top:{self.places}"] + ["app"] * self.approves

    @property
    def name(self) -> str:
        info = "-".join(self.info).replace(":", "")
        return f"{self.metric}-{info}-f{self.facilities}-spare{self.spare_seats}"

    def claim(self, side: str, bound: str) -> Json:
        """What a certificate of that bound must say."""
        return {
            "kind": side,
            "bound": bound,
            "metric": self.metric,
            "info": self.info,
            "alpha": ALPHA if self.approves else None,
            "facilities": self.facilities,
            "spare_seats": self.spare_seats or None,
            "objective": "social",
        } | ({"against": "any"} if side == "lower" else {})

    def config(self, agents: int) -> str:
        return (
            f'metric = "{self.metric}"\ninfo = "{"+".join(self.info)}"\n'
            f"alpha = {ALPHA}\nfacilities = {self.facilities}\n"
            f"spare_seats = {self.spare_seats}\nagents = {agents}\n"
        )

    def certificate(self, side: str) -> str:
        return f"{FOLDER}/{self.name}.{side}.json"


GAMES = [
    Game(metric, facilities, places, approves, spare_seats)
    for metric, approves, facilities in product(
        ["line", "general"], [False, True], MOST_AGENTS
    )
    for places in range(1, facilities)
    for spare_seats in SPARE_SEATS
]


def run(engine: Engine, game: Game) -> Json:
    for side in ("lower", "upper"):
        (RESULTS / game.certificate(side)).unlink(missing_ok=True)
    deadline = time.monotonic() + SEARCH_SECONDS * engine.patience
    row: Json = {}
    least = max(1, game.facilities - game.spare_seats)
    for agents in range(least, MOST_AGENTS[game.facilities] + 1):
        # The search must reach n = f, however long that takes.
        left = deadline - time.monotonic() if agents > game.facilities else 600
        answer = engine.ask(["search"], game.config(agents), left)
        if answer is None:
            break
        write(RESULTS / game.certificate("lower"), answer[1])
        row = {"lower": answer[0]["results"][0]["ratio"], "agents": agents}
        if row["lower"] == "inf":
            return row
    words, seconds = ["prove", "--bound", row["lower"]], PROOF_SECONDS * engine.patience
    if proof := engine.ask(words, game.config(row["agents"]), seconds):
        write(RESULTS / game.certificate("upper"), proof[1])
        row["upper"] = row["lower"]
    return row


def entry(game: Game, rows: Json) -> str:
    row = rows[game.name]
    lower = f"[{shown(row['lower'])}]({game.certificate('lower')})"
    if row["lower"] == "inf":
        return f"**{lower}**"
    # A rule for shorter lists, or for no approvals, serves here too.
    for other in [game, *GAMES]:
        bound = rows[other.name].get("upper")
        if bound and serves(other, game) and size(bound) < size(row["lower"]) - 1e-9:
            raise SystemExit(f"{other.name} and {game.name} contradict each other")
        if bound == row["lower"] and serves(other, game):
            return f"**{lower}** ([proof]({other.certificate('upper')}))"
    return f"≥ {lower}, n ≤ {row['agents']}"


def serves(proved: Game, game: Game) -> bool:
    return (
        (proved.facilities, proved.spare_seats) == (game.facilities, game.spare_seats)
        and proved.places <= game.places
        and proved.approves <= game.approves
        and proved.metric in (game.metric, "general")
    )


def render(rows: Json) -> str:
    lines = []
    for metric, title in [("line", "On the line"), ("general", "In a general metric")]:
        lines += ["", f"## {title}", ""]
        seats = " | ".join(f"{count} spare" for count in SPARE_SEATS)
        lines += [f"| f | information | {seats} |", "|---" * 5 + "|"]
        own = [game for game in GAMES if game.metric == metric]
        for start in range(0, len(own), len(SPARE_SEATS)):
            games = own[start : start + len(SPARE_SEATS)]
            columns = [str(games[0].facilities), "+".join(games[0].info)]
            columns += [entry(game, rows) for game in games]
            lines.append("| " + " | ".join(columns) + " |")
    return "\n".join(lines) + "\n"
