"""linopy, and so PyPSA."""

from __future__ import annotations

from itertools import product
from typing import Any

import linopy
import numpy as np

from .._errors import InputError
from .._linear import Model, Row, Sum, Variable
from .common import Polynomial, ValueOf, Wanted, as_sums, polynomial


def _names(name: str, labels: Any) -> list[str]:
    axes = [list(map(str, labels.get_index(dimension))) for dimension in labels.dims]
    return [f"{name}[{','.join(index)}]" if index else name for index in product(*axes)]


def _cells(array: Any, labels: Any, *more: str) -> Any:
    """Its values in the order of the labels. The label -1 marks what is masked."""
    values = array.broadcast_like(labels).transpose(*labels.dims, *more).values
    return values.reshape(labels.size, -1) if more else values.ravel()


def linear(source: Any, wanted: Wanted) -> Model:
    if not isinstance(source, linopy.Model):
        raise InputError(f"expected linopy's model, not a {type(source).__name__}")
    special = [getattr(source.variables, kind, ()) for kind in ("sos", "semi_continuous")]
    if any(map(len, [*special, getattr(source, "indicator_constraints", ())])):
        raise InputError(
            "the model has SOS sets, indicators or semi-continuous variables; make it linear"
        )
    model, places = Model(), {}
    for name, own in source.variables.items():
        is_integer = bool(own.attrs.get("binary") or own.attrs.get("integer"))
        ends = (_cells(end, own.labels).tolist() for end in (own.lower, own.upper))
        for label, text, lower, upper in zip(
            own.labels.values.ravel().tolist(), _names(name, own.labels), *ends, strict=True
        ):
            if label >= 0:
                places[label] = len(model.variables)
                model.variables.append(Variable(text, lower, upper, is_integer))

    def terms(name: str, given: Any) -> Polynomial:
        given = (
            given.to_linexpr()
            if isinstance(given, linopy.Variable)
            else getattr(given, "expression", given)
        )
        if not isinstance(given, linopy.LinearExpression):
            raise InputError(f"the objective {name!r} is no linear expression of linopy")
        if given.model is not source:
            raise InputError(f"the objective {name!r} is of another model")
        if given.const.size > 1:
            raise InputError(f"the objective {name!r} has dimensions; give its `sum()`")
        pairs = zip(
            given.vars.values.ravel().tolist(),
            _cells(given.coeffs, given.vars).tolist(),
            strict=True,
        )
        found = [((places[label],), factor) for label, factor in pairs if label >= 0]
        return polynomial([((), np.nansum(given.const.values)), *found])

    objectives = [terms(name, given) for name, given in wanted.objectives.items()]
    model.objectives = as_sums(objectives, wanted)
    if source.objective.sense == "max" and source.objective.is_linear:
        model.maximised = wanted.like(objectives, terms("own", source.objective))
    for name, rows in source.constraints.items():
        labels = rows.labels
        parts = [_cells(part, labels, "_term").tolist() for part in (rows.vars, rows.coeffs)]
        parts += [_cells(part, labels).tolist() for part in (labels, rows.sign, rows.rhs)]
        for columns, factors, label, sign, side in zip(*parts, strict=True):
            used = [at for at, column in enumerate(columns) if column >= 0]
            # As in linopy, a row whose variables are all masked is none.
            if label >= 0 and used:
                total = Sum(
                    [places[columns[at]] for at in used], [float(factors[at]) for at in used], 0.0
                )
                model.rows.append(
                    Row(
                        f"{name} ({label})",
                        total,
                        None if "<" in sign else side,
                        None if ">" in sign else side,
                    )
                )
    return model


def names(source: Any) -> list[str]:
    return [text for name, own in source.variables.items() for text in _names(name, own.labels)]


def write_back(source: Any, value_of: ValueOf, *_: Any) -> None:
    """As after its own solve, so that PyPSA's `assign_solution` can go on from there."""
    source.status, source.termination_condition = "ok", "optimal"
    for name, own in source.variables.items():
        values = np.array(list(map(value_of, _names(name, own.labels))), float).reshape(
            own.labels.shape
        )
        own.solution = own.labels.copy(data=values).where(own.labels >= 0)
    if source.objective.expression.nterm:
        source.objective.set_value(float(source.objective.expression.solution.sum()))
