"""PySCIPOpt."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

import pyscipopt

from .._errors import InputError
from .._linear import Model, Row, Sum, Variable
from .._solvers.scip import ENDINGS, configure
from .common import (
    NotLinear,
    Polynomial,
    ValueOf,
    Wanted,
    as_sums,
    distinct,
    polynomial,
)
from .inside import Found, OfPolynomials, Question, Verdict


def _columns(source: Any) -> list[Any]:
    """In the order in which they were made. SCIP sorts its own list by type."""
    return sorted(source.getVars(transformed=False), key=lambda own: own.getIndex())


def _variables(source: Any) -> list[Variable]:
    columns = _columns(source)
    return [
        Variable(
            name, own.getLbOriginal(), own.getUbOriginal(), own.vtype() in ("BINARY", "INTEGER")
        )
        for name, own in zip(distinct(own.name for own in columns), columns, strict=True)
    ]


def _objectives(source: Any, wanted: Wanted) -> tuple[list[Polynomial], list[int]]:
    if not isinstance(source, pyscipopt.Model):
        raise InputError(f"expected PySCIPOpt's model, not a {type(source).__name__}")
    added = source.getParams().keys() - pyscipopt.Model().getParams().keys()
    if any(name.startswith(("constraints/", "pricers/", "benders/")) for name in added):
        raise InputError("the model has plug-ins of its own; solve it in a function for `solve`")
    places = {own.ptr(): at for at, own in enumerate(_columns(source))}

    def terms(name: str, given: Any) -> Polynomial:
        given = pyscipopt.Expr() + given if isinstance(given, int | float) else given
        if not isinstance(given, pyscipopt.Expr):
            raise InputError(
                f"the objective {name!r} must be a polynomial; a variable can stand for any other"
            )
        if any(own.ptr() not in places for term in given.terms for own in term.vartuple):
            raise InputError(f"the objective {name!r} is of another model")
        return polynomial(
            ([places[own.ptr()] for own in term.vartuple], f) for term, f in given.terms.items()
        )

    found = [terms(name, given) for name, given in wanted.objectives.items()]
    own = terms("own", source.getObjective() + source.getObjoffset())
    return found, wanted.like(found, own) if source.getObjectiveSense() == "maximize" else []


def linear(source: Any, wanted: Wanted) -> Model:
    model, (objectives, maximised) = Model(), _objectives(source, wanted)
    model.variables, model.objectives, model.maximised = (
        _variables(source),
        as_sums(objectives, wanted),
        maximised,
    )
    places = {own.ptr(): at for at, own in enumerate(_columns(source))}
    for row in source.getConss(transformed=False):
        if not row.isLinear():
            raise NotLinear(f"the constraint {row.name!r} is not linear")
        if row.isChecked():
            total = Sum(
                [places[own.ptr()] for own in source.getConsVars(row)],
                list(source.getConsVals(row)),
                0.0,
            )
            model.rows.append(Row(row.name, total, source.getLhs(row), source.getRhs(row)))
    return model


def _offer(model: Any, columns: list[Any], values: list[float]) -> None:
    solution = model.createOrigSol()
    for own, value in zip(columns, values, strict=True):
        solution[own] = value
    model.addSol(solution)


def names(source: Any) -> list[str]:
    return [own.name for own in _variables(source)]


def write_back(source: Any, value_of: ValueOf, *_: Any) -> None:
    """As a solution that the model holds. `getSols` lists it, and a solve starts from it."""
    source.freeTransform()
    _offer(source, _columns(source), [value_of(own.name) or 0.0 for own in _variables(source)])


class inside(OfPolynomials):
    def __init__(self, source: Any, wanted: Wanted) -> None:
        wanted.need_solver("scip", "PySCIPOpt")
        objectives, maximised = _objectives(source, wanted)
        super().__init__(wanted.senses(maximised), objectives, _variables(source))
        self._source, self._options = source, wanted.options
        if len({own.name for own in _columns(source)}) < len(self._variables):
            raise InputError("two variables of the model have the same name")

    def text(self) -> str:
        with tempfile.TemporaryDirectory() as folder:
            self._source.writeProblem(str(file := Path(folder, "model.cip")), verbose=False)
            return file.read_text() + repr(self._objectives)

    def solve(self, question: Question) -> Found | Verdict:
        model = pyscipopt.Model(sourceModel=self._source, origcopy=True)
        copies = {own.name: own for own in model.getVars()}
        columns = [copies[v.name] for v in self._variables]
        objectives = self._expressions(columns, pyscipopt.quicksum)
        total = pyscipopt.quicksum(
            w * one for w, one in zip(question.weights, objectives, strict=True) if w
        )
        for at, sign, most in question.limits:
            model.addCons(sign * objectives[at] <= most)
        if total.degree() > 1:
            # Its objective must be linear.
            above = model.addVar(lb=None)
            model.addCons(total <= above)
            total = above
        model.addObjoffset(-model.getObjoffset())
        model.setObjective(total, "minimize")
        model.setObjlimit(model.infinity())
        model.setParam("limits/gap", question.gap)
        configure(model, self._options, question.seconds)
        model.optimizeNogil()
        ending = ENDINGS.get(status := model.getStatus())
        if status in ("infeasible", "unbounded"):
            return "infeasible" if ending == "infeasible" else "unbounded"
        if not model.getNSols() or ending not in ("solved", "stopped"):
            return "unknown"
        return self._found(map(model.getVal, columns), model.getDualbound())
