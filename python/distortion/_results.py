"""What the commands give back."""

import csv
import html
import io
import json
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._engine import ask
from ._errors import Error, InputError
from ._number import Number
from ._rules import Json

WHOLE_COLUMNS = {
    "result",
    "facilities",
    "agents",
    "min_capacity",
    "spare_seats",
    "augmentation",
}


def _cell(column: str, text: str) -> str | int | float | None:
    if not text:
        return None
    if column.endswith("_float"):
        return float(text)
    return int(text) if column in WHOLE_COLUMNS and text.isdigit() else text


class Result:
    """What every result can do. It prints as on the command line, and it pickles."""

    def __init__(self, reply: Json) -> None:
        self._reply = reply

    def __str__(self) -> str:
        return str(self._reply["text"])

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {'; '.join(filter(None, str(self).splitlines()[:2]))}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self._reply == other._reply

    def __hash__(self) -> int:
        return hash(str(self))

    @property
    def json(self) -> Json:
        """What `--json` prints."""
        return dict(self._reply["json"])

    @property
    def stopped(self) -> bool:
        """Whether the time limit ended the work early."""
        return bool(self._fields().get("stopped", "finished") != "finished")

    @property
    def certificate(self) -> Json | None:
        """The certificate that the checker has accepted. Without one, the text says why."""
        certificate: Json | None = (self._reply["more"] or {}).get("certificate")
        return certificate

    def _fields(self) -> Json:
        return self.json

    def _rendered(self, format: str) -> Json:
        """What `report` is to read."""
        return self._certificate() if format == "lean" else self.json

    def render(self, format: str) -> str:
        """The text of a report: `html`, `svg`, `tex`, `csv` or `lean`. All is checked afresh."""
        file = {
            "name": type(self).__name__.lower(),
            "text": json.dumps(self._rendered(format)),
        }
        return str(
            ask({"command": "report", "files": [file], "format": format})["text"]
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a report, in the format of the extension; `.json` is what `--json` prints."""
        format = Path(path).suffix.removeprefix(".").lower()
        _write(
            path,
            json.dumps(self.json, indent=2) + "\n"
            if format == "json"
            else self.render(format),
        )

    def save_certificate(self, path: str | os.PathLike[str]) -> None:
        """Writes the certificate, for `distortion verify` or the second checker."""
        _write(path, json.dumps(self._certificate()) + "\n")

    def _certificate(self) -> Json:
        if self.certificate is None:
            raise InputError(f"this result has no certificate:\n{self}")
        return self.certificate

    def rows(self) -> list[dict[str, Any]]:
        """The rows of the CSV report, for `pandas.DataFrame`. Exact numbers are strings."""
        rows = csv.DictReader(io.StringIO(self.render("csv")))
        return [{key: _cell(key, text) for key, text in row.items()} for row in rows]

    def _repr_html_(self) -> str:
        try:
            return self.render("fragment")
        except InputError:
            return self._as_text()

    def _as_text(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"


def _write(path: str | os.PathLike[str], text: str) -> None:
    ask({"command": "write", "path": os.fspath(path), "text": text})


class Finding(Result):
    """The worst case of one profile."""

    @property
    def ratio(self) -> Number:
        """Always a lower bound; after a stop, only that."""
        return Number(self._fields()["ratio"])

    @property
    def ratio_in_n(self) -> str | None:
        """Where the counts depend on n, the function of which `ratio` is the limit."""
        return self._fields().get("ratio_in_n")

    @property
    def alpha(self) -> Number | None:
        alpha = self._fields()["alpha"]
        return None if alpha is None else Number(alpha)

    @property
    def certified(self) -> bool:
        """Whether the checker has accepted the ratio as a lower bound."""
        return bool(self._fields()["certified"])

    @property
    def witness(self) -> Json:
        """The profile and its placements, as in a certificate."""
        return dict(self._fields()["witness"])

    @property
    def candidates(self) -> dict[str, Number]:
        """After an attack on an election, each winner's ratio, best first."""
        each = [
            (Number(x["ratio"]), x["name"])
            for x in self._fields().get("candidates", [])
        ]
        return {name: ratio for ratio, name in sorted(each, key=lambda pair: pair[0])}

    @property
    def lottery(self) -> list[dict[str, Number]] | None:
        """For each group of the witness, an agent's chance of each facility."""
        names = [x["name"] for x in self.witness["facilities"]]
        rows = self._fields().get("lottery")
        return rows and [dict(zip(names, map(Number, row))) for row in rows] or None


class Evaluation(Finding):
    """The costs of one instance."""

    @property
    def cost(self) -> Number | str:
        """One that depends on n stays text."""
        return _number(self.json["cost"])

    @property
    def best_cost(self) -> Number | str:
        return _number(self.json["best_cost"])

    @property
    def adversary_does_better(self) -> bool | None:
        """Whether another placement is worse for the same outcome; None if unknown."""
        verdict: bool | None = self.json["adversary_does_better"]
        return verdict


class FormulaCheck(Result):
    """An instance at every alpha of a range. It is true only if it holds at all of them."""

    def __bool__(self) -> bool:
        return bool(self.json["holds"])

    @property
    def fails_at(self) -> Number | str | None:
        """An alpha at which the instance is not valid, or has another ratio than `expect`."""
        alpha = self.json["fails_at"]
        return None if alpha is None else _number(alpha)

    def _rendered(self, format: str) -> Json:
        return self._certificate()


class Search(Finding):
    """The worst profile of a family. With a list of alphas, index or iterate over it."""

    def __len__(self) -> int:
        return len(self.json["results"])

    def __getitem__(self, index: int) -> "Search":
        more = {key: [each[index]] for key, each in self._reply["more"].items()}
        own = self.json | {"results": [self.json["results"][index]]}
        return Search(
            self._reply | {"json": own, "text": more["texts"][0], "more": more}
        )

    def __iter__(self) -> Iterator["Search"]:
        return (self[index] for index in range(len(self)))

    def _only(self, each: list[Any]) -> Any:
        if len(each) != 1:
            raise Error(
                f"this search has {len(each)} results, one for each alpha; pick one, as in found[0]"
            )
        return each[0]

    def _fields(self) -> Json:
        return dict(self._only(self.json["results"]))

    @property
    def certificate(self) -> Json | None:
        certificate: Json | None = self._only(self._reply["more"]["certificates"])
        return certificate

    @property
    def exhaustive(self) -> bool:
        """Whether the ratio is the maximum over the family. Unless it is `tight`, that rests on the search alone."""
        return bool(self._fields()["coverage"] == "exhaustive")

    @property
    def profiles(self) -> int:
        """How many were examined. A search for every n counts none."""
        return int(self._fields().get("profiles", 0))

    @property
    def tight(self) -> bool:
        """Whether the checker has accepted the ratio from both sides, for every n."""
        return bool(self._fields().get("tight"))

    @property
    def at_most(self) -> Number | None:
        """The upper bound for every n that the checker has accepted, if there is one."""
        upper = self._fields().get("at_most")
        return self.ratio if self.tight else upper and Number(upper)

    @property
    def proof(self) -> Json | None:
        """The certificate of that upper bound."""
        proof: Json | None = self._only(self._reply["more"].get("proofs", [None]))
        return proof

    def save_proof(self, path: str | os.PathLike[str]) -> None:
        if self.proof is None:
            raise InputError(f"this result has no upper bound for every n:\n{self}")
        _write(path, json.dumps(self.proof) + "\n")


class Proof(Result):
    """A proof of an upper bound, a counterexample, or neither. It is true only if proved."""

    def __bool__(self) -> bool:
        return self.proved

    @property
    def proved(self) -> bool:
        return bool(self.json["proved"])

    @property
    def bound(self) -> Number | str:
        """The bound that was tried, or the least that was found. A formula stays text."""
        return _number(self.json["bound"])

    @property
    def theorem(self) -> str | None:
        """What the checker has accepted, in one sentence."""
        return self.json.get("theorem")

    @property
    def counterexample(self) -> Finding | None:
        if "counterexample" not in self.json:
            return None
        own = {"format": self.json["format"]} | self.json["counterexample"]
        return Finding(self._reply | {"json": own})

    def save_rule(self, path: str | os.PathLike[str]) -> None:
        """Writes the rule of the proof, for `against="table:FILE"`."""
        if self._reply["more"]["rule"] is None:
            raise InputError(f"no rule was synthesised:\n{self}")
        _write(path, self._reply["more"]["rule"])

    def _rendered(self, format: str) -> Json:
        return self._certificate()


@dataclass(frozen=True)
class Piece:
    """The ratio, as a formula in `alpha`, on an open interval."""

    start: Number | str
    end: Number | str
    ratio: str


def _number(text: str) -> Number | str:
    return text if re.search(r"alpha|\bn\b", text) else Number(text)


class Curve(Result):
    """The ratio as a function of alpha. An alpha of degree over 2, and the ratio there, stay text."""

    @property
    def pieces(self) -> list[Piece]:
        each = self.json["pieces"]
        return [Piece(_number(x["from"]), _number(x["to"]), x["ratio"]) for x in each]

    @property
    def best_alpha(self) -> Number | str:
        return _number(self.json["best"]["alpha"])

    @property
    def best_ratio(self) -> Number | str:
        return _number(self.json["best"]["ratio"])

    @property
    def exhaustive(self) -> bool:
        """Whether it is the maximum over the family at every alpha, by the search alone."""
        return bool(self.json["coverage"] == "exhaustive")

    @property
    def tight(self) -> bool:
        """Whether `prove` found an upper bound for every n that meets it at every alpha."""
        return bool(self.json["tight"])

    @property
    def proof(self) -> Json | None:
        """The certificate of that upper bound."""
        proof: Json | None = self._reply["more"]["proof"]
        return proof


class Reproduction(Result):
    """Published bounds beside those found."""

    @property
    def holds(self) -> bool:
        """Whether every claim was examined, and none fails."""
        return bool(self._reply["status"] == "Done")

    @property
    def claims(self) -> list[Json]:
        """Each with `id`, `published`, `found` and `holds`."""
        return list(self.json["claims"])

    def _repr_html_(self) -> str:
        return self._as_text()


@dataclass(frozen=True)
class Verdict:
    """The checker's word on a certificate. It is true only if that is valid."""

    valid: bool
    theorem: str | None
    reason: str | None

    def __bool__(self) -> bool:
        return self.valid
