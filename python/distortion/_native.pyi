from collections.abc import Callable
from typing import final

VERSION: str

@final
class Exact:
    def __new__(cls, text: str) -> Exact: ...
    def text(self) -> str: ...
    def rounded(self) -> float: ...
    def compare(self, other: Exact) -> int: ...
    def combine(self, operator: str, other: Exact) -> Exact: ...

@final
class Questions:
    def next(
        self, outcomes: object, raised: str | None
    ) -> tuple[int, list[int], str | None] | None: ...

def command_line(arguments: list[str]) -> int: ...
def run(
    request: str,
    asker: object | None,
    watch: Callable[[str, float | None, list[str]], None],
    time_limit: str | None,
    threads: int,
) -> str: ...
