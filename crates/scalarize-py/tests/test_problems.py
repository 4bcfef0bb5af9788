"""The built-in problems on what their users hold, against enumeration."""

import itertools
import random
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scalarize
from brute import efficient

NAMES = ["km", "time, net"]
# Nodes whose texts collide, or mean something to a reader.
NODES = [1, "1", (0, "a"), "Total", frozenset({"<&"}), 2.0]


def graph_of(kind, seed=1, edges=12):
    draw, graph = random.Random(seed), kind()
    ring = list(zip(NODES, NODES[1:] + NODES[:1], strict=True))
    for a, b in ring + [draw.sample(NODES, 2) for _ in range(edges - len(ring))]:
        graph.add_edge(a, b, **{name: draw.randint(1, 9) for name in NAMES}, lanes=2)
    return graph


def point(graph, edges):
    return [sum(graph.edges[edge][name] for edge in edges) for name in NAMES]


def assert_whole(front, feasible, recost):
    assert (front.factor, front.points.tolist()) == (1, efficient(feasible))
    assert [recost(solution) for solution in front.solutions] == front.points.tolist()
    assert front.verify()


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_routes_come_back_in_the_users_nodes_and_keys(kind):
    graph = graph_of(kind, edges=18)
    network = scalarize.Network(graph, NAMES)
    for source, target in itertools.permutations(NODES, 2):
        routes = nx.all_simple_edge_paths(graph, source, target)
        front = scalarize.path(network, source, target, factor=1)
        assert_whole(front, [point(graph, r) for r in routes], lambda s: point(graph, s["edges"]))
        for route in front.solutions:
            assert [edge[:2] for edge in route["edges"]] == list(itertools.pairwise(route["nodes"]))
    alone = scalarize.path(graph, source, target, objectives=NAMES, factor=1)
    assert (alone.solutions, alone.objectives) == (front.solutions, NAMES)


def is_tree(edges, size):
    part = nx.MultiGraph([edge[:2] for edge in edges])
    return len(part) == size and nx.is_tree(part)


def ends(edges):
    return [end for edge in edges for end in edge[:2]]


GRAPH = graph_of(nx.MultiGraph, edges=10)
EDGE_SETS = {
    "tree": (scalarize.tree, lambda edges: is_tree(edges, 6)),
    "matching": (scalarize.matching, lambda edges: len(edges) == 3 and len(set(ends(edges))) == 6),
    "k_tree": (
        lambda graph, **options: scalarize.k_tree(graph, 3, root="Total", **options),
        lambda edges: is_tree(edges, 3) and "Total" in ends(edges),
    ),
    "edge_dominating_set": (
        scalarize.edge_dominating_set,
        lambda edges: all({a, b} & set(ends(edges)) for a, b, _ in GRAPH.edges),
    ),
    "cut": (
        lambda graph, **options: scalarize.cut(graph, 1, "Total", **options),
        lambda edges: not nx.has_path(nx.restricted_view(GRAPH, [], edges), 1, "Total"),
    ),
}


@pytest.mark.parametrize("name", EDGE_SETS)
def test_sets_of_edges(name):
    solve, is_feasible = EDGE_SETS[name]
    sets = (s for size in range(1, 9) for s in itertools.combinations(GRAPH.edges, size))
    feasible = [point(GRAPH, edges) for edges in sets if is_feasible(edges)]
    front = solve(GRAPH, objectives=NAMES, factor=1)
    assert_whole(front, feasible, lambda solution: point(GRAPH, solution["edges"]))


def test_faults_in_a_graph_are_named():
    graph = graph_of(nx.Graph)
    with pytest.raises(ValueError, match='`target`: the data has no node "x"'):
        scalarize.path(graph, 1, "x", NAMES)
    with pytest.raises(ValueError, match="no edge has 'toll'"):
        scalarize.tree(graph, ["km", "toll"])
    with pytest.raises(ValueError, match="name the `objectives`"):
        scalarize.tree(graph)
    graph.add_node("island")
    with pytest.raises(scalarize.Infeasible, match="island"):
        scalarize.tree(graph, NAMES)


def test_a_round_trip_through_stops_and_covers_of_vertices():
    graph = graph_of(nx.DiGraph)
    for walk in scalarize.tour(graph, NAMES, stops=["Total", 1, 2.0]):
        assert walk.solution["nodes"][0] == "Total" and {1, 2.0} <= set(walk.solution["nodes"])
        assert point(graph, walk.solution["edges"]) == walk.point.tolist()
    costs = pd.DataFrame({"a": [3, 1, 4, 1, 5, 9], "b": [2, 7, 1, 8, 2, 8]}, index=NODES)
    sets = (list(s) for size in range(7) for s in itertools.combinations(NODES, size))
    covers = [nodes for nodes in sets if all(a in nodes or b in nodes for a, b in graph.edges)]
    table = costs.to_dict("index")

    def total(nodes):
        return [sum(table[node][name] for node in nodes) for name in "ab"]

    nx.set_node_attributes(graph, table)
    for given in {"vertex_costs": costs}, {}:
        front = scalarize.vertex_cover(graph, factor=1, **given)
        assert_whole(front, map(total, covers), lambda solution: total(solution["nodes"]))


