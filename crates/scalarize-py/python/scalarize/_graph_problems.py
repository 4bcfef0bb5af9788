"""The problems on graphs."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Unpack, overload

from . import _engine
from ._columns import Column, as_list
from ._errors import Error, InputError
from ._frames import frame_table, is_frame
from ._front import Front
from ._graphs import (
    Graph,
    Labels,
    attribute_table,
    columns_of_rows,
    edge_table,
    ends_table,
    graph_of,
    is_networkx,
)
from ._options import FilePath, Files, Objectives, Options, checked
from ._run import Run, files_of
from ._tables import table_of

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from numpy.typing import ArrayLike

    GraphLike = nx.Graph[Any] | pd.DataFrame | dict[str, Any] | ArrayLike | Files
    Queries = Iterable[tuple[Hashable, Hashable]] | pd.DataFrame | ArrayLike | FilePath


class Network:
    """A graph that is converted once, for many calls of `path`. Threads may share it.

    It takes what `path` does, and also the file of `prepare`.
    """

    def __init__(
        self,
        graph: GraphLike,
        objectives: Objectives = None,
        *,
        directed: bool | None = None,
        **options: Unpack[Options],
    ) -> None:
        with Run(options, directed=directed) as run:
            self._read(graph, objectives, run)

    def _read(self, graph: GraphLike, objectives: Objectives, run: Run) -> None:
        self._graph = graph_of(graph, objectives, run)
        self._network = _engine.Network(run.engine, self._graph.read(run))

    def __reduce__(self) -> str:
        raise TypeError(
            "a Network cannot be pickled; `prepare` writes a file that each process can open"
        )

    def path(self, source: Hashable, target: Hashable, **options: Unpack[Options]) -> Front:
        """Routes between two nodes."""
        return path(self, source, target, **options)

    def _route(self, source: Hashable, target: Hashable, run: Run) -> Front:
        ends = map(self._graph.node, (source, target))
        return run.front(self._network.path(run.engine, *ends), self._graph.restore)

    def _routes(self, queries: Any, run: Run) -> list[Front | Error]:
        file = queries if isinstance(queries, str | os.PathLike) else None
        if is_frame(queries):
            table = frame_table(queries)
            places = run.engine.ends_among(table.headings[1:])
            if places is None and len(table.columns) != 2:
                raise InputError(f"name the `ends` among the queries' columns {table.headings[1:]}")
            queries = zip(*(table.columns[at].cells() for at in places or (0, 1)), strict=True)
        pairs = [] if file is not None else as_list(queries)
        if wrong := [
            p for p in pairs if isinstance(p, str) or not hasattr(p, "__len__") or len(p) != 2
        ]:
            raise InputError(f"a query is a source and a target, not {wrong[0]!r}")
        trips = [list(map(self._graph.node, pair)) for pair in pairs]
        answers = self._network.paths(run.engine, trips, file)
        return [a if isinstance(a, Error) else run.front(a, self._graph.restore) for a in answers]


@overload
def path(
    graph: GraphLike | Network,
    source: Hashable,
    target: Hashable,
    objectives: Objectives = None,
    *,
    directed: bool | None = None,
    **options: Unpack[Options],
) -> Front: ...
@overload
def path(
    graph: GraphLike | Network,
    *,
    queries: Queries,
    objectives: Objectives = None,
    directed: bool | None = None,
    **options: Unpack[Options],
) -> list[Front | Error]: ...
def path(
    graph: GraphLike | Network,
    source: Hashable = None,
    target: Hashable = None,
    objectives: Objectives = None,
    *,
    queries: Queries | None = None,
    directed: bool | None = None,
    **options: Unpack[Options],
) -> Front | list[Front | Error]:
    """Routes between two nodes. A solution has `nodes` and `edges`, as walked.

    `queries` are pairs of nodes, in a list, a frame or a file. Each gives its front or its error.
    """
    if [source is None, target is None] != [queries is not None] * 2:
        raise InputError("give a `source` and a `target`, or else `queries`")
    with Run(options, directed=directed) as run:
        if not isinstance(graph, Network):
            network = Network.__new__(Network)
            network._read(graph, objectives, run)
        elif objectives is None and directed is None:
            network = graph
        else:
            raise InputError("a Network gets its `objectives` and `directed` when it is made")
        return (
            network._route(source, target, run)
            if queries is None
            else network._routes(queries, run)
        )


def prepare(
    graph: GraphLike, output: FilePath, objectives: Objectives = None, **options: Any
) -> None:
    """Writes a file on which `path` and `Network` are many times as fast. Its ids are text."""
    with Run(options, directed=options.pop("directed", None), output=output) as run:
        data = graph_of(graph, objectives, run).data
        _engine.prepare(run.engine, data)


def _solve(
    problem: Callable[..., _engine.Document],
    data: GraphLike,
    objectives: Objectives,
    run: Run,
    arguments: Callable[[Graph], Iterable[object]] = lambda _: (),
) -> Front:
    with run:
        graph = graph_of(data, objectives, run)
        read = graph.read(run)
        return run.front(problem(run.engine, read, *arguments(graph)), graph.restore)


def tree(graph: GraphLike, objectives: Objectives = None, **options: Unpack[Options]) -> Front:
    """Spanning trees. A solution has `edges`, and their ends as `pairs`."""
    return _solve(_engine.tree, graph, objectives, Run(options))


def matching(graph: GraphLike, objectives: Objectives = None, **options: Unpack[Options]) -> Front:
    """Perfect matchings. A solution has `edges` and `pairs`."""
    return _solve(_engine.matching, graph, objectives, Run(options))


def cut(
    graph: GraphLike,
    source: Hashable,
    target: Hashable,
    objectives: Objectives = None,
    *,
    directed: bool | None = None,
    **options: Unpack[Options],
) -> Front:
    """Edges that separate two nodes. A solution has `edges` and `pairs`."""
    run = Run(options, directed=directed)
    return _solve(_engine.cut, graph, objectives, run, lambda g: map(g.node, (source, target)))


def k_tree(
    graph: GraphLike,
    vertices: int,
    objectives: Objectives = None,
    *,
    root: Hashable = None,
    plain: bool = False,
    **options: Unpack[Options],
) -> Front:
    """Trees on so many vertices. A solution has `nodes`, `edges` and `pairs`."""

    def arguments(own: Graph) -> list[object]:
        return [vertices, None if root is None else own.node(root)]

    return _solve(_engine.k_tree, graph, objectives, Run(options, plain=plain), arguments)


def edge_dominating_set(
    graph: GraphLike,
    objectives: Objectives = None,
    *,
    plain: bool = False,
    **options: Unpack[Options],
) -> Front:
    """Edges that touch every edge. A solution has `edges` and `pairs`."""
    return _solve(_engine.edge_dominating_set, graph, objectives, Run(options, plain=plain))


def k_center(
    graph: GraphLike,
    centers: int,
    objectives: Objectives = None,
    *,
    shortest_paths: bool = False,
    **options: Unpack[Options],
) -> Front:
    """Centres that keep every point near. A solution has `nodes`, and `assignment` as a dict."""
    arguments = centers, bool(shortest_paths)
    return _solve(_engine.k_center, graph, objectives, Run(options), lambda _: arguments)


def tour(
    graph: GraphLike,
    objectives: Objectives = None,
    *,
    stops: Iterable[Hashable] | FilePath | None = None,
    directed: bool | None = None,
    ptas: float | None = None,
    plain: bool = False,
    **options: Unpack[Options],
) -> Front:
    """Round trips through all nodes, or through `stops`. A walk has `nodes` and `edges`."""

    def arguments(own: Graph) -> list[object]:
        if stops is None or isinstance(stops, str | os.PathLike):
            return [stops]
        columns = frame_table(stops).columns if is_frame(stops) else [Column.of("", stops)]
        if len(columns) != 1:
            raise InputError("give one column as the `stops`")
        return [list(map(own.node, columns[0].cells()))]

    run = Run(options, directed=directed, ptas=ptas, plain=plain)
    return _solve(_engine.tour, graph, objectives, run, arguments)


def vertex_cover(
    graph: GraphLike,
    objectives: Objectives = None,
    *,
    vertex_costs: Any = None,
    ptas: float | None = None,
    plain: bool = False,
    **options: Unpack[Options],
) -> Front:
    """Vertices that touch every edge. A solution has `nodes`.

    The costs are attributes of a networkx graph's nodes, or else `vertex_costs`: a DataFrame or
    dict by node, an array, or a file.
    """
    given: Any = graph
    with Run(options, ptas=ptas, plain=plain) as run:
        if paths := files_of(given):
            edges = _engine.Data.files(paths)
        elif is_frame(given):
            edges = run.data(edge_table(given))
        else:
            rows = given.edges if is_networkx(given) else given
            edges = run.data(ends_table(columns_of_rows(rows, are_ends_enough=True)))
        if paths := files_of(vertex_costs):
            costs = run.files(paths, objectives)
            return run.front(_engine.vertex_cover(run.engine, edges, costs))
        if vertex_costs is not None:
            table = table_of(vertex_costs, objectives)
        elif is_networkx(given):
            nodes: Mapping[Hashable, Any] = given.nodes
            table = attribute_table(list(nodes.values()), objectives, Column.of("node", nodes))
            checked(table.objectives or ())
        else:
            raise InputError("the vertices need `vertex_costs`")
        costs = run.costs(table)
        document = _engine.vertex_cover(run.engine, edges, costs)
        return run.front(document, Labels(table.keyed, list).restore)
