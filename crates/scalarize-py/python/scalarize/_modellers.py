"""Reads the models of Pyomo and PuLP."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import partial
from typing import Any

from ._errors import InputError
from ._linear import Model, Row, Sum, Variable


def read(source: Any, objectives: Mapping[str, Any], *, has_senses: bool) -> Model:
    """`has_senses` says that the user has named the objectives to maximise."""
    if any(kind.__module__.startswith("pyomo.core.kernel") for kind in type(source).__mro__):
        raise InputError("pyomo.kernel is not supported; build the model with pyomo.environ")
    if hasattr(source, "component_data_objects"):
        return _from_pyomo(source, objectives)
    if hasattr(source, "addConstraint"):
        return _from_pulp(source, objectives, has_senses)
    raise InputError(f"expected a Pyomo or PuLP model or a file, not a {type(source).__name__}")


def _numbering(
    model: Model, key: Callable[[Any], Hashable], describe: Callable[[Any], Variable]
) -> Callable[[Iterable[Any]], list[int]]:
    """Adds variables to the model as they are met. They need a `key`, as they overload `==`."""
    places: dict[Hashable, int] = {}

    def place(own: Any) -> int:
        if (at := places.setdefault(key(own), len(places))) == len(model.variables):
            model.variables.append(describe(own))
        return at

    return lambda variables: list(map(place, variables))


def _from_pyomo(source: Any, objectives: Mapping[str, Any]) -> Model:
    import pyomo.environ as pyo
    from pyomo.repn import generate_standard_repn

    if not source.active:
        raise InputError("the model is deactivated")
    if not source.model().is_constructed():
        raise InputError("the model is abstract; give the result of its `create_instance`")
    # Leaving out any other kind of constraint would solve another model.
    harmless = {"Block", "Constraint", "Expression", "Objective", "Param", "Var", "Suffix", "Port"}
    harmless |= {
        "Set",
        "RangeSet",
        "SetOf",
        "ContinuousSet",
        "BuildAction",
        "BuildCheck",
        "BooleanVar",
    }
    for part in source.component_objects(active=True):
        if part.ctype.__name__ not in harmless:
            raise InputError(f"{part.name!r} is a {part.ctype.__name__}; make it linear first")
    model, foreign = Model(), set()
    all_variables = source.component_data_objects(pyo.Var)
    model.fixed = {own.name: own.value for own in all_variables if own.fixed and own.value}

    def describe(own: Any) -> Variable:
        if not (own.is_integer() or own.is_continuous()):
            raise InputError(f"the domain of {own.name!r} is no range of numbers")
        if own.model() is not source.model():
            foreign.add(len(model.variables))
        assign = partial(own.set_value, skip_validation=True)
        return Variable(own.name, own.lb, own.ub, own.is_integer(), assign)

    places = _numbering(model, id, describe)

    def linear(expression: Any, name: str) -> Sum:
        parts = generate_standard_repn(expression, quadratic=False)
        if not parts.is_linear():
            raise InputError(f"{name} is not linear")
        factors = list(map(float, parts.linear_coefs))
        return Sum(places(parts.linear_vars), factors, float(parts.constant))

    for at, (name, objective) in enumerate(objectives.items()):
        if hasattr(objective, "is_indexed") and objective.is_indexed():
            raise InputError(f"the objective {name!r} is indexed; give one expression")
        if getattr(objective, "ctype", None) is pyo.Objective:
            model.maximised += [at] if objective.sense == pyo.maximize else []
            objective = objective.expr
        model.objectives.append(linear(objective, f"the objective {name!r}"))
    for row in source.component_data_objects(pyo.Constraint, active=True):
        name = row.name
        model.rows.append(Row(name, linear(row.body, f"the constraint {name!r}"), row.lb, row.ub))
    if foreign and (free := foreign.difference(*(row.total.columns for row in model.rows))):
        raise InputError(f"the variable {model.variables[min(free)].name!r} is of another model")
    return model


def _from_pulp(source: Any, objectives: Mapping[str, Any], has_senses: bool) -> Model:
    import pulp

    # From version 4 on, a variable is a new object each time, and its problem has an id for it.
    has_ids = hasattr(source, "has_sos")
    if source.has_sos() if has_ids else source.sos1 or source.sos2:
        raise InputError("the model has special ordered sets; make them linear first")
    key: Callable[[Any], Hashable] = (lambda own: (own.id, own.name)) if has_ids else id
    known = {key(own): own for own in source.variables()} if has_ids else {}

    def describe(own: Any) -> Variable:
        if has_ids and key(own) not in known:
            raise InputError(f"the variable {own.name!r} is of another model")
        own = known.get(key(own), own)
        assign = partial(setattr, own, "varValue")
        return Variable(own.name, own.lowBound, own.upBound, own.cat == pulp.LpInteger, assign)

    model = Model()
    places = _numbering(model, key, describe)

    def linear(expression: Any) -> Sum:
        terms = list(expression.items())
        columns = places(own for own, _ in terms)
        return Sum(columns, [float(factor) for _, factor in terms], float(expression.constant))

    def form(expression: Any) -> object:
        return {
            key(own): factor for own, factor in expression.items() if factor
        }, expression.constant

    sums = [pulp.lpSum([objective]) for objective in objectives.values()]
    model.objectives = list(map(linear, sums))
    if source.sense == pulp.LpMaximize and source.objective is not None:
        own = form(pulp.lpSum([source.objective]))
        same = [at for at, one in enumerate(objectives.values()) if one is source.objective]
        equal = [at for at, one in enumerate(sums) if form(one) == own]
        model.maximised = same or equal * (len(equal) == 1)
        if equal and not model.maximised and not has_senses:
            raise InputError("several objectives equal the model's own; say which to `maximize`")
    rows = source.constraints
    for at, row in enumerate(rows() if callable(rows) else rows.values(), 1):
        limits = 0 if row.sense >= 0 else None, 0 if row.sense <= 0 else None
        model.rows.append(Row(row.name or f"constraint {at}", linear(row), *limits))
    return model
