"""Pyomo."""

from __future__ import annotations

import io
import logging
import math
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import pyomo.environ as pyo
from pyomo.common.log import LoggingIntercept
from pyomo.contrib.fbbt.fbbt import compute_bounds_on_expr
from pyomo.core.expr.visitor import identify_variables, replace_expressions
from pyomo.repn import generate_standard_repn

from .._errors import InputError, SolverError
from .._linear import Model, Row, Sum, Variable
from .common import NotLinear, ValueOf, Wanted, loosest, numbering, refuse_cutoffs, step_of
from .inside import Found, Inside, Question, Verdict, is_within

# Leaving out any other kind of component would solve another model.
_HARMLESS = {"Block", "Constraint", "Expression", "Objective", "Param", "Var", "Suffix", "Port"}
_HARMLESS |= {
    "Set",
    "RangeSet",
    "SetOf",
    "ContinuousSet",
    "BuildAction",
    "BuildCheck",
    "BooleanVar",
}

#: The solvers whose word is a proof, each with its option for a gap if it reports its bound.
#: Any other counts as local.
_GLOBAL = {
    "scip": "limits/gap",
    "gurobi": "MIPGap",
    "highs": "mip_rel_gap",
    "cbc": None,
    "glpk": None,
}
#: Pyomo's own interfaces to them that take nonlinear models, in the order in which they are tried.
_NONLINEAR = {
    "scip": ["scip_direct", "scip"],
    "gurobi": ["gurobi_direct_minlp", "gurobi"],
    "ipopt": ["ipopt"],
}
#: After any other ending a solution counts if it proves feasible.
_VERDICTS: dict[str, Verdict] = {
    "infeasible": "infeasible",
    "unbounded": "unbounded",
    "infeasibleOrUnbounded": "unknown",
}
_FAILURES = "error", "licensingProblems", "solverFailure", "internalSolverError", "invalidProblem"


def _expressions(source: Any, wanted: Wanted) -> tuple[list[Any], list[int]]:
    """The objectives, and the places of those that say that they are maximised."""
    if any(kind.__module__.startswith("pyomo.core.kernel") for kind in type(source).__mro__):
        raise InputError("pyomo.kernel is not supported; build the model with pyomo.environ")
    if not hasattr(source, "component_data_objects"):
        raise InputError(f"expected Pyomo's model, not a {type(source).__name__}")
    if not source.active:
        raise InputError("the model is deactivated")
    if not source.model().is_constructed():
        raise InputError("the model is abstract; give the result of its `create_instance`")
    expressions, maximised = [], []
    for at, (name, objective) in enumerate(wanted.objectives.items()):
        if hasattr(objective, "is_indexed") and objective.is_indexed():
            raise InputError(f"the objective {name!r} is indexed; give one expression")
        if getattr(objective, "ctype", None) is pyo.Objective:
            maximised += [at] if objective.sense == pyo.maximize else []
            objective = objective.expr
        if hasattr(objective, "is_logical_type") and objective.is_logical_type():
            raise InputError(f"the objective {name!r} is a constraint, not an expression")
        expressions.append(objective)
    return expressions, maximised


