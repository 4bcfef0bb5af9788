"""highspy."""

from __future__ import annotations

from typing import Any

import highspy

from .._errors import InputError
from .._linear import Model, Row, Sum, Variable
from .common import Polynomial, ValueOf, Wanted, as_sums, distinct, polynomial


def _names(lp: Any) -> list[str]:
    names = list(lp.col_names_)
    return distinct(names + [""] * (lp.num_col_ - len(names)))


def linear(source: Any, wanted: Wanted) -> Model:
    if not hasattr(source, "getLp"):
        raise InputError(f"expected a Highs object, not a {type(source).__name__}")
    lp, model = source.getLp(), Model()
    kinds = [kind.name for kind in lp.integrality_] or ["kContinuous"] * lp.num_col_
    for name, lower, upper, kind in zip(
        _names(lp), lp.col_lower_, lp.col_upper_, kinds, strict=True
    ):
        if kind.startswith("kSemi"):
            raise InputError(f"{name!r} is semi-continuous; make it linear first")
        model.variables.append(Variable(name, lower, upper, kind == "kInteger"))

    def terms(name: str, given: Any) -> Polynomial:
        # Only a single variable knows its model.
        if isinstance(given, highspy.highs_var) and given.highs != source:
            raise InputError(f"the objective {name!r} is of another model")
        given = (
            highspy.highs_linear_expression(given)
            if isinstance(given, highspy.highs_var)
            else given
        )
        if not isinstance(given, highspy.highs_linear_expression):
            if not hasattr(given, "__len__") or len(given) != lp.num_col_:
                raise InputError(
                    f"the objective {name!r} needs an expression, or a cost for each column"
                )
            return polynomial(((at,), cost) for at, cost in enumerate(given))
        if given.bounds is not None or max(given.idxs, default=0) >= lp.num_col_:
            raise InputError(f"the objective {name!r} is a constraint, or of another model")
        return polynomial(
            [
                ((), given.constant or 0),
                *(((at,), v) for at, v in zip(given.idxs, given.vals, strict=True)),
            ]
        )

    objectives = [terms(name, given) for name, given in wanted.objectives.items()]
    model.objectives = as_sums(objectives, wanted)
    if lp.sense_ == highspy.ObjSense.kMaximize:
        model.maximised = wanted.like(
            objectives, terms("own", lp.col_cost_) | polynomial([((), lp.offset_)])
        )
    sides = enumerate(zip(lp.row_lower_, lp.row_upper_, strict=True))
    model.rows = [Row(f"row {at}", Sum([], [], 0.0), lower, upper) for at, (lower, upper) in sides]
    matrix = lp.a_matrix_
    starts, places, values = matrix.start_, matrix.index_, matrix.value_
    is_by_columns = matrix.format_ == highspy.MatrixFormat.kColwise
    for outer in range(len(starts) - 1):
        for at in range(starts[outer], starts[outer + 1]):
            row, column = (places[at], outer) if is_by_columns else (outer, places[at])
            model.rows[row].total.columns.append(column)
            model.rows[row].total.factors.append(float(values[at]))
    return model


def names(source: Any) -> list[str]:
    return _names(source.getLp())


def write_back(source: Any, value_of: ValueOf, *_: Any) -> None:
    solution = highspy.HighsSolution()
    solution.col_value = [value_of(name) or 0.0 for name in _names(source.getLp())]
    source.setSolution(solution)