def test_an_edge_table_keeps_its_labels_and_its_one_way_streets():
    rows = [(7, 8, 0, True, 1.5, 9), (8, 9, 0, False, 1.5, 9), (9, 7, 0, True, 1.0, 1)]
    rows += [(7, 9, 0, True, 5.0, 2)]
    edges = pd.DataFrame(rows, columns=["u", "v", "key", "oneway", "length", "travel_time"])
    front = scalarize.path(
        edges.set_index(["u", "v", "key"]), 7, 9, ["length", "travel_time"], factor=1
    )
    assert front.points.tolist() == [[3, 18], [5, 2]]
    assert front.solutions[0] == {"nodes": [7, 8, 9], "edges": [(7, 8, 0), (8, 9, 0)]}
    plain = scalarize.path(np.array([[7, 8, 1, 2], [8, 9, 3, 4]]), 9, 7)
    assert plain.solutions == [{"nodes": [9, 8, 7], "edges": [(9, 8), (8, 7)]}]


def test_matrices():
    costs = np.random.default_rng(1).integers(1, 30, (2, 5, 5)).astype(float)
    orders = list(itertools.permutations(range(5)))

    def total(pairs):
        return sum(costs[:, a, b] for a, b in pairs).tolist()

    def trip(order):
        return total(zip(order, [*order[1:], order[0]], strict=True))

    assert_whole(scalarize.tour(costs, factor=1), map(trip, orders), lambda s: trip(s["nodes"]))
    costs[0, 1, 2] = np.nan
    frames = {
        name: pd.DataFrame(matrix, index=list("abcde")).iloc[::step]
        for name, matrix, step in zip("xy", costs, (1, -1), strict=True)
    }
    assert_whole(
        scalarize.assignment(frames, factor=1),
        [total(enumerate(order)) for order in orders if order[1] != 2],
        lambda solution: total(("abcde".index(a), b) for a, b in solution["pairs"]),
    )
    costs[1, 3] = np.inf
    with pytest.raises(scalarize.Infeasible, match='for row "3"'):
        scalarize.assignment(costs)

    line = abs(np.subtract.outer([0, 1, 9, 10], [0, 1, 9, 10]))
    front = scalarize.k_center([line, 2 * line], 2, factor=1)
    assert front.points.tolist() == [[1, 2]] and front.solutions[0]["assignment"][3] in (2, 3)


def test_tables():
    table = pd.DataFrame(
        {"loss": [0.5, 0.25, 0.25, np.nan, 1], "speed": [9, 4, 4, 9, 1], "kind": list("abcde")},
        index=["r1", "r2", "r3", "r4", "r5"],
    )
    with pytest.raises(ValueError, match="row 'r4' has no \"loss\"; `missing="):
        scalarize.points(table)
    front = scalarize.points(table, maximize="speed", missing="skip", gap=0)
    assert [solution["row"] for solution in front.solutions] == ["r2", "r1"]
    assert front.solutions[0]["ties"][0] == {"row": "r3", "cells": table.loc["r3"].to_dict()}

    items = pd.DataFrame({"weight": [0.1, 0.2, 0.3], "a": [1, 2, 4], "b": [2, 2, 1]}, list("xyz"))
    front = scalarize.knapsack(items, 0.3, factor=1)
    assert front.solutions == [{"items": ["x", "y"]}, {"items": ["z"]}]

    sets = {"north": {"a", "b"}, "south": ["c"], "all": "abc"}
    costs = pd.DataFrame({"euro": [9, 1, 1], "days": [1, 5, 5]}, ["all", "north", "south"])
    front = scalarize.set_cover(sets, costs, factor=1)
    assert front.solutions == [{"sets": ["north", "south"]}, {"sets": ["all"]}]


def test_files_and_the_other_commands(samples, tmp_path):
    roads = scalarize.path(samples / "roads.csv", "a1", "e5", factor=1, report=tmp_path / "r.html")
    assert "<svg" in (tmp_path / "r.html").read_text()
    scalarize.prepare(samples / "roads.csv", tmp_path / "roads")
    again = scalarize.Network(tmp_path / "roads").path("a1", "e5", factor=1)
    assert again.points.tolist() == roads.points.tolist()
    scalarize.prepare(nx.Graph([("a", "b", {"km": 1, "fee": 2})]), tmp_path / "own")
    assert scalarize.path(tmp_path / "own", "a", "b").objectives == ["km", "fee"]

    fronts = [
        scalarize.demo(),
        scalarize.milp(samples / "plants.lp"),
        scalarize.set_cover(samples / "depots.txt"),
        scalarize.knapsack(samples / "cargo.csv", 100),
        scalarize.vertex_cover(samples / "corridors.csv", vertex_costs=samples / "cameras.csv"),
        scalarize.exec([sys.executable, samples / "portfolio.py"], ["v", "f"], non_negative=True),
    ]
    assert all(front.status == "reached" and front.verify() for front in fronts)
    assert scalarize.tight("3.9", 2).count("\n") >= 3
    with pytest.raises(scalarize.InputError, match="absent.csv"):
        scalarize.tree("absent.csv")