def linear(source: Any, wanted: Wanted) -> Model:
    model, foreign = Model(), set()
    expressions, model.maximised = _expressions(source, wanted)
    for part in source.component_objects(active=True):
        if part.ctype.__name__ not in _HARMLESS:
            kind = NotLinear if part.ctype is pyo.SOSConstraint else InputError
            raise kind(f"{part.name!r} is a {part.ctype.__name__}; make it linear first")
    all_variables = source.component_data_objects(pyo.Var)
    model.fixed = {own.name: own.value for own in all_variables if own.fixed and own.value}

    def add(own: Any) -> None:
        if not (own.is_integer() or own.is_continuous()):
            raise InputError(f"the domain of {own.name!r} is no range of numbers")
        if own.model() is not source.model():
            foreign.add(len(model.variables))
        model.variables.append(Variable(own.name, own.lb, own.ub, own.is_integer()))

    places = numbering(id, add)

    def total(expression: Any, name: str) -> Sum:
        try:
            parts = generate_standard_repn(expression, quadratic=False)
        except ValueError as error:
            raise InputError(f"{name} cannot be evaluated: {error}") from None
        if not parts.is_linear():
            raise NotLinear(f"{name} is not linear")
        return Sum(
            places(parts.linear_vars), list(map(float, parts.linear_coefs)), float(parts.constant)
        )

    named = zip(wanted.objectives, expressions, strict=True)
    model.objectives = [total(expression, f"the objective {name!r}") for name, expression in named]
    for row in source.component_data_objects(pyo.Constraint, active=True):
        name, (lower, body, upper) = row.name, row.to_bounded_expression(evaluate_bounds=True)
        model.rows.append(Row(name, total(body, f"the constraint {name!r}"), lower, upper))
    if foreign and (free := foreign.difference(*(row.total.columns for row in model.rows))):
        raise InputError(f"the variable {model.variables[min(free)].name!r} is of another model")
    return model


def names(source: Any) -> list[str]:
    return [own.name for own in source.component_data_objects(pyo.Var)]


def write_back(source: Any, value_of: ValueOf, *_: Any) -> None:
    for own in source.component_data_objects(pyo.Var):
        if (value := value_of(own.name)) is not None and not own.fixed:
            own.set_value(value, skip_validation=True)


def _step(expression: Any) -> float:
    parts = generate_standard_repn(expression)
    is_whole = all(own.is_integer() for own in identify_variables(expression, include_fixed=False))
    is_known = is_whole and parts.nonlinear_expr is None
    return step_of([*parts.linear_coefs, *parts.quadratic_coefs]) if is_known else 0


def _available(names: Iterable[str]) -> str | None:
    with LoggingIntercept(io.StringIO(), "pyomo", logging.WARNING):
        known = (name for name in names if name in pyo.SolverFactory)
        return next((name for name in known if pyo.SolverFactory(name).available(False)), None)


