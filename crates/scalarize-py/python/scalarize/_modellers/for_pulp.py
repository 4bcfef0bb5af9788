"""PuLP 3 and 4."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Hashable
from typing import Any

import pulp

from .._errors import InputError, SolverError
from .._linear import Model, Row, Sum, Variable, undo_rounding
from .common import (
    NotLinear,
    ValueOf,
    Wanted,
    loosest,
    numbering,
    polynomial,
)
from .inside import Found, OfPolynomials, Question, Verdict, is_within

#: By `sol_status`, since `status` says "optimal" after a time-out too.
_OPTIMAL, _FEASIBLE = 1, 2
_VERDICTS: dict[int, Verdict] = {-1: "infeasible", -2: "unbounded"}

#: Each special ordered set: its type, and the weight of each variable by its place.
Sets = list[tuple[int, dict[int, float]]]


def _read(source: Any, wanted: Wanted) -> tuple[Model, Sets]:
    if not isinstance(source, pulp.LpProblem):
        raise InputError(f"expected PuLP's problem, not a {type(source).__name__}")
    # From version 4 on, a variable is a new object each time, and its problem has an id for it.
    has_ids, model = hasattr(source, "has_sos"), Model()
    if has_ids and source.has_sos():
        raise InputError("the model has special ordered sets, which need PuLP 3; make them linear")
    key: Callable[[Any], Hashable] = (lambda own: (own.id, own.name)) if has_ids else id
    known = {key(own): own for own in source.variables()} if has_ids else {}

    def add(own: Any) -> None:
        if has_ids and key(own) not in known:
            raise InputError(f"the variable {own.name!r} is of another model")
        own = known.get(key(own), own)
        model.variables.append(
            Variable(own.name, own.lowBound, own.upBound, own.cat == pulp.LpInteger)
        )

    places = numbering(key, add)

    def total(expression: Any) -> Sum:
        terms = list(expression.items())
        columns = places(own for own, _ in terms)
        return Sum(columns, [float(factor) for _, factor in terms], float(expression.constant))

    def form(expression: Any) -> object:
        return {
            key(own): factor for own, factor in expression.items() if factor
        }, expression.constant

    for name, objective in wanted.objectives.items():
        if (
            isinstance(objective, pulp.LpConstraint)
            or getattr(objective, "sense", None) is not None
        ):
            raise InputError(f"the objective {name!r} is a constraint, not an expression")
    sums = [pulp.lpSum([objective]) for objective in wanted.objectives.values()]
    model.objectives = list(map(total, sums))
    if source.sense == pulp.LpMaximize and source.objective is not None:
        same = [at for at, one in enumerate(wanted.objectives.values()) if one is source.objective]
        model.maximised = same or wanted.like(
            list(map(form, sums)), form(pulp.lpSum([source.objective]))
        )
    rows = source.constraints
    for at, row in enumerate(rows() if callable(rows) else rows.values(), 1):
        limits = 0 if row.sense >= 0 else None, 0 if row.sense <= 0 else None
        model.rows.append(Row(row.name or f"constraint {at}", total(row), *limits))
    groups = [] if has_ids else [(1, source.sos1), (2, source.sos2)]
    sets = [
        (kind, dict(zip(places(one), one.values(), strict=True)))
        for kind, all in groups
        for one in all.values()
    ]
    return model, sets


def linear(source: Any, wanted: Wanted) -> Model:
    model, sets = _read(source, wanted)
    if sets:
        raise NotLinear("the model has special ordered sets")
    return model


def names(source: Any) -> list[str]:
    return [own.name for own in source.variables()]


def write_back(source: Any, value_of: ValueOf, *objectives: Any) -> None:
    """PuLP 3's problem does not know the variables that only the `objectives` have."""
    used = [own for one in objectives for own, _ in pulp.lpSum([one]).items()]
    for own in [*source.variables(), *used]:
        if (value := value_of(own.name)) is not None:
            own.varValue = value


