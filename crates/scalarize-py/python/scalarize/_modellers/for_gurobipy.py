"""gurobipy."""

from __future__ import annotations

import math
import tempfile
from pathlib import Path
from typing import Any

import gurobipy as gp

from .._errors import InputError, SolverError
from .._linear import Model, Row, Variable
from .._solvers.gurobi import ENDINGS, TOLERANCES, checked
from .common import (
    NotLinear,
    Polynomial,
    ValueOf,
    Wanted,
    as_sum,
    as_sums,
    distinct,
    polynomial,
)
from .inside import Found, OfPolynomials, Question, Verdict


def _terms(given: Any, columns: list[Any], what: str) -> Polynomial:
    if hasattr(given, "item") and getattr(given, "size", 0) == 1:
        given = given.item()
    if not isinstance(given, gp.Var | gp.LinExpr | gp.QuadExpr | int | float):
        raise InputError(
            f"{what} must be one linear or quadratic expression; a variable can stand for any other"
        )

    def place(own: Any) -> int:
        if not (0 <= own.index < len(columns) and own.sameAs(columns[own.index])):
            raise InputError(f"{what} is of another model")
        return int(own.index)

    square = gp.QuadExpr() + given
    line = square.getLinExpr()
    terms: list[Any] = [((), line.getConstant())]
    terms += [([place(line.getVar(at))], line.getCoeff(at)) for at in range(line.size())]
    terms += [
        ([place(square.getVar1(at)), place(square.getVar2(at))], square.getCoeff(at))
        for at in range(square.size())
    ]
    return polynomial(terms)


def _objectives(source: Any, wanted: Wanted) -> tuple[list[Polynomial], list[int]]:
    if not isinstance(source, gp.Model):
        raise InputError(f"expected gurobipy's model, not a {type(source).__name__}")
    source.update()
    if source.Params.LazyConstraints:
        raise InputError(
            "the model's lazy constraints need its callback; call it from a function for `solve`"
        )
    columns = source.getVars()
    found = [
        _terms(one, columns, f"the objective {name!r}") for name, one in wanted.objectives.items()
    ]
    is_maximised = source.ModelSense == gp.GRB.MAXIMIZE and not source.IsMultiObj
    return found, wanted.like(
        found, _terms(source.getObjective(), columns, "")
    ) if is_maximised else []


def _variables(source: Any) -> list[Variable]:
    source.update()
    columns = source.getVars()
    names, lower, upper, kinds = (
        source.getAttr(name, columns) for name in ("VarName", "LB", "UB", "VType")
    )
    return [
        Variable(
            name,
            max(low, 0) if kind == "B" else low,
            min(high, 1) if kind == "B" else high,
            kind in "BIN",
        )
        for name, low, high, kind in zip(distinct(names), lower, upper, kinds, strict=True)
    ]


def linear(source: Any, wanted: Wanted) -> Model:
    model, (objectives, maximised) = Model(), _objectives(source, wanted)
    columns = source.getVars()
    if (
        source.NumQConstrs
        or source.NumSOS
        or source.NumGenConstrs
        or {"S", "N"} & set(source.getAttr("VType", columns))
    ):
        raise NotLinear("the model has constraints or variables that are not linear")
    model.variables, model.objectives, model.maximised = (
        _variables(source),
        as_sums(objectives, wanted),
        maximised,
    )
    for row in source.getConstrs():
        total, sense = as_sum(_terms(source.getRow(row), columns, "a row"), "a row"), row.Sense
        model.rows.append(
            Row(
                row.ConstrName,
                total,
                None if sense == "<" else row.RHS,
                None if sense == ">" else row.RHS,
            )
        )
    return model


def names(source: Any) -> list[str]:
    return [own.name for own in _variables(source)]


def write_back(source: Any, value_of: ValueOf, *_: Any) -> None:
    """Into `Start`, since only a solve can set `X`."""
    source.update()
    source.setAttr(
        "Start", source.getVars(), [value_of(own.name) or 0.0 for own in _variables(source)]
    )
    source.update()


class inside(OfPolynomials):
    def __init__(self, source: Any, wanted: Wanted) -> None:
        wanted.need_solver("gurobi", "gurobipy")
        objectives, maximised = _objectives(source, wanted)
        super().__init__(wanted.senses(maximised), objectives, _variables(source))
        self._source, self._options = source, checked(wanted.options)

    def _copy(self) -> Any:
        model = self._source.copy()
        model.Params.OutputFlag = 0
        return model

    def text(self) -> str:
        with tempfile.TemporaryDirectory() as folder, self._copy() as model:
            model.write(str(file := Path(folder, "model.rew")))
            return file.read_text() + repr(self._objectives)

    def solve(self, question: Question) -> Found | Verdict:
        with self._copy() as model:
            columns = model.getVars()
            objectives = self._expressions(columns, gp.quicksum)
            model.NumObj = 0
            model.update()
            model.setObjective(
                gp.quicksum(
                    w * one for w, one in zip(question.weights, objectives, strict=True) if w
                ),
                gp.GRB.MINIMIZE,
            )
            for at, sign, most in question.limits:
                model.addConstr(sign * objectives[at] <= most)
            if question.start is not None:
                model.setAttr(
                    "Start", columns, [question.start.get(v.name, 0) for v in self._variables]
                )
            # Without dual reductions it tells "infeasible" from "unbounded".
            fixed = {"MIPGap": question.gap, "Cutoff": math.inf, "DualReductions": 0, **TOLERANCES}
            for name, value in {**fixed, **self._options}.items():
                model.setParam(name, value)
            model.Params.TimeLimit = min(model.Params.TimeLimit, question.seconds or math.inf)
            model.optimize()
            if model.Status == gp.GRB.INTERRUPTED:
                raise KeyboardInterrupt
            ending = ENDINGS.get(model.Status)
            if ending == "infeasible" or model.Status == gp.GRB.UNBOUNDED:
                return "infeasible" if ending == "infeasible" else "unbounded"
            if model.Status == gp.GRB.LOADED:
                raise SolverError("Gurobi did not start")
            if not model.SolCount or model.ConstrVio > 1e-5:
                return "unknown"
            # A model that is not convex is solved as one with integers, and has a bound.
            bound = None
            if ending in ("solved", "stopped"):
                bound = (
                    getattr(model, "ObjBound", None) if model.IsMIP or ending == "solved" else None
                )
                bound = model.ObjVal if bound is None and ending == "solved" else bound
            return self._found(model.getAttr("X", columns), bound)
