"""Graphs as users hold them: networkx, edge tables, arrays, matrices and files."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Callable, Hashable, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, compress
from typing import TYPE_CHECKING, Any

from . import _engine
from ._columns import Column, as_list, is_number
from ._errors import InputError
from ._frames import Table, frame_table, is_frame
from ._labels import NOWHERE, text_of
from ._lazy import np
from ._options import Objectives, checked, listed, named
from ._run import Run, files_of
from ._tables import are_matrices, matrices_of

if TYPE_CHECKING:
    from ._labels import Positions
    from ._run import Restore


@dataclass
class Labels:
    """The way from positions back to the user's own nodes and edges."""

    nodes: list[Hashable]
    edges: Callable[[Positions], list[Any]]
    #: Whether an edge starts with its two ends, which may be swapped.
    are_two_way: bool = False

    @cached_property
    def places(self) -> dict[Hashable, int]:
        return dict(zip(self.nodes, range(len(self.nodes)), strict=True))

    def restore(self, parts: dict[str, Positions]) -> dict[str, Any]:
        solution: dict[str, Any] = {}
        for name, part in parts.items():
            found = self.edges(part) if name == "edges" else [self.nodes[n] for n in part.tolist()]
            if name in ("pairs", "assignment"):
                found = list(zip(found[::2], found[1::2], strict=True))
            solution[name] = dict(found) if name == "assignment" else found
        if self.are_two_way and solution.keys() == {"nodes", "edges"}:
            # An edge of a walk is named in the direction in which it is taken.
            steps = zip(solution["nodes"], solution["edges"], strict=False)
            solution["edges"] = [e if e[0] == tail else (e[1], e[0], *e[2:]) for tail, e in steps]
        return solution


@dataclass
class Graph:
    data: _engine.Data
    #: None for files. Those of a table are known once it is read.
    labelling: Callable[[], Labels] | None = None

    @cached_property
    def _labels(self) -> Labels | None:
        # Dropping the function frees what only reading needed.
        labelling, self.labelling = self.labelling, None
        return labelling() if labelling else None

    def read(self, run: Run) -> _engine.Graph:
        read = _engine.Graph(run.engine, self.data)
        if self._labels:
            self._labels.are_two_way &= not read.is_directed
        return read

    @property
    def restore(self) -> Restore | None:
        return self._labels.restore if self._labels else None

    def node(self, node: Hashable) -> int | str:
        """Its position, or else the id that the engine is to look for."""
        if not isinstance(node, Hashable):
            raise InputError(f"{node!r} cannot be a node")
        place = self._labels.places.get(node) if self._labels else None
        return text_of(node) if place is None else place


def graph_of(data: Any, objectives: Objectives, run: Run) -> Graph:
    if paths := files_of(data):
        return Graph(run.files(paths, objectives))
    if is_networkx(data):
        return _from_networkx(data, objectives, run)
    if is_frame(data):
        table = edge_table(data)
        run.name_as_in_files(objectives)
        table.objectives = None if objectives is None else checked(run.keywords["objectives"])
        return Graph(run.costs(table), lambda: Labels(table.keyed, table.labels.cells))
    if are_matrices(data):
        return _from_matrices(data, objectives, run)
    return _from_rows(data, objectives, run)


def is_networkx(data: object) -> bool:
    return "networkx" in sys.modules and isinstance(data, sys.modules["networkx"].Graph)


def edge_table(frame: Any) -> Table:
    table = frame_table(frame, splits_index=True)
    table.refuses_twins = True
    return table


def attribute_table(items: Sequence[Any], objectives: Objectives, labels: Column) -> Table:
    """By default the costs are the attributes that are a number in all the dicts."""
    first = items[0] if items else ()
    names = list(first) if objectives is None else listed(objectives)
    columns = [Column(name, partial(_attribute, items, name)) for name in names]
    if objectives is None:
        columns = [c for c in columns if _is_number(type(items[0][c.heading]))]
        columns = [column for column in columns if all(map(_is_number, column.types))]
        names = [column.heading for column in columns]
    for name in names:
        if items and not any(name in item for item in items):
            raise InputError(f"no {labels.heading} has {name!r}; the first has {list(first)}")
    table = Table(columns, len(items), labels)
    table.noun, table.objectives = str(labels.heading), [str(name) for name in names]
    return table


def _is_number(kind: type) -> bool:
    return kind is not bool and is_number(kind)


def _attribute(items: Sequence[Any], name: Hashable) -> list[Any]:
    return [item.get(name) for item in items]


def _pairs(
    nodes: list[Hashable], ends: Positions, keys: list[Hashable] | None = None
) -> Callable[[Any], list[Any]]:
    def edges(places: Any) -> list[Any]:
        pairs = [(nodes[a], nodes[b]) for a, b in ends[places].tolist()]
        return (
            [(*pair, keys[at]) for pair, at in zip(pairs, places, strict=True)] if keys else pairs
        )

    return edges


