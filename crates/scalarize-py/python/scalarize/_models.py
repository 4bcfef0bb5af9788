"""Models of modelling tools, and files of linear models."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any, Unpack

from . import _engine, _fingerprint, _linear
from ._errors import InputError
from ._front import Front
from ._modellers import tool_of
from ._modellers.common import NotLinear, Wanted, refuse_cutoffs
from ._modellers.inside import RESOLUTION, Inside, Travelling
from ._options import Options, checked, listed
from ._own_solver import check_executor, solve_in
from ._run import Run, files_of, warn
from ._solvers import PACKAGES, Loader, has_highs

#: The solvers for a model that is taken apart. The last is built in.
_LINEAR = [None, *PACKAGES, "microlp"]


def optimize(
    model: Any,
    objectives: Mapping[str, Any] | Sequence[str] | None = None,
    *,
    solver: Any = None,
    solver_options: Mapping[str, Any] | None = None,
    mip_gap: float | None = None,
    executor: Executor | None = None,
    **options: Unpack[Options],
) -> Front:
    """Solutions of a model with a dict of objectives, from name to expression.

    The model is one of Pyomo, PuLP, linopy, highspy, gurobipy, PySCIPOpt, CP-SAT or cvxpy, and is
    left as it is. `solver` is "highs", "gurobi", "scip", or one that the tool itself takes.

    Objectives are minimised, unless `maximize` names them or they are the model's own and say
    otherwise. A solution has `variables`: those that are not 0, by name. `Front.write_back` puts
    one into the model.
    """
    wanted = Wanted(objectives, [], solver, solver_options or {})
    return _solve(model, wanted, mip_gap, executor, Run(options), is_linear=False)


def milp(
    model: Any,
    objectives: Mapping[str, Any] | Sequence[str] | None = None,
    *,
    solver: str | None = None,
    solver_options: Mapping[str, Any] | None = None,
    mip_gap: float | None = None,
    executor: Executor | None = None,
    **options: Unpack[Options],
) -> Front:
    """Like `optimize`, for linear models alone. Both also take files."""
    wanted = Wanted(objectives, [], solver, solver_options or {})
    return _solve(model, wanted, mip_gap, executor, Run(options), is_linear=True)


def _solve(
    model: Any,
    wanted: Wanted,
    mip_gap: float | None,
    executor: Executor | None,
    run: Run,
    is_linear: bool,
) -> Front:
    check_executor(executor)
    if not isinstance(wanted.options, Mapping):
        raise InputError(f"`solver_options` must be a dict, not {wanted.options!r}")
    refuse_cutoffs(wanted.options)
    objectives, paths = wanted.objectives, files_of(model)
    name = wanted.solver.lower() if isinstance(wanted.solver, str) else wanted.solver
    takes_apart = name is None or (isinstance(name, str) and name in _LINEAR)
    if not takes_apart and (paths or is_linear):
        raise InputError(f"`solver` must be one of {_LINEAR[1:]}, not {wanted.solver!r}")
    wanted.solver = name if takes_apart else wanted.solver

    def loader() -> Loader | None:
        if executor and not run.keywords.get("threads"):
            run.keywords["threads"] = run.keywords.get("in_flight")
        if name is None and not wanted.options and not has_highs():
            warn("highspy is missing or clashes with ortools, so the slow built-in solver is used")
            return None
        return (
            None if name == "microlp" else Loader(name or "highs", wanted.options, executor).check()
        )

    with run:
        if paths:
            chosen = list(objectives) if isinstance(objectives, Mapping) else objectives
            data, load = run.files(paths, chosen), loader()
            return run.front(_engine.milp(run.engine, data, load, mip_gap, None))
        if not isinstance(objectives, Mapping) or len(objectives) < 2:
            raise InputError("a model needs a dict of two or more `objectives`: name to expression")
        for key, expression in objectives.items():
            if expression is None or isinstance(expression, str):
                raise InputError(f"the objective {key!r} is {expression!r}, not an expression")
        tool, names = tool_of(model), checked(objectives)
        wanted.objectives = dict(zip(names, objectives.values(), strict=True))
        wanted.maximize = _maximised(run.keywords.pop("maximize", None), names)
        try:
            if not hasattr(tool, "linear"):
                raise NotLinear("`milp` cannot take this tool's models apart; use `optimize`")
            linear = _read(tool.linear, model, wanted) if takes_apart else None
        except NotLinear as cause:
            if is_linear:
                raise InputError(f"{cause}; `optimize` takes such a model") from None
            linear = None
        if linear is not None:
            front = _taken_apart(linear, wanted, loader(), mip_gap, run)
        elif not hasattr(tool, "inside"):
            raise InputError(f"for this tool, `solver` must be one of {_LINEAR[1:]}")
        elif mip_gap is not None:
            raise InputError(
                "`mip_gap` is for linear models; give the solver's own in `solver_options`"
            )
        else:
            front = _inside(_read(tool.inside, model, wanted), names, executor, run)
    used = None if linear is None else {variable.name for variable in linear.variables}
    front._origin = model, list(objectives.values()), used
    return front


def _read(reader: Callable[[Any, Wanted], Any], model: Any, wanted: Wanted) -> Any:
    try:
        return reader(model, wanted)
    except InputError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise InputError(f"cannot use the model, its objectives or its solver: {error}") from error


def _taken_apart(
    linear: _linear.Model, wanted: Wanted, load: Loader | None, mip_gap: float | None, run: Run
) -> Front:
    if changed := _linear.undo_rounding(linear):
        old, new = next(iter(changed.items()))
        warn(f"numbers within rounding of a short decimal count as that: {old!r} as {new!r}")
    built = _linear.for_engine(linear, list(wanted.objectives), wanted.senses(linear.maximised))
    identity = _fingerprint.identity(linear) if run.keywords.get("journal") else None
    document, fixed = _engine.milp(run.engine, built, load, mip_gap, identity), linear.fixed
    front = run.front(document)

    def solutions() -> list[Any]:
        stored = json.loads(document.solutions_as_json())
        return [{"variables": one["variables"] | fixed} for one in stored]

    front._solutions = solutions
    return front


def _inside(inside: Inside, names: list[str], executor: Executor | None, run: Run) -> Front:
    run.keywords["maximize"] = [
        name for name, sign in zip(names, inside.signs, strict=True) if sign < 0
    ]
    if not inside.proves:
        warn('this solver proves nothing, so no factor is claimed; try "highs", "gurobi" or "scip"')
    declared: dict[str, Any] = {
        "non_negative": inside.is_non_negative,
        "takes_limits": inside.takes_limits,
        "takes_hints": inside.takes_hints,
    }
    if inside.takes_limits:
        declared |= {"steps": inside.steps, "resolution": 0 if all(inside.steps) else RESOLUTION}
    if run.keywords.get("journal"):
        declared["identity"] = hashlib.sha256(inside.text().encode()).hexdigest()
    is_shared = executor is not None or (run.keywords.get("threads") or 1) > 1
    function = Travelling(inside) if is_shared else inside
    return solve_in(
        run, function, names, declared, inside.mix if inside.takes_mixes else None, executor
    )


def _maximised(maximize: Any, names: list[str]) -> list[str]:
    if isinstance(maximize, Mapping):
        raise InputError("`maximize` takes a list, not a dict")
    if not isinstance(maximize, Iterable):
        return names if maximize else []
    wanted = [str(name) for name in listed(maximize)]
    if unknown := [name for name in wanted if name not in names]:
        raise InputError(f"`maximize`: {unknown[0]!r} is none of {names}")
    return wanted
