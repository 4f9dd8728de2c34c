"""Progress, as one line that a terminal or a notebook rewrites."""

import shutil
import sys
import time
import warnings
from typing import Any

from ._errors import Note

# Quicker calls show nothing.
DELAY_SECONDS = 0.3


def _notebook() -> Any:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return sys.modules.get("IPython.display") if hasattr(shell, "kernel") else None


class Progress:
    def __init__(self, is_wanted: bool) -> None:
        self.started = time.monotonic()
        self.notebook = _notebook() if is_wanted else None
        self.is_on_terminal = (
            is_wanted and sys.stderr is not None and sys.stderr.isatty()
        )
        self.cell: Any = None
        self.width = 0

    def __call__(self, line: str, share: float | None, notes: list[str]) -> None:
        for note in notes:
            self.show("")
            warnings.warn(note.removeprefix("note: "), Note, stacklevel=4)
        seconds = time.monotonic() - self.started
        if seconds > DELAY_SECONDS:
            percent = "" if share is None else f"{share:.0%} "
            self.show(f"{seconds:.0f}s {percent}{line}")

    def show(self, line: str) -> None:
        if not line and not self.width:
            return
        if self.notebook and self.cell:
            self.cell.update({"text/plain": line}, raw=True)
        elif self.notebook:
            self.cell = self.notebook.display(
                {"text/plain": line}, raw=True, display_id=True
            )
        elif self.is_on_terminal:
            line = line[: shutil.get_terminal_size().columns - 1]
            sys.stderr.write(f"\r{line:{self.width}}" + "\r" * (not line))
            sys.stderr.flush()
        self.width = len(line)
