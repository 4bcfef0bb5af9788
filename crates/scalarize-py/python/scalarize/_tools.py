"""The commands that solve nothing of yours."""

from __future__ import annotations

import json
from typing import Any, Unpack

from . import _engine
from ._frames import frame_table, is_frame
from ._front import Front, Verification
from ._options import FilePath, Objectives, Options
from ._run import Run, files_of
from ._tables import table_of


def demo(**options: Unpack[Options]) -> Front:
    """Routes in a built-in sample."""
    with Run(options) as run:
        town = _engine.Graph(run.engine, None)
        return run.front(_engine.path(run.engine, town, "station", "harbour"))


def verify(result: Front | FilePath) -> Verification:
    """Recomputes the factor or gap of a result from its certificate, in exact arithmetic."""
    return (result if isinstance(result, Front) else Front.load(result)).verify()


def check(result: Any, against: Any, **options: Any) -> dict[str, Any]:
    """Measures a result or some points against reference points.

    Each is a front, a file, a DataFrame or an array. Returns the command's JSON, whose `holds`
    says whether every claim does.
    """
    objectives, origin = options.pop("objectives", None), options.pop("reference_point", None)
    with Run(options) as run:
        run.name_as_in_files(objectives)
        names = run.keywords["objectives"]
        if isinstance(result, Front):
            subject: _engine.Document | _engine.Data = result._document
            names = result.objectives if names is None else names
        else:
            subject = _points(result, names, run)
        reference = _points(against, names, run)
        report: dict[str, Any] = json.loads(_engine.check(run.engine, subject, reference, origin))
        return report


def _points(data: Any, names: Objectives, run: Run) -> _engine.Data:
    if paths := files_of(data):
        return _engine.Data.files(paths)
    if isinstance(data, Front):
        data, names = data.points, data.objectives
    return run.data(frame_table(data) if is_frame(data) else table_of(data, names))


def tight(theorem: str, dimension: int, **options: Any) -> str:
    """A table on which weighted sums are as weak as a theorem says. `as_` is the option `--as`."""
    epsilon, bits = options.pop("epsilon", None), options.pop("bits", None)
    shape = options.pop("as_", None) or options.pop("as", None) or "points"
    with Run(options) as run:
        margin = None if epsilon is None else str(epsilon)
        return _engine.tight(run.engine, theorem, dimension, margin, bits, shape)
