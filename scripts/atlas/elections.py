"""The page on voting rules: their ratios for every number of voters."""

from dataclasses import dataclass
from itertools import product

import brackets
from runs import RESULTS, Engine, Json

PAGE = RESULTS / "elections.md"
FOLDER = "certificates/elections"
RULES = ["plurality", "borda", "dowdall", "instant-runoff", "copeland", "minimax"]
RULES += ["schulze", "ranked-pairs", "plurality-veto", "any"]
SIZES = {"ord": [3, 4, 5, 6], "top:2": [4, 5]}
SECONDS = 60
# Larger proofs take too much room, and those for more candidates too long to check each time.
MAX_PROOF_BYTES = 70_000
MAX_STORED_CANDIDATES = 5


@dataclass(frozen=True)
class Game:
    rule: str
    info: str
    candidates: int

    @property
    def name(self) -> str:
        return f"{self.rule}-{self.info.replace(':', '')}-f{self.candidates}"

    @property
    def against(self) -> str:
        points = ["1", *(f"1/{place}" for place in range(2, self.candidates + 1))]
        return f"scores:{','.join(points)}" if self.rule == "dowdall" else self.rule

    def claim(self, side: str, bound: str) -> Json:
        """What a certificate of that bound must say. Against `any`, any rule's upper bound will do."""
        game = {
            "metric": "general",
            "info": [self.info],
            "facilities": self.candidates,
            "problem": "winner",
        }
        names_rule = self.rule != "any" or side == "lower"
        return (
            game | {"bound": bound} | ({"against": self.against} if names_rule else {})
        )

    def certificate(self, side: str) -> str:
        return f"{FOLDER}/{self.name}.{side}.json"


GAMES = [
    Game(rule, info, candidates)
    for rule, info in product(RULES, SIZES)
    for candidates in SIZES[info]
    if info == "ord" or rule != "plurality-veto"
]


def run(engine: Engine, game: Game) -> Json:
    config = {"metric": "general", "info": game.info, "problem": "winner"}
    size = {"facilities": game.candidates, "against": game.against}
    most = MAX_PROOF_BYTES if game.candidates <= MAX_STORED_CANDIDATES else 0
    return brackets.search(engine, config | size, game.certificate, SECONDS, most)


def entry(game: Game, rows: Json) -> str:
    return brackets.entry(rows[game.name], game.certificate)


def render(rows: Json) -> str:
    lines = []
    for info, title in [("ord", "Complete rankings"), ("top:2", "Lists of two")]:
        sizes = SIZES[info]
        lines += [
            "",
            f"## {title}",
            "",
            "| rule | " + " | ".join(f"f = {f}" for f in sizes) + " |",
        ]
        lines.append("|---" * (len(sizes) + 1) + "|")
        for rule in (rule for rule in RULES if Game(rule, info, sizes[0]) in GAMES):
            lines.append(
                f"| `{rule}` | "
                + " | ".join(entry(Game(rule, info, f), rows) for f in sizes)
                + " |"
            )
    return "\n".join(lines) + "\n"
