"""The line that shows a long run's progress on a terminal."""

from __future__ import annotations

import os
import sys
import time

from ._engine import rounded_up
from ._options import Progress

_ERASE = "\r\x1b[K"


class StatusLine:
    def __init__(self) -> None:
        self._began = time.monotonic()
        self._due, self._is_drawn = self._began + 0.5, False

    @classmethod
    def on_terminal(cls) -> StatusLine | None:
        is_terminal = getattr(sys.stderr, "isatty", bool)() and os.environ.get("TERM") != "dumb"
        return cls() if is_terminal else None

    def __call__(self, progress: Progress) -> None:
        if (now := time.monotonic()) < self._due:
            return
        self._due, self._is_drawn = now + 0.1, True
        text = f"{now - self._began:.0f} s: {progress.calls} calls, {progress.solutions} solutions"
        for name, value in ("factor", progress.factor), ("gap", progress.gap):
            text += "" if value is None else f", {name} {rounded_up(value)}"
        print(_ERASE + text, end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._is_drawn:
            print(_ERASE, end="", file=sys.stderr, flush=True)
