"""The cells of the atlas, and which cell's bounds carry over to which."""

from dataclasses import dataclass
from itertools import product

ROOT_TWO = "1+sqrt(2)"
INFOS = ["ord", "app", "ord+app", "order+ord", "order+app", "order+ord+app"]
INFOS += ["dist", "dist+ord", "dist+app", "dist+ord+app"]
GAMES = [
    ("social", "any"),
    ("social", "any-randomized"),
    ("centrum:2", "any"),
    ("max", "any"),
]


@dataclass(frozen=True)
class Cell:
    metric: str
    info: str
    facilities: int
    objective: str
    against: str

    @property
    def kinds(self) -> set[str]:
        kinds = set(self.info.split("+"))
        return kinds | {"order"} if "dist" in kinds else kinds

    @property
    def alpha(self) -> str | None:
        """The paper's best value for the most similar setting."""
        if "app" not in self.kinds:
            return None
        if "ord" in self.kinds:
            return ROOT_TWO if self.facilities == 2 else "3"
        return ROOT_TWO if "dist" in self.kinds and self.facilities > 2 else "2"

    @property
    def min_capacity(self) -> int:
        """Empty facilities are allowed only where they are a limit of ordinary ones."""
        return 0 if "dist" in self.kinds and self.objective == "social" else 1

    @property
    def name(self) -> str:
        game = self.objective.replace(":", "") + self.against.removeprefix("any")
        return f"{self.metric}-{self.info.replace('+', '-')}-f{self.facilities}-{game}"

    def config(self, agents: int | str, steps: int | None) -> str:
        keys: dict[str, str | int | None] = {
            "metric": self.metric,
            "info": self.info,
            "alpha": self.alpha,
            "facilities": self.facilities,
            "agents": agents,
            "min_capacity": None if agents == "all" else self.min_capacity,
            "against": self.against,
            "objective": self.objective,
            "steps": steps,
        }
        lines = [f"{k} = {v!r}\n" for k, v in keys.items() if v is not None]
        return "".join(lines).replace("'", '"')

    def is_no_harder_than(self, other: "Cell") -> bool:
        """Whether the best ratio here is at most the best ratio there."""
        # A further facility is far away, and empty or with one agent of its own on it.
        return (
            self.objective == other.objective
            and self.facilities <= other.facilities
            and self.kinds >= other.kinds
            and other.alpha in (None, self.alpha)
            and (self.metric == "line" or other.metric == "general")
            and (self.against != "any" or other.against == "any")
        )

    def published_upper(self) -> tuple[str, str] | None:
        """The paper's upper bound at this cell's alpha, and its source."""
        social, line = self.objective == "social", self.metric == "line"
        two = self.facilities == 2
        bounds = [
            (social and line and two, {"ord", "app"}, "2*sqrt(2)-1", "Thm 4.1"),
            (social and line, {"dist", "ord", "app"}, "2", "Thm 5.6"),
            (social and self.alpha == "2", {"dist", "app"}, "2", "Thm 3.5"),
            (social and self.alpha == ROOT_TWO, {"dist", "app"}, ROOT_TWO, "Thm 3.2"),
            (line, {"ord"}, "3", "cited"),
            (social, {"dist", "ord"}, "3", "cited"),
        ]
        for applies, needs, bound, source in bounds:
            if applies and self.kinds >= needs:
                return bound, source
        return None


CELLS = [
    Cell(metric, info, facilities, objective, against)
    for (objective, against), metric, info, facilities in product(
        GAMES, ["line", "general"], INFOS, [2, 3, 4, 5]
    )
    if metric == "line" or "order" not in info
]