class inside(Inside):
    def __init__(self, source: Any, wanted: Wanted) -> None:
        expressions, maximised = _expressions(source, wanted)
        copies: dict[Any, Any] = {}
        self._model = source.clone(copies)
        for own in (own for one in expressions for own in identify_variables(one)):
            if copies.get(id(own), own) is own:
                raise InputError(f"the variable {own.name!r} is of another model")
        self._variables = {
            own.name: copies[id(own)] for own in source.component_data_objects(pyo.Var)
        }
        swaps = {id(own): copies[id(own)] for own in source.component_data_objects(pyo.Var)}
        self._objectives = [replace_expressions(one, swaps) for one in expressions]
        for objective in self._model.component_data_objects(pyo.Objective):
            objective.deactivate()
        super().__init__(wanted.senses(maximised), list(map(_step, self._objectives)))
        self._solver, self._options = wanted.solver, dict(wanted.options)
        if wanted.solver is None:
            self._solver = _available(name for names in _NONLINEAR.values() for name in names)
            if self._solver is None:
                raise InputError(
                    "this model is not linear; `pip install pyscipopt`, or name a `solver`"
                )
        elif isinstance(wanted.solver, str):
            names = _NONLINEAR.get(wanted.solver, [wanted.solver])
            if wanted.solver == "gurobi" and any(
                True for _ in source.component_objects(pyo.SOSConstraint, active=True)
            ):
                names = ["gurobi_direct"]
            self._solver = _available(names)
            if self._solver is None:
                raise InputError(f"Pyomo cannot find the solver {wanted.solver!r}")
        elif not hasattr(wanted.solver, "solve"):
            raise InputError(f"`solver` must be a name or a solver of Pyomo, not {wanted.solver!r}")
        name = (
            self._solver
            if isinstance(self._solver, str)
            else f"{getattr(self._solver, 'name', '')} {type(self._solver).__name__}"
        )
        self._family = next((family for family in _GLOBAL if family in name.lower()), "")
        self.takes_hints = bool(_GLOBAL.get(self._family))
        self._given = {**dict(getattr(self._solver, "options", {})), **self._options}
        self.tolerance = max(self.tolerance, 0 if self.takes_hints else loosest(self._given))
        refuse_cutoffs(self._given)
        # Without the solver's own bound, an unknown option may change what "optimal" means.
        is_plain = all(re.search("(?i)gap|ratio|sec|tmlim|threads", name) for name in self._given)
        self.proves = self.takes_hints or (bool(self._family) and is_plain)
        is_linear = all(
            generate_standard_repn(one, quadratic=False).is_linear() for one in self._objectives
        )
        self.takes_limits = is_linear or self._family != "highs"
        with suppress(Exception):
            floors = [compute_bounds_on_expr(one)[0] for one in self._objectives]
            self.is_non_negative = all(floor is not None and floor >= 0 for floor in floors)

    def text(self) -> str:
        model = self._model.clone()
        for own in model.component_data_objects(pyo.Var):
            own.set_value(own.value if own.fixed else None, skip_validation=True)
            own.stale = True
        model.pprint(out := io.StringIO())
        return "\n".join([out.getvalue(), *map(str, self._objectives)])

    def solve(self, question: Question) -> Found | Verdict:
        model = self._model
        model.del_component("scalarize_call")
        block = model.scalarize_call = pyo.Block()
        block.limits, terms = (
            pyo.ConstraintList(),
            zip(question.weights, self._objectives, strict=True),
        )
        for at, sign, most in question.limits:
            if (limit := sign * self._objectives[at] <= most) is False:
                return "infeasible"
            block.limits.add(pyo.Constraint.Feasible if limit is True else limit)
        block.total = pyo.Objective(expr=sum(weight * one for weight, one in terms if weight))
        options, gap_option = dict(self._options), _GLOBAL.get(self._family)
        if gap_option and gap_option.lower() not in map(str.lower, self._given):
            options[gap_option] = question.gap
        if self._solver == "scip_direct":
            options["misc/catchctrlc"] = False
        solver = pyo.SolverFactory(self._solver) if isinstance(self._solver, str) else self._solver
        timing = {} if question.seconds is None else {"timelimit": question.seconds}
        with LoggingIntercept(io.StringIO(), "pyomo", logging.WARNING):
            results = solver.solve(model, load_solutions=False, options=options, **timing)
            ending = results.solver.termination_condition.name
            if ending in _FAILURES:
                raise SolverError(f"the solver ended with {ending}: {results.solver.message}")
            if ending in _VERDICTS or not len(results.solution):
                # CBC says "infeasible" too when its time runs out before its search.
                is_timed = self._family == "cbc" and any("sec" in str(name) for name in self._given)
                return _VERDICTS.get(ending, "unknown") if not is_timed else "unknown"
            model.solutions.load_from(results)
        model.solutions.clear()
        if not self._is_feasible():
            return "unknown"
        values = {name: own.value for name, own in self._variables.items()}
        found = Found([float(pyo.value(one)) for one in self._objectives], values)
        if gap_option:
            found.bound = results.problem.lower_bound
        elif ending == "optimal":
            found.bound = pyo.value(block.total)
        return found

    def _is_feasible(self) -> bool:
        """Integers are rounded first. A variable that the solver never saw gets a value."""
        for own in self._variables.values():
            lower, upper = (
                end if end is not None else side * math.inf
                for end, side in zip(own.bounds, (-1, 1), strict=True)
            )
            if not own.fixed:
                value = min(max(own.value or 0.0, lower), upper)
                own.set_value(
                    float(round(value) if own.is_integer() else value), skip_validation=True
                )
        for row in self._model.component_data_objects(pyo.Constraint, active=True):
            value = pyo.value(row.body, exception=False)
            if not isinstance(value, int | float):
                return False
            if not is_within(value, row.lb, row.ub, abs(value)):
                return False
        return True
