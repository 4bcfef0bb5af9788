"""CP-SAT of OR-Tools, which takes only whole weights and limits."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model_helper import FlatFloatExpr

from .._errors import InputError, SolverError
from .common import Polynomial, ValueOf, Wanted, distinct, polynomial, unit_of
from .inside import Found, Inside, Question, Verdict

#: MODEL_INVALID is an error, and OPTIMAL and FEASIBLE have a solution.
#: UNKNOWN may state a bound that it has not proven.
_VERDICTS: dict[str, Verdict] = {"INFEASIBLE": "infeasible", "UNKNOWN": "unknown"}
#: The least weight is a whole number of about this size, unless a sum could then pass the next.
_LEAST_WEIGHT, _LARGEST_SUM = 1000, 2**52
#: With fewer, it leaves out the searches that prove bounds.
_WORKERS = 8


def names(model: Any) -> list[str]:
    return distinct(own.name for own in model.proto.variables)


def _objective(model: Any) -> Polynomial:
    """The model's own, in its own sense."""
    if model.proto.has_floating_point_objective():
        own, scale = model.proto.floating_point_objective, 1
    else:
        own, scale = model.proto.objective, model.proto.objective.scaling_factor or 1
    terms = (
        ((at,), scale * f) if at >= 0 else ((-at - 1,), -scale * f)
        for at, f in zip(own.vars, own.coeffs, strict=True)
    )
    return polynomial([((), scale * own.offset), *terms])


def write_back(source: Any, value_of: ValueOf, *_: Any) -> None:
    """As the model's hints, since only a solver has values."""
    source.clear_hints()
    source.proto.solution_hint.vars.extend(range(len(source.proto.variables)))
    source.proto.solution_hint.values.extend([round(value_of(name) or 0) for name in names(source)])


class inside(Inside):
    tolerance = 0.0

    def __init__(self, source: Any, wanted: Wanted) -> None:
        if not isinstance(source, cp_model.CpModel):
            raise InputError(
                f"of OR-Tools only a CpModel can be solved, not a {type(source).__name__}"
            )
        wanted.need_solver("cp-sat", "CP-SAT")
        model, objectives = source.clone(), []
        self._names, self._options = names(model), dict(wanted.options)
        own, proto = _objective(source.clone()), model.proto
        is_maximised = (
            proto.floating_point_objective.maximize
            if proto.has_floating_point_objective()
            else proto.objective.scaling_factor < 0
        )
        for name, expression in wanted.objectives.items():
            try:
                model.minimize(expression)
            except (TypeError, AttributeError):
                raise InputError(
                    f"the objective {name!r} is no linear expression of CP-SAT"
                ) from None
            objectives.append(_objective(model))
            flat = (
                FlatFloatExpr(expression).vars
                if isinstance(expression, cp_model.LinearExpr)
                else []
            )
            if any(own.model_proto is not source.proto for own in flat):
                raise InputError(f"the objective {name!r} is of another model")
        model.clear_objective()
        self._text, self._model = str(model.proto), model
        ranges = [(min(own.domain), max(own.domain)) for own in model.proto.variables]
        #: Each objective is its constant, and its unit times a sum with whole coefficients.
        self._constants = [Fraction(repr(terms.pop((), 0.0))) for terms in map(dict, objectives)]
        self._units = [unit_of(f for key, f in terms.items() if key) for terms in objectives]
        self._sums = [
            {key[0]: int(Fraction(repr(f)) / unit) for key, f in terms.items() if key}
            for terms, unit in zip(objectives, self._units, strict=True)
        ]
        self._ranges = [
            [
                sum(pick(f * end for end in ranges[at]) for at, f in one.items())
                for pick in (min, max)
            ]
            for one in self._sums
        ]
        self._sizes = [
            sum(abs(f) * max(map(abs, ranges[at])) for at, f in one.items()) for one in self._sums
        ]
        for name, size in zip(wanted.objectives, self._sizes, strict=True):
            if size > _LARGEST_SUM // _LEAST_WEIGHT:
                raise InputError(
                    f"the objective {name!r} has too many digits for CP-SAT; "
                    "round its coefficients, or tighten its variables"
                )
        super().__init__(
            wanted.senses(wanted.like(objectives, own) if is_maximised else []),
            list(map(float, self._units)),
        )
        self.is_non_negative = all(
            self._value(at, low) >= 0 for at, (low, _) in enumerate(self._ranges)
        )

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_model": None}

    def text(self) -> str:
        return self._text + repr((self._constants, self._units, self._sums))

    def _value(self, at: int, total: int) -> float:
        return float(self._constants[at] + self._units[at] * total)

    def solve(self, question: Question) -> Found | Verdict:
        if self._model is None:
            self._model = cp_model.CpModel()
            self._model.proto.parse_text_format(self._text)
        model, solver = self._model.clone(), cp_model.CpSolver()
        sums = [
            cp_model.LinearExpr.weighted_sum(
                [model.get_int_var_from_proto_index(at) for at in one], list(one.values())
            )
            for one in self._sums
        ]
        for at, sign, most in question.limits:
            limit = math.floor(
                (Fraction(repr(most)) - sign * self._constants[at]) / self._units[at]
            )
            model.add(sign * sums[at] <= max(-self._sizes[at] - 1, min(limit, self._sizes[at])))
        wanted = [
            weight * float(unit) for weight, unit in zip(question.weights, self._units, strict=True)
        ]
        reach = sum(
            abs(weight) * max(size, 1) for weight, size in zip(wanted, self._sizes, strict=True)
        )
        scale = min(
            _LEAST_WEIGHT / min(abs(weight) for weight in wanted if weight), _LARGEST_SUM / reach
        )
        whole = [round(weight * scale) for weight in wanted]
        offset = sum(
            weight * float(own)
            for weight, own in zip(question.weights, self._constants, strict=True)
        )
        model.minimize(
            sum(w * one for w, one in zip(whole, sums, strict=True)) + round(offset * scale)
        )
        if question.start is not None:
            write_back(model, question.start.get)
        seconds = min(
            question.seconds or math.inf, self._options.get("max_time_in_seconds", math.inf)
        )
        # Otherwise Ctrl-C would end one solve, and not the run.
        fixed = {
            "num_workers": _WORKERS,
            "relative_gap_limit": 0.9 * question.gap,
            "catch_sigint_signal": False,
        }
        for name, value in {**fixed, **self._options, "max_time_in_seconds": seconds}.items():
            try:
                setattr(solver.parameters, name, value)
            except (AttributeError, TypeError):
                raise InputError(
                    f"`solver_options`: CP-SAT does not take {name}={value!r}"
                ) from None
        status = solver.status_name(solver.solve(model))
        if status == "MODEL_INVALID":
            raise SolverError(
                f"CP-SAT refuses the model: {model.validate() or solver.solution_info()}"
            )
        if status in _VERDICTS:
            return _VERDICTS[status]
        values = list(solver.response_proto.solution)
        totals = [sum(f * values[at] for at, f in one.items()) for one in self._sums]
        point = [self._value(at, total) for at, total in enumerate(totals)]
        terms = [weight * value for weight, value in zip(question.weights, point, strict=True)]
        # What rounding took off a weight could favour any other value in the objective's range.
        rests = [weight - rounded / scale for weight, rounded in zip(wanted, whole, strict=True)]
        margin = sum(
            max(rest * (total - end) for end in ends)
            for rest, total, ends in zip(rests, totals, self._ranges, strict=True)
        )
        bound = math.fsum(terms) - (solver.objective_value - solver.best_objective_bound) / scale
        return Found(point, dict(zip(self._names, values, strict=True)), bound, margin)
