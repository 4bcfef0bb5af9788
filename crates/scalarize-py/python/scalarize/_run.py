"""One call: its keywords on their way in, and its notes and front on their way out."""

from __future__ import annotations

import os
import sys
import time
import traceback
import warnings
from collections.abc import Callable, Mapping
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from . import _engine
from ._errors import InputError, Note
from ._frames import Table, frame_table, is_frame
from ._front import Front
from ._labels import Naming
from ._lazy import np
from ._options import Objectives, Options, Progress
from ._status import StatusLine
from ._tables import table_of

if TYPE_CHECKING:
    from ._labels import Positions

    #: Makes a solution in the user's terms of the positions of its parts.
    Restore = Callable[[dict[str, Positions]], Any]


def files_of(data: object) -> list[str] | None:
    """The paths, if `data` is one or a list of them."""
    given: Any = data if isinstance(data, list | tuple) else [data]
    if not given or not all(isinstance(path, str | os.PathLike) for path in given):
        return None
    return [os.fspath(path) for path in given]


class Run:
    """The time limit counts from when it is made. On exit it passes on the notes."""

    def __init__(self, options: Mapping[str, Any], **own: Any) -> None:
        """`own` are the keywords that only some problems have."""
        self._began, self.naming = time.monotonic(), Naming()
        known = {*Options.__annotations__, "no_header", *["undirected"] * ("directed" in own)}
        for name, value in options.items():
            if name not in known and value is not None and value is not False:
                raise TypeError(f"unexpected keyword argument {name!r}")
        self.keywords = {**{name: options[name] for name in options if name in known}, **own}
        self._progress = self.keywords.pop("progress", None)
        is_wanted = self._progress is None or (self._progress and not callable(self._progress))
        self._line = StatusLine.on_terminal() if is_wanted else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._line:
            self._line.clear()
        self._pass_on_notes()

    @cached_property
    def engine(self) -> _engine.Run:
        """The keywords are final from its first use."""
        if (places := self.keywords.get("coordinates")) is not None:
            self.keywords["coordinates"] = self._coordinates(places)
        show = self._progress if callable(self._progress) else self._line
        watch = (lambda *state: show(Progress(*state))) if show else None
        return _engine.Run(self.keywords, watch, time.monotonic() - self._began)

    def _coordinates(self, places: Any) -> _engine.Data:
        if paths := files_of(places):
            return _engine.Data.files(paths)
        try:
            return self.data(
                frame_table(places) if is_frame(places) else table_of(places, ["x", "y"])
            )
        except InputError as error:
            raise InputError(f"`coordinates` needs an x and a y for each node; {error}") from None

    def files(self, paths: list[str], objectives: Objectives) -> _engine.Data:
        self.name_as_in_files(objectives)
        return _engine.Data.files(paths)

    def name_as_in_files(self, objectives: Objectives) -> None:
        """As for the command, a text is a list with commas."""
        for name, value in ("objectives", objectives), ("maximize", self.keywords.get("maximize")):
            self.keywords[name] = value.split(",") if isinstance(value, str) else value

    def data(self, table: Table) -> _engine.Data:
        table.naming = self.naming
        return _engine.Data.table(table)

    def costs(self, table: Table) -> _engine.Data:
        """Data whose columns are the run's objectives."""
        self.keywords["objectives"] = table.objectives
        return self.data(table)

    def front(self, document: _engine.Document, restore: Restore | None = None) -> Front:
        """Without `restore`, solutions are as a stored result has them."""
        front = Front(document, partial(_restored, document, restore) if restore else None)
        front.error = self.engine.take_error()
        if front.error is not None and (isinstance(front.error, SystemExit) or not len(front)):
            raise front.error
        if front.error is not None:
            self._pass_on_notes()
            story = "".join(traceback.format_exception(front.error))
            warn(f"this front is what was found before a failure:\n{story}")
        return front

    def _pass_on_notes(self) -> None:
        for text in self.engine.take_notes() if "engine" in vars(self) else ():
            warn(text)


def as_positions(packed: bytes) -> Positions:
    return np.frombuffer(packed, np.uint32)


def _restored(document: _engine.Document, restore: Restore) -> list[Any]:
    parts = {
        name: np.split(as_positions(packed), as_positions(ends)[:-1])
        for name, (packed, ends) in document.positions()
    }
    solutions = zip(*parts.values(), strict=True)
    return [restore(dict(zip(parts, one, strict=True))) for one in solutions]


def warn(message: str) -> None:
    """Points at the user's own line, however deep in the package this is."""
    frame, level = sys._getframe(), 1
    while frame.f_back and Path(__file__).parent in Path(frame.f_code.co_filename).parents:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, Note, stacklevel=level)
