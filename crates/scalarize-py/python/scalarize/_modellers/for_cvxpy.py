"""cvxpy. The weights and limits are parameters, so a problem is compiled once."""

from __future__ import annotations

import copy
import hashlib
import warnings
from collections.abc import Mapping
from typing import Any

import cvxpy as cp
import numpy as np

from .._errors import InputError
from .common import ValueOf, Wanted, distinct, loosest, step_of
from .inside import RESOLUTION, Found, Inside, Question, Verdict

#: For each solver: the options under which it is as exact as it can be, and the share of a sum that
#: its "optimal" may then be off by.
_SOLVERS: dict[str, tuple[dict[str, Any], float]] = {
    "CLARABEL": ({}, 1e-6),
    "ECOS": ({}, 1e-6),
    "HIGHS": ({"mip_rel_gap": 0.0}, 1e-6),
    "GUROBI": ({"MIPGap": 0.0}, 1e-5),
    "SCIP": ({}, 1e-5),
    "OSQP": ({"eps_abs": 1e-8, "eps_rel": 1e-8, "max_iter": 100_000}, 1e-5),
    "SCS": ({"eps_abs": 1e-8, "eps_rel": 1e-8}, 1e-5),
}
_OTHER_SOLVER: tuple[dict[str, Any], float] = {}, 1e-3
#: Only "optimal" is a bound. After any other status, a solution counts if it proves feasible.
_VERDICTS: dict[str, Verdict] = {cp.INFEASIBLE: "infeasible", cp.UNBOUNDED: "unbounded"}


def _constraints(source: Any) -> list[Any]:
    found = source.constraints if isinstance(source, cp.Problem) else source
    if not isinstance(found, list | tuple) or not all(
        isinstance(one, cp.Constraint) for one in found
    ):
        raise InputError("expected cvxpy's problem, or a list of its constraints")
    return list(found)


def _entries(parts: list[Any]) -> list[tuple[Any, list[str]]]:
    """Each variable, with the names of its entries."""
    variables = list({own.id: own for part in parts for own in part.variables()}.values())
    return [
        (own, [f"{name}[{','.join(map(str, at))}]" if at else name for at in np.ndindex(own.shape)])
        for own, name in zip(variables, distinct(own.name() for own in variables), strict=True)
    ]


def _assign(entries: list[tuple[Any, list[str]]], value_of: ValueOf) -> None:
    for own, names in entries:
        # Setting `value` would refuse what misses an attribute by the solver's tolerance.
        own.save_value(np.array([value_of(name) or 0.0 for name in names]).reshape(own.shape))


def names(source: Any) -> list[str]:
    return [name for _, own in _entries(_parts(source)) for name in own]


def write_back(source: Any, value_of: ValueOf, *objectives: Any) -> None:
    _assign(_entries(_parts(source, *objectives)), value_of)


def _parts(source: Any, *objectives: Any) -> list[Any]:
    own = [source.objective] if isinstance(source, cp.Problem) else []
    return [*_constraints(source), *objectives, *own]


def _is_whole(variable: Any) -> bool:
    return variable.attributes["boolean"] is True or variable.attributes["integer"] is True


def _step(objective: Any) -> float:
    if not objective.is_affine() or not all(map(_is_whole, objective.variables())):
        return 0
    for own in objective.variables():
        own.save_value(np.zeros(own.shape))
    slopes = (
        slope.toarray() if hasattr(slope, "toarray") else slope for slope in objective.grad.values()
    )
    return step_of([float(value) for slope in slopes for value in np.ravel(slope)])


