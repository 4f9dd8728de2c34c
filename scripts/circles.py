"""Fails if two source files of a crate import each other, directly or through others."""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

Module = tuple[str, ...]

PROJECT = Path(__file__).resolve().parents[1]
USE = re.compile(r"^\s*(pub(?:\([a-z ]+\))? )?use ([^;]+);", re.MULTILINE)
INLINE_PATH = re.compile(r"\b(?:crate|super)(?:::\w+)+")


def paths(tree: str) -> Iterator[Module]:
    """Each path of a `use` tree."""
    if group := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        items = [
            group[1] + item.strip() for item in group[2].split(",") if item.strip()
        ]
        yield from paths(tree.replace(group[0], ",".join(items), 1))
    else:
        yield from (tuple(re.split(r" as ", p)[0].split("::")) for p in tree.split(","))


class Crate:
    def __init__(self, source: Path) -> None:
        self.files: dict[Module, Path] = {}
        for file in source.rglob("*.rs"):
            parts = file.relative_to(source).with_suffix("").parts
            self.files[parts[:-1] if parts[-1] in ("lib", "mod") else parts] = file

    def code(self, module: Module) -> str:
        text = self.files[module].read_text(encoding="utf-8")
        return re.sub(r"//.*", "", text.split("#[cfg(test)]\nmod tests")[0])

    def definer(self, start: Module, path: Module) -> Module | None:
        """The module that defines what `path` names, if it is in this crate."""
        module = start
        for name in path:
            if name == "crate":
                module = ()
            elif name == "super":
                module = module[:-1]
            elif (*module, name) in self.files:
                module = (*module, name)
            elif module == start and name == path[0]:
                return None
            else:
                trees = (use[2] for use in USE.finditer(self.code(module)))
                found = [p for tree in trees for p in paths(tree) if p[-1] == name]
                return self.definer(module, found[0]) if found else module
        return module

    def imports(self, module: Module) -> set[Path]:
        """A file that only passes a name on does not depend on it."""
        code = self.code(module)
        named = [p for use in USE.finditer(code) if not use[1] for p in paths(use[2])]
        body = USE.sub("", code)
        named += [tuple(path.split("::")) for path in INLINE_PATH.findall(body)]
        named += [
            (child, item) for child, item in re.findall(r"(?<!:)\b(\w+)::(\w+)", body)
        ]
        definers = {self.definer(module, path) for path in named}
        return {self.files[m] for m in definers if m is not None and m != module}

    def circle(self) -> list[Path]:
        graph = {file: self.imports(module) for module, file in self.files.items()}
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as error:
            return list(reversed(error.args[1]))
        return []


def main() -> int:
    sources = [Path(name).resolve() for name in sys.argv[1:]]
    sources = sources or [PROJECT / "src", *sorted(PROJECT.glob("crates/*/src"))]
    circles = [(source, Crate(source).circle()) for source in sources]
    for source, circle in circles:
        if circle:
            chain = " uses ".join(str(file.relative_to(source)) for file in circle)
            print(f"{source}: {chain}; move what they share into a file of its own")
    return int(any(circle for _, circle in circles))


if __name__ == "__main__":
    sys.exit(main())
