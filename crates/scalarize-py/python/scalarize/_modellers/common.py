"""What the modules for the tools share."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from .._errors import InputError
from .._linear import Sum

#: The coefficient of each product of variables, by their places. The empty one is the constant.
Polynomial = dict[tuple[int, ...], float]
#: A solution's value for the variable of this name. None leaves it as it is.
ValueOf = Callable[[str], float | None]


class NotLinear(InputError):
    """The model cannot be taken apart."""


@dataclass
class Wanted:
    #: From name to expression, once they are checked.
    objectives: Any
    #: The objectives that the user has named as maximised.
    maximize: Sequence[str]
    solver: Any = None
    options: Mapping[str, Any] = field(default_factory=dict)

    def senses(self, maximised: Iterable[int]) -> list[bool]:
        """Whether each is maximised, given the places of those that say so themselves."""
        own = set(maximised)
        return [name in self.maximize or at in own for at, name in enumerate(self.objectives)]

    def like(self, forms: Sequence[object], own: object) -> list[int]:
        """The place of the objective that equals the one that the model maximises."""
        equal = [at for at, form in enumerate(forms) if form == own]
        if len(equal) > 1 and not self.maximize:
            raise InputError("several objectives equal the model's own; say which to `maximize`")
        return equal if len(equal) == 1 else []

    def need_solver(self, name: str, tool: str) -> None:
        if self.solver not in (None, name):
            raise InputError(
                f"this model stays in {tool}, so its `solver` cannot be {self.solver!r}"
            )


def polynomial(terms: Iterable[tuple[Iterable[int], float]]) -> Polynomial:
    found: Polynomial = {}
    for places, factor in terms:
        key = tuple(sorted(places))
        found[key] = found.get(key, 0.0) + float(factor)
    return {key: factor for key, factor in found.items() if factor}


def as_sum(terms: Polynomial, what: str) -> Sum:
    if any(len(key) > 1 for key in terms):
        raise NotLinear(f"{what} is not linear")
    keys = [key for key in terms if key]
    return Sum([key[0] for key in keys], [terms[key] for key in keys], terms.get((), 0.0))


def as_sums(objectives: Sequence[Polynomial], wanted: Wanted) -> list[Sum]:
    named = zip(wanted.objectives, objectives, strict=True)
    return [as_sum(terms, f"the objective {name!r}") for name, terms in named]


def value_at(terms: Polynomial, values: Sequence[Any], add: Callable[..., Any] = math.fsum) -> Any:
    return add(factor * math.prod(values[at] for at in key) for key, factor in terms.items())


def unit_of(factors: Iterable[float]) -> Fraction:
    """The greatest number of which all are whole multiples, as they are written."""
    exact = [Fraction(repr(float(factor))) for factor in set(factors)]
    top, bottom = math.gcd(*(f.numerator for f in exact)), math.lcm(*(f.denominator for f in exact))
    return Fraction(top or 1, bottom)


def step_of(factors: Sequence[float]) -> float:
    """How far apart the values of a sum of whole numbers lie, or 0 if a solver could not tell."""
    step = float(unit_of(factors))
    return step if step >= 1e-5 * max(map(abs, factors), default=0) else 0


def steps_of(objectives: Sequence[Polynomial], is_integer: Sequence[bool]) -> list[float]:
    def step(terms: Polynomial) -> float:
        is_whole = all(is_integer[at] for key in terms for at in key)
        return step_of([terms[key] for key in terms if key]) if is_whole else 0

    return list(map(step, objectives))


def are_non_negative(objectives: Sequence[Polynomial], lower: Sequence[float]) -> bool:
    def is_so(key: tuple[int, ...]) -> bool:
        return all(lower[at] >= 0 or key.count(at) % 2 == 0 for at in key)

    return all(factor > 0 and is_so(key) for terms in objectives for key, factor in terms.items())


def distinct(names: Iterable[str]) -> list[str]:
    """A variable without a name of its own is known by its place."""
    taken: dict[str, None] = {}
    for at, name in enumerate(names):
        while not name or name in taken:
            name += f"#{at}"
        taken[name] = None
    return list(taken)


def numbering(
    key: Callable[[Any], Hashable], add: Callable[[Any], object]
) -> Callable[[Iterable[Any]], list[int]]:
    """Calls `add` when a variable is first met. They need a `key`, as they overload `==`."""
    places: dict[Hashable, int] = {}

    def place(own: Any) -> int:
        count = len(places)
        if (at := places.setdefault(key(own), count)) == count:
            add(own)
        return at

    return lambda variables: list(map(place, variables))


def refuse_cutoffs(options: Mapping[str, Any]) -> None:
    if found := re.search(r"(?i)cutoff|objective_bound|solve_relaxation", repr(options)):
        raise InputError(
            f"`solver_options`: with {found[0]!r} nothing could be proven; see `limit`"
        )


def loosest(options: object, name: str = "") -> float:
    """The largest gap or tolerance among a solver's options. Its "optimal" means no more."""
    if isinstance(options, Mapping):
        return max((loosest(value, str(key)) for key, value in options.items()), default=0)
    if isinstance(options, list | tuple):
        pairs = ([*re.split(r"[\s=]+", str(text).strip(), maxsplit=1), ""] for text in options)
        return max((loosest(pair[1], pair[0]) for pair in pairs), default=0)
    if not re.search(r"(?i)gap|eps|tol|ratio$|allow", name):
        return 0
    try:
        return abs(float(options))  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return 0
