"""A model that stays inside its tool, as a function for `solve`."""

from __future__ import annotations

import hashlib
import importlib
import importlib.util
import math
import pickle
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from .._errors import Error, InputError, SolverError, Unbounded
from .._kept import borrowed
from .._linear import Variable
from .common import Polynomial, are_non_negative, steps_of, value_at

#: What a solver can say besides a solution. Only a proof is "infeasible".
Verdict = Literal["infeasible", "unbounded", "unknown"]

#: The finest goal where an objective has no step.
RESOLUTION = 1e-5


@dataclass
class Question:
    """A sum to minimise, in which a maximised objective has a negative weight."""

    weights: list[float]
    #: The place of an objective, its sign, and the most that it may be with that sign.
    limits: list[tuple[int, int, float]]
    gap: float
    seconds: float | None
    start: Mapping[str, float] | None


@dataclass
class Found:
    point: list[float]
    values: Mapping[str, float]
    #: No solution has a smaller sum. A local solver has none.
    bound: float | None = None
    margin: float = 0


def is_within(value: float, lower: float | None, upper: float | None, size: float) -> bool:
    room = RESOLUTION * max(1, size)
    return (lower is None or value >= lower - room) and (upper is None or value <= upper + room)


class Inside(ABC):
    """It holds a copy of the user's model, or only reads it."""

    takes_hints, takes_limits, takes_mixes, is_non_negative = True, True, False, False
    #: Whether the solver's bounds and its "infeasible" are proofs. Those of a local solver are not.
    proves = True
    #: The share of a sum by which the solver's tolerances may put its bound off.
    tolerance = 1e-6

    def __init__(self, maximised: Sequence[bool], steps: Sequence[float]) -> None:
        self.signs, self.steps = [-1 if is_so else 1 for is_so in maximised], list(steps)

    @abstractmethod
    def solve(self, question: Question) -> Found | Verdict: ...

    @abstractmethod
    def text(self) -> str:
        """Something that changes with the model and its objectives, for a journal."""

    def mixed(self, values: Mapping[str, float]) -> Found:
        raise NotImplementedError

    def __call__(
        self, weights: list[float], limits: Any = (), hints: Mapping[str, Any] | None = None
    ) -> dict[str, Any]:
        if isinstance(limits, Mapping):
            limits, hints = (), limits
        signed = [weight * sign for weight, sign in zip(weights, self.signs, strict=True)]
        most = [
            (at, self.signs[at], self.signs[at] * y) for at, y in enumerate(limits) if y is not None
        ]
        hints = hints or {}
        start = (hints.get("start") or {}).get("variables")
        try:
            found = self.solve(
                Question(signed, most, hints.get("gap", 0), hints.get("seconds"), start)
            )
        except Error:
            raise
        except Exception as error:
            raise SolverError(f"the solver failed with {type(error).__name__}: {error}") from error
        if isinstance(found, Found) and not self.proves:
            is_kept = all(
                is_within(sign * found.point[at], None, y, abs(y)) for at, sign, y in most
            )
            found = Found(found.point, found.values) if is_kept else "unknown"
        elif found == "infeasible" and not self.proves:
            found = "unknown"
        if found == "unbounded":
            raise Unbounded("the solver finds that an objective can improve without end")
        if not isinstance(found, Found):
            return {found: True}
        answer = self._answer(found)
        terms = [weight * value for weight, value in zip(signed, answer["point"], strict=True)]
        if found.bound is not None and abs(found.bound) < 1e20:
            answer["bound"] = min(found.bound, math.fsum(terms)) * max(self.signs)
            answer["margin"] = found.margin + self.tolerance * (sum(weights) + sum(map(abs, terms)))
        return answer

    def mix(self, a: Any, b: Any, share: float) -> dict[str, Any]:
        a, b = a["variables"], b["variables"]
        values = {name: (1 - share) * a.get(name, 0) + share * b.get(name, 0) for name in a | b}
        return self._answer(self.mixed(values))

    def _answer(self, found: Found) -> dict[str, Any]:
        point = [max(value, 0) if self.is_non_negative else value for value in found.point]
        used = {name: value for name, value in found.values.items() if value}
        return {"point": point, "solution": {"variables": used}}


class OfPolynomials(Inside):
    """A model whose objectives are known term by term."""

    def __init__(
        self, maximised: Sequence[bool], objectives: list[Polynomial], variables: list[Variable]
    ) -> None:
        super().__init__(maximised, steps_of(objectives, [v.is_integer for v in variables]))
        self._objectives, self._variables = objectives, variables
        lower = [-math.inf if v.lower is None else v.lower for v in variables]
        self.is_non_negative = are_non_negative(objectives, lower)

    def _expressions(self, columns: Sequence[Any], add: Callable[..., Any]) -> list[Any]:
        """The objectives in a tool's own variables, which `add` sums up."""
        return [value_at(terms, columns, add) for terms in self._objectives]

    def _rounded(self, solved: Iterable[float]) -> list[float]:
        pairs = zip(self._variables, solved, strict=True)
        return [float(round(value) if v.is_integer else value) for v, value in pairs]

    def _found(self, solved: Iterable[float], bound: float | None = None) -> Found:
        values = self._rounded(solved)
        named = dict(zip((v.name for v in self._variables), values, strict=True))
        return Found([value_at(terms, values) for terms in self._objectives], named, bound)


class Travelling:
    """The same function for workers. Each unpacks a copy of its own, once."""

    def __init__(self, inside: Inside) -> None:
        # The rules of a Pyomo model are often lambdas, which only cloudpickle can send.
        has_more = importlib.util.find_spec("cloudpickle") is not None
        try:
            self._packed: bytes = importlib.import_module(
                "cloudpickle" if has_more else "pickle"
            ).dumps(inside)
        except (pickle.PicklingError, TypeError, AttributeError, ValueError) as error:
            remedy = "" if has_more else ", or try `pip install cloudpickle`"
            raise InputError(
                f"this model cannot be sent to a worker ({error}); "
                f"leave out `executor` and `threads`{remedy}"
            ) from None
        self._key = hashlib.sha256(self._packed).digest()

    def __call__(self, *arguments: Any) -> dict[str, Any]:
        with borrowed(self._key, lambda: pickle.loads(self._packed)) as inside:
            answer: dict[str, Any] = inside(*arguments)
        return answer
