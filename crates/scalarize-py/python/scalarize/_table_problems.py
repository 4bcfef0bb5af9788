"""The problems on tables and matrices."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Mapping, Sized
from decimal import Decimal
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Unpack

from . import _engine
from ._columns import Column, as_list
from ._errors import InputError
from ._frames import Table, is_frame
from ._front import Front
from ._graphs import graph_of
from ._labels import Naming
from ._lazy import np
from ._options import Files, Objectives, Options
from ._run import Run, as_positions, files_of
from ._tables import in_order, matrices_of, table_of

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike

    from ._labels import Positions

    TableLike = pd.DataFrame | Mapping[Any, Any] | ArrayLike | Files


def points(table: TableLike, objectives: Objectives = None, **options: Unpack[Options]) -> Front:
    """The best rows of a table. A solution has its `row` label, `cells`, and the rows that tie."""
    with Run(options) as run:
        if paths := files_of(table):
            data = run.files(paths, objectives)
            return run.front(_engine.points(run.engine, data))
        if isinstance(table, Mapping) and objectives is None:
            raise InputError("name the `objectives`, as a dict may hold rows or columns")
        own = table_of(table, objectives)
        data = run.costs(own)
        document = _engine.points(run.engine, data)
        parts = dict(document.positions())
        (rows, _), (ties, ends) = (
            map(as_positions, parts.get(n, (b"", b""))) for n in ("row", "ties")
        )
        # Copied now, since the user may change the table.
        shown, front = own.part(np.concatenate([rows, ties])), run.front(document)

    def solutions() -> list[Any]:
        described = zip(shown.labels.cells(), shown.records(), strict=True)
        found = [{"row": label, "cells": cells} for label, cells in described]
        spans = pairwise([len(rows), *(ends + len(rows)).tolist()])
        return [{**found[at], "ties": found[start:end]} for at, (start, end) in enumerate(spans)]

    front._solutions = solutions
    return front


def knapsack(
    items: TableLike,
    capacity: float | Decimal | str,
    objectives: Objectives = None,
    *,
    weight: str | ArrayLike = "weight",
    **options: Unpack[Options],
) -> Front:
    """Items that fit, with their profits maximised. A solution has `items`, by their labels.

    `weight` names a column, or holds a weight for each item.
    """
    with Run(options) as run:
        if paths := files_of(items):
            data = run.files(paths, objectives)
            return run.front(_engine.knapsack(run.engine, data, capacity, str(weight)))
        table = table_of(items, objectives)
        if isinstance(weight, str) and weight not in table.headings[1:]:
            known = f"one of the columns {table.headings[1:]}"
            raise InputError(f"`weight` must hold the weights or name {known}, not {weight!r}")
        heading = weight if isinstance(weight, str) else _add_weights(table, weight)
        data, labels = run.costs(table), table.labels
        document = _engine.knapsack(run.engine, data, capacity, heading)
        return run.front(document, lambda parts: {"items": labels.cells(parts["items"])})


def _add_weights(table: Table, weights: Any) -> str:
    """Gives the heading of their column."""
    if not isinstance(weights, Sized):
        raise InputError(f"`weight` must name a column or hold the weights, not {weights!r}")
    if table.objectives is None:
        names = str(getattr(weights, "name", None)).lower(), "weight"
        table.columns = [c for c in table.columns if str(c.heading).lower() not in names]
    heading = "weight"
    while heading in map(str.lower, table.headings):
        heading += "_"
    column = Column.of(heading, in_order(weights, table.labels.cells(), "the weights"))
    if len(column) != table.rows:
        raise InputError(f"there are {table.rows} items, but {len(column)} weights")
    table.columns, table.block = [*table.columns, column], None
    return heading


def assignment(
    costs: TableLike, objectives: Objectives = None, **options: Unpack[Options]
) -> Front:
    """Pairings of rows with columns. A solution has `pairs`.

    `costs` is a matrix for each objective, in which NaN or infinity forbids a pair, or a
    DataFrame with a row for each pair that is allowed.
    """
    with Run(options) as run:
        if files_of(costs) or is_frame(costs):
            graph = graph_of(costs, objectives, run)
            return run.front(_engine.assignment(run.engine, graph.data), graph.restore)
        found = matrices_of(costs, objectives)
        rows, columns = found.rows, found.columns
        ids = [Naming().ids(labels) for labels in (rows, columns)]
        data = _engine.Data.matrices(ids[0], ids[1], list(found.by_objective.items()))

        def restore(parts: dict[str, Positions]) -> dict[str, Any]:
            pairs = parts["pairs"].reshape(-1, 2).tolist()
            return {"pairs": [(rows[a], columns[b]) for a, b in pairs]}

        return run.front(_engine.assignment(run.engine, data), restore)


def set_cover(
    sets: Any,
    costs: TableLike | None = None,
    objectives: Objectives = None,
    *,
    cost_vectors: int | None = None,
    plain: bool = False,
    **options: Unpack[Options],
) -> Front:
    """Sets that hold every element that is in any. A solution has `sets`, by their labels.

    `sets` is a file, or a dict or list of collections. Then `costs` has a row for each set: by
    its label in a DataFrame or dict, and by its position in an array.
    """
    with Run(options, plain=plain, cost_vectors=cost_vectors) as run:
        if costs is None:
            if not (paths := files_of(sets)):
                raise InputError("the sets need `costs`: a row for each")
            data = run.files(paths, objectives)
            return run.front(_engine.set_cover(run.engine, data))
        if _is_incidence_matrix(sets):
            raise InputError("give the elements of each set, not a matrix of zeros and ones")
        members = dict(sets) if hasattr(sets, "keys") else dict(enumerate(as_list(sets)))
        table = table_of(costs, objectives)
        labels = table.labels.cells()
        are_named_by_costs_alone = not hasattr(sets, "keys") and members.keys().isdisjoint(labels)
        if not hasattr(costs, "keys") or are_named_by_costs_alone:
            labels = list(members) if len(members) == len(labels) else labels
        if set(labels) != set(members) or len(labels) != len(members):
            raise InputError(f"{len(members)} sets need as many rows of `costs`, with their labels")
        places: dict[Hashable, int] = {}
        try:
            held = [sorted({places.setdefault(e, len(places)) for e in members[n]}) for n in labels]
        except TypeError as error:
            raise InputError(f"each set must be a collection of elements: {error}") from None
        data = run.costs(table)
        document = _engine.set_cover_of(run.engine, held, Naming().ids(list(places)), data)
        return run.front(document, lambda parts: {"sets": [labels[at] for at in parts["sets"]]})


def _is_incidence_matrix(sets: Any) -> bool:
    if is_frame(sets) or hasattr(sets, "toarray"):
        return True
    if not isinstance(sets, Collection):
        return False
    rows = list(sets.values()) if isinstance(sets, Mapping) else list(sets)
    is_rectangle = all(isinstance(row, Sized) and len(row) == len(rows[0]) for row in rows)
    is_binary = is_rectangle and all(cell in (0, 1) for row in rows for cell in row)
    return is_binary and (hasattr(sets, "ndim") or any(len(set(row)) < len(row) for row in rows))