class inside(Inside):
    takes_hints = False

    def __init__(self, source: Any, wanted: Wanted) -> None:
        given, own = list(wanted.objectives.values()), getattr(source, "objective", None)
        stated = [own if own is not None and one is own.args[0] else one for one in given]
        senses = wanted.senses(at for at, one in enumerate(stated) if isinstance(one, cp.Maximize))
        expressions = [
            one.args[0] if isinstance(one, cp.Minimize | cp.Maximize) else one for one in given
        ]
        for name, one, is_maximised in zip(wanted.objectives, expressions, senses, strict=True):
            if not isinstance(one, cp.Expression) or not one.is_scalar():
                raise InputError(f"the objective {name!r} must be one scalar expression of cvxpy")
            if not (one.is_concave() if is_maximised else one.is_convex()):
                kind = "maximised, but not concave" if is_maximised else "minimised, but not convex"
                raise InputError(f"the objective {name!r} is {kind} by cvxpy's rules")
        if wrong := [one for one in _constraints(source) if not one.is_dcp()]:
            raise InputError(f"the constraint {wrong[0]} is not convex by cvxpy's rules")
        self._constraints, self._objectives = copy.deepcopy((_constraints(source), expressions))
        self._entries = _entries([*self._constraints, *self._objectives])
        if any(own.is_complex() for own, _ in self._entries):
            raise InputError("complex variables are not supported; use their two parts")
        super().__init__(senses, list(map(_step, self._objectives)))
        whole = cp.Problem(
            cp.Minimize(sum(s * one for s, one in zip(self.signs, self._objectives, strict=True))),
            self._constraints,
        )
        self.takes_mixes = not whole.is_mixed_integer()
        self.is_non_negative = all(one.is_nonneg() for one in self._objectives)
        self._solver = str(
            wanted.solver
            or ("CLARABEL" if self.takes_mixes else "HIGHS" if whole.is_lp() else "SCIP")
        ).upper()
        if self._solver not in cp.installed_solvers():
            raise InputError(
                f"cvxpy has no solver {self._solver}, only {cp.installed_solvers()}; see `solver`"
            )
        exact, tolerance = _SOLVERS.get(self._solver, _OTHER_SOLVER)
        self._options, self.tolerance = (
            {**exact, **wanted.options},
            max(tolerance, 2 * loosest(wanted.options)),
        )
        self.takes_limits = self._solver not in ("OSQP", "HIGHS") or all(
            one.is_pwl() for one in self._objectives
        )
        self._problems: dict[tuple[int, ...], tuple[Any, Any, Any]] = {}

    def text(self) -> str:
        parts = [*self._constraints, *self._objectives]
        leaves = [leaf.value for part in parts for leaf in (*part.constants(), *part.parameters())]
        arrays = (leaf.toarray() if hasattr(leaf, "toarray") else leaf for leaf in leaves)
        hashes = [hashlib.sha256(np.asarray(one, float).tobytes()).hexdigest() for one in arrays]
        return repr((list(map(str, parts)), hashes, [own.attributes for own, _ in self._entries]))

    def _problem(self, limited: tuple[int, ...]) -> tuple[Any, Any, Any]:
        """One for each set of objectives with a limit, since a parameter cannot be infinite."""
        if limited not in self._problems:
            # cvxpy 1.9 cannot compile `cvar` while its variables have values.
            for own, _ in self._entries:
                own.save_value(None)
            signed = [sign * one for sign, one in zip(self.signs, self._objectives, strict=True)]
            weights, limits = (
                [cp.Parameter(nonneg=True) for _ in signed],
                [cp.Parameter() for _ in limited],
            )
            total = sum(weight * one for weight, one in zip(weights, signed, strict=True))
            within = [signed[at] <= limit for at, limit in zip(limited, limits, strict=True)]
            self._problems[limited] = (
                cp.Problem(cp.Minimize(total), self._constraints + within),
                weights,
                limits,
            )
        return self._problems[limited]

    def solve(self, question: Question) -> Found | Verdict:
        problem, weights, limits = self._problem(tuple(at for at, _, _ in question.limits))
        values = [*map(abs, question.weights), *(most for _, _, most in question.limits)]
        for parameter, value in zip([*weights, *limits], values, strict=True):
            parameter.value = value
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                problem.solve(self._solver, **copy.deepcopy(self._options))
        except cp.SolverError as error:
            if "failed" not in str(error):
                raise
            return "unknown"
        if problem.status in _VERDICTS or any(own.value is None for own, _ in self._entries):
            return _VERDICTS.get(problem.status, "unknown")
        solved = [
            (np.round(own.value) if _is_whole(own) else own.value, names)
            for own, names in self._entries
        ]
        found = self.mixed(
            {
                n: v
                for value, names in solved
                for n, v in zip(names, np.ravel(value).tolist(), strict=True)
            }
        )
        if problem.status == cp.OPTIMAL:
            found.bound = float(np.dot(question.weights, found.point))
        elif any(np.max(one.violation()) > RESOLUTION / 10 for one in problem.constraints):
            return "unknown"
        return found if np.isfinite(found.point).all() else "unknown"

    def mixed(self, values: Mapping[str, float]) -> Found:
        _assign(self._entries, values.get)
        return Found([np.asarray(one.value).item() for one in self._objectives], values)