class inside(OfPolynomials):
    """PuLP reports no bound, so its solver has to finish each call."""

    takes_hints = False

    def __init__(self, source: Any, wanted: Wanted) -> None:
        self._model, self._sets = _read(source, wanted)
        if hasattr(source, "has_sos"):
            raise InputError('with PuLP 4, the `solver` must be "highs", "gurobi" or "scip"')
        undo_rounding(self._model)
        objectives = [
            polynomial(
                [
                    ((), one.constant),
                    *(((at,), f) for at, f in zip(one.columns, one.factors, strict=True)),
                ]
            )
            for one in self._model.objectives
        ]
        super().__init__(wanted.senses(self._model.maximised), objectives, self._model.variables)
        solver = "PULP_CBC_CMD" if wanted.solver in (None, "cbc") else wanted.solver
        try:
            solver = (
                pulp.getSolver(solver, **{"msg": False, **wanted.options})
                if isinstance(solver, str)
                else solver
            )
        except pulp.PulpSolverError as error:
            raise InputError(f"`solver`: {error}") from None
        if not isinstance(solver, pulp.LpSolver):
            raise InputError(f"`solver` must be a name or a solver of PuLP, not {solver!r}")
        self._solver, self._is_cbc = copy.deepcopy(solver), isinstance(solver, pulp.COIN_CMD)
        self.tolerance = max(self.tolerance, loosest(solver.optionsDict))
        # Other classes keep their gaps elsewhere, and CBC's `options` may say anything.
        self.proves = self._is_cbc and solver.mip and not solver.options

    def text(self) -> str:
        return repr((self._model, self._sets))

    def solve(self, question: Question) -> Found | Verdict:
        problem, variables = pulp.LpProblem("call"), self._model.variables
        new = getattr(problem, "add_variable", pulp.LpVariable)
        columns = [
            new(f"x{at}", v.lower, v.upper, "Integer" if v.is_integer else "Continuous")
            for at, v in enumerate(variables)
        ]

        def total(one: Sum) -> Any:
            terms = [(columns[at], f) for at, f in zip(one.columns, one.factors, strict=True)]
            return pulp.LpAffineExpression(terms, one.constant)

        objectives = list(map(total, self._model.objectives))
        problem += pulp.lpSum(w * one for w, one in zip(question.weights, objectives, strict=True))
        for row in self._model.rows:
            for sense, limit in (1, row.lower), (-1, row.upper):
                if limit is not None:
                    problem += pulp.LpConstraint(total(row.total), sense, rhs=limit)
        for at, sign, most in question.limits:
            problem += sign * objectives[at] <= most
        for number, (kind, weights) in enumerate(self._sets):
            (problem.sos1 if kind == 1 else problem.sos2)[number] = {
                columns[at]: w for at, w in weights.items()
            }
        # PuLP leaves the sets out of an MPS file.
        # Some solvers keep their last model, so each call gets a new one.
        problem.solve(
            copy.deepcopy(self._solver),
            **({"use_mps": False} if self._sets and self._is_cbc else {}),
        )
        if problem.sol_status not in (_OPTIMAL, _FEASIBLE):
            # CBC says "infeasible" too when its time runs out before its search.
            return "unknown" if self._solver.timeLimit else _VERDICTS.get(problem.status, "unknown")
        # A variable that the solver never saw has no value.
        spare = [next((end for end in (v.lower, v.upper) if end is not None), 0) for v in variables]
        values = self._rounded(
            other if own.varValue is None else own.varValue
            for own, other in zip(columns, spare, strict=True)
        )
        for row in self._model.rows:
            terms = zip(row.total.columns, row.total.factors, strict=True)
            parts = [row.total.constant, *(factor * values[at] for at, factor in terms)]
            if not is_within(math.fsum(parts), row.lower, row.upper, max(map(abs, parts))):
                return "unknown"
        for kind, weights in self._sets:
            used = [
                rank
                for rank, at in enumerate(sorted(weights, key=weights.__getitem__))
                if abs(values[at]) > 1e-6
            ]
            if used and used[-1] - used[0] >= kind:
                raise SolverError("the solver has ignored a special ordered set; CBC keeps them")
        found = self._found(values)
        if problem.sol_status == _OPTIMAL:
            found.bound = sum(
                w * value for w, value in zip(question.weights, found.point, strict=True)
            )
        return found
