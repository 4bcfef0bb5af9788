"""What a journal knows a model by. Stored journals hold this hash, so no line of it may change."""

from __future__ import annotations

import hashlib
import math
import re
from collections.abc import Iterator

from ._linear import Model, less
from ._options import named


def identity(model: Model) -> tuple[str, list[str]]:
    objectives = named(None, len(model.objectives))
    text = "".join(f"{line}\n" for line in _lines(model, objectives))
    return hashlib.sha256(text.encode()).hexdigest(), objectives


def _is_finite(value: float | None) -> bool:
    return value is not None and math.isfinite(value)


def _lines(model: Model, objectives: list[str]) -> Iterator[str]:
    taken: dict[str, None] = {}
    for variable in model.variables:
        name = re.sub(r"^[$*']|\s", "_", variable.name)
        while name in taken:
            name += "_"
        taken[name] = None
    columns = list(taken)
    rows = [
        ("N", n, s, less(0, s.constant)) for n, s in zip(objectives, model.objectives, strict=True)
    ]
    for at, row in enumerate(model.rows, 1):
        sides = (
            [("E", row.lower)] if row.lower == row.upper else [("G", row.lower), ("L", row.upper)]
        )
        rows += [
            (k, f"{k}{at}", row.total, less(v, row.total.constant))
            for k, v in sides
            if _is_finite(v)
        ]
    entries: list[list[str]] = [[] for _ in columns]
    for _, name, total, _ in rows:
        for column, factor in zip(total.columns, total.factors, strict=True):
            entries[column].append(f" {columns[column]} {name} {factor!r}")

    yield from ["NAME model", "ROWS", *(f" {kind} {name}" for kind, name, _, _ in rows), "COLUMNS"]
    for variable, name, own in zip(model.variables, columns, entries, strict=True):
        own = own or [f" {name} cost1 0"]
        yield from (
            [" M 'MARKER' 'INTORG'", *own, " M 'MARKER' 'INTEND'"] if variable.is_integer else own
        )
    yield from ["RHS", *(f" RHS {name} {side}" for _, name, _, side in rows if side), "BOUNDS"]
    for variable, name in zip(model.variables, columns, strict=True):
        yield (
            f" LO BND {name} {variable.lower}" if _is_finite(variable.lower) else f" MI BND {name}"
        )
        yield (
            f" UP BND {name} {variable.upper}" if _is_finite(variable.upper) else f" PL BND {name}"
        )
    yield "ENDATA"
