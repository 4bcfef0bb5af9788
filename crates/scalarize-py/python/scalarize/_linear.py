"""A model as plain linear sums, with its numbers as they were written."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import chain

from . import _engine
from ._errors import InputError
from ._lazy import np

#: As in the files of solvers, a limit of this size is none.
_INFINITE = 1e20


@dataclass
class Variable:
    name: str
    lower: float | None
    upper: float | None
    is_integer: bool


@dataclass
class Sum:
    #: The places of its variables.
    columns: list[int]
    factors: list[float]
    constant: float


@dataclass
class Row:
    name: str
    total: Sum
    lower: float | None
    upper: float | None


@dataclass
class Model:
    objectives: list[Sum] = field(default_factory=list)
    #: The places of the objectives that say themselves that they are maximised.
    maximised: list[int] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    variables: list[Variable] = field(default_factory=list)
    #: The values of variables that count as constants, by name.
    fixed: dict[str, float] = field(default_factory=dict)


def undo_rounding(model: Model) -> dict[float, float]:
    """Gives numbers back the digits that they were written with, and returns those that changed.

    The libraries add in floating point, so `x + 5.2 <= 5.5` arrives as `x <= 0.2999999999999998`.
    """
    changed: dict[float, float] = {}

    def mended(value: float, scale: float | None) -> float:
        if not math.isfinite(value) or (short := _as_written(float(value), scale)) == value:
            return value
        changed[value] = short
        return short

    def limit(value: float | None, scale: float | None) -> float | None:
        return None if value is None else mended(value, scale)

    for row in chain(model.rows, (Row("", total, None, None) for total in model.objectives)):
        total = row.total
        scale = max([abs(total.constant), *map(abs, total.factors)])
        total.factors = [
            factor if factor.is_integer() else mended(factor, None) for factor in total.factors
        ]
        total.constant = mended(total.constant, scale)
        row.lower, row.upper = limit(row.lower, scale), limit(row.upper, scale)
    for variable in model.variables:
        variable.lower, variable.upper = limit(variable.lower, 0), limit(variable.upper, 0)
    return changed


def _as_written(value: float, scale: float | None) -> float:
    """`scale` is the size of the other numbers in the sum. A factor has none, since its variable
    may be of any size."""
    text = Decimal(repr(value))
    if not 1e-200 < abs(value) < 1e9 or len(text.as_tuple().digits) < 14 or text == Decimal(value):
        return value
    # A difference of larger numbers ends in zero bits, which show how coarse those were.
    last_bit = 1 / value.as_integer_ratio()[1]
    most = 1e-11 * abs(value) if scale is None else 1e-10 * max(scale, abs(value))
    noise = min(max(8 * last_bit, 1e-13 * abs(value)), most, 1e-10)
    # Five digits of zeros or nines in a row are next to never chance.
    short = round(value, math.floor(-math.log10(1e5 * noise)))
    return (
        short
        if abs(short - value) <= (noise if short else min(noise, 1e-12 * min(scale or 0, 1)))
        else value
    )


def less(limit: float | None, constant: float) -> Decimal:
    """In decimal, as the numbers were written, so that 0.3 - 0.1 is 0.2."""
    return Decimal(repr(float(limit or 0))) - Decimal(repr(constant))


def for_engine(model: Model, names: list[str], maximised: list[bool]) -> _engine.Model:
    def span(
        name: str, lower: float | None, upper: float | None, constant: float
    ) -> tuple[float, float]:
        if not ((lower or 0) < _INFINITE and (upper or 0) > -_INFINITE):
            raise InputError(f"{name!r} must lie between {lower} and {upper}, which no number does")
        return side(lower, -math.inf, constant), side(upper, math.inf, constant)

    def side(limit: float | None, otherwise: float, constant: float) -> float:
        if limit is None or abs(limit) >= _INFINITE:
            return otherwise
        return float(less(limit, constant) if constant else limit)

    variables = [
        (v.name, *span(v.name, v.lower, v.upper, 0), v.is_integer) for v in model.variables
    ]
    if len({variable.name for variable in model.variables}) < len(variables):
        raise InputError("two variables of the model have the same name")
    objectives = list(
        zip(names, maximised, (one.constant for one in model.objectives), strict=True)
    )
    rows = [
        (row.name, *span(row.name, row.lower, row.upper, row.total.constant)) for row in model.rows
    ]
    sums = [*model.objectives, *(row.total for row in model.rows)]
    terms = [
        np.cumsum([len(total.columns) for total in sums], dtype=np.uint32),
        np.fromiter(chain.from_iterable(total.columns for total in sums), np.uint32),
        np.fromiter(chain.from_iterable(total.factors for total in sums), np.float64),
    ]
    return _engine.Model(variables, objectives, rows, terms)
