"""Linear and mixed-integer programs."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, Unpack

from . import _engine, _fingerprint, _linear, _modellers
from ._errors import InputError
from ._front import Front
from ._options import Options, checked, listed
from ._run import Run, files_of, warn


def milp(
    model: Any,
    objectives: Mapping[str, Any] | Sequence[str] | None = None,
    *,
    solver: Literal["microlp", "highs"] | None = None,
    mip_gap: float | None = None,
    **options: Unpack[Options],
) -> Front:
    """Solutions of a Pyomo or PuLP model with a dict of linear objectives, or of files.

    Objectives are minimised, unless `maximize` names them or they are the model's own
    and say otherwise. A solution has `variables`: those that are not 0, by name.
    `Front.write_back` puts one into the model.
    """
    with Run(options) as run:
        if paths := files_of(model):
            data = run.files(
                paths, list(objectives) if isinstance(objectives, Mapping) else objectives
            )
            return run.front(_engine.milp(run.engine, data, solver, mip_gap, None))
        if not isinstance(objectives, Mapping) or len(objectives) < 2:
            raise InputError("a model needs a dict of two or more `objectives`: name to expression")
        for name, expression in objectives.items():
            if expression is None or isinstance(expression, str):
                raise InputError(f"the objective {name!r} is {expression!r}, not an expression")
        names = checked(objectives)
        wanted = _maximised(run.keywords.pop("maximize", None), names)
        linear = _modellers.read(model, objectives, has_senses=bool(wanted))
        if changed := _linear.undo_rounding(linear):
            old, new = next(iter(changed.items()))
            warn(f"numbers within rounding of a short decimal count as that: {old!r} as {new!r}")
        maximised = [name in wanted or at in linear.maximised for at, name in enumerate(names)]
        built = _linear.for_engine(linear, names, maximised)
        identity = _fingerprint.identity(linear) if options.get("journal") else None
        document = _engine.milp(run.engine, built, solver, mip_gap, identity)
        front = run.front(document)
    variables, fixed = linear.variables, linear.fixed

    def solutions() -> list[Any]:
        stored = json.loads(document.solutions_as_json())
        return [{"variables": one["variables"] | fixed} for one in stored]

    def write_back(solution: dict[str, Any]) -> None:
        for variable in variables:
            variable.assign(solution["variables"].get(variable.name, 0.0))

    front._solutions, front._write_back = solutions, write_back
    return front


def _maximised(maximize: Any, names: list[str]) -> list[str]:
    if isinstance(maximize, Mapping):
        raise InputError("`maximize` takes a list, not a dict")
    if not isinstance(maximize, Iterable):
        return names if maximize else []
    wanted = [str(name) for name in listed(maximize)]
    if unknown := [name for name in wanted if name not in names]:
        raise InputError(f"`maximize`: {unknown[0]!r} is none of {names}")
    return wanted