def _from_networkx(graph: Any, objectives: Objectives, run: Run) -> Graph:
    """By its adjacency, since the views of edges take several times as long."""
    adjacency = dict(graph.adjacency())
    nodes, near = list(adjacency), list(adjacency.values())
    labels = Labels(nodes, list, are_two_way=True)
    heads = np.fromiter(map(labels.places.__getitem__, chain.from_iterable(near)), np.uint32)
    tails = np.repeat(np.arange(len(nodes), dtype=np.uint32), list(map(len, near)))
    ends, keys = np.stack([tails, heads], axis=1), None
    items = [item for neighbours in near for item in neighbours.values()]
    if not graph.is_directed():
        ends, items = ends[tails <= heads], list(compress(items, (tails <= heads).tolist()))
    if not items:
        raise InputError("the graph has no edges")
    if graph.is_multigraph():
        ends, keys = (
            np.repeat(ends, list(map(len, items)), axis=0),
            list(chain.from_iterable(items)),
        )
        items = [item for parallel in items for item in parallel.values()]
    labels.edges = _pairs(nodes, ends, keys)
    costs = attribute_table(
        items,
        objectives,
        Column("edge", lambda: labels.edges(np.arange(len(ends), dtype=np.uint32))),
    )
    # An id or a speed is no cost, and only the user knows what is.
    found = costs.objectives or []
    if objectives is None and (len(found) != 2 or "osmid" in found):
        raise InputError(f"name the `objectives`; the edges' numbers are {found}")
    run.keywords["objectives"] = checked(found)
    if "geometry" not in found:
        costs.columns.append(Column("geometry", partial(_attribute, items, "geometry")))

    def axis(name: str) -> list[Any]:
        values = (graph.nodes[node].get(name) for node in nodes)
        return [value if isinstance(value, numbers.Real) else None for value in values]

    places = Table(
        [Column(name, partial(axis, name)) for name in "xy"], len(nodes), Column.of("id", nodes)
    )
    places.naming = run.naming
    data = _engine.Data.edges(run.naming.ids(nodes), ends, graph.is_directed(), costs, places)
    return Graph(data, lambda: labels)


def columns_of_rows(rows: Any, *, are_ends_enough: bool = False) -> list[Any]:
    """Rows that start with two ends, as columns."""
    try:
        if isinstance(rows, np.ndarray) and rows.ndim == 2:
            columns = list(rows.T)
        else:
            rows = as_list(rows)
            columns = [list(cells) for cells in zip(*rows, strict=not are_ends_enough)]
            if any(isinstance(row, Mapping | Set | str) for row in rows[:1]):
                columns = []
    except (TypeError, ValueError):
        columns = []
    if len(columns) < (2 if are_ends_enough else 3):
        raise InputError(
            "expected a networkx graph, a DataFrame of edges, rows of two ends and their costs, "
            "a matrix for each objective, or a file's path"
        )
    return columns


def ends_table(columns: list[Any]) -> Table:
    return Table([Column.of("from", columns[0]), Column.of("to", columns[1])], len(columns[0]))


def _from_rows(rows: Any, objectives: Objectives, run: Run) -> Graph:
    columns = columns_of_rows(rows)
    table = ends_table(columns)
    table.naming = run.naming
    ids, ends = table.keys([1, 2])
    if NOWHERE in ends:
        raise InputError(f"row {ends.argmax() // 2} lacks an end")
    labels = Labels(table.keyed, _pairs(table.keyed, ends.reshape(-1, 2)), are_two_way=True)
    names = run.keywords["objectives"] = named(objectives, len(columns) - 2)
    edges = Column("edge", lambda: labels.edges(np.arange(table.rows, dtype=np.uint32)))
    costs = Table(list(map(Column.of, names, columns[2:])), table.rows, edges)
    costs.noun, costs.objectives = "edge", names
    return Graph(_engine.Data.edges(ids, ends, False, costs, None), lambda: labels)


def _from_matrices(data: object, objectives: Objectives, run: Run) -> Graph:
    found = matrices_of(data, objectives)
    nodes, matrices = found.rows, found.by_objective
    if set(nodes) != set(found.columns):
        raise InputError("the matrices' rows and columns must be the same places")
    if nodes != found.columns:
        places = {node: at for at, node in enumerate(found.columns)}
        order = [places[node] for node in nodes]
        matrices = {name: matrix.take(order, axis=1) for name, matrix in matrices.items()}

    def edges(cells: Positions) -> list[Any]:
        return [(nodes[cell // len(nodes)], nodes[cell % len(nodes)]) for cell in cells.tolist()]

    ids = run.naming.ids(nodes)
    data = _engine.Data.matrices(ids, ids, list(matrices.items()))
    return Graph(data, lambda: Labels(nodes, edges, are_two_way=True))
