"""Frames of each library give what their files do, and data in memory go wherever files do."""

import json
import time

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scalarize
from brute import efficient
from scalarize import InputError

pytestmark = pytest.mark.filterwarnings("ignore::scalarize.Note")

KINDS = {
    "pandas": lambda frame: frame,
    "nullable": lambda frame: frame.convert_dtypes(),
    "objects": lambda frame: frame.astype(object),
    "polars": pl.from_pandas,
    "pyarrow": lambda frame: pa.concat_tables(
        pa.Table.from_pandas(p, preserve_index=False) for p in (frame[:2], frame[2:])
    ),
    "records": lambda frame: frame.to_records(index=False),
}
ROADS = pd.DataFrame(
    {
        "km": [9.5, np.nan, 1, 2, 7, 1],
        "to": ["c", "c", "b", "c", "c", "c"],
        "mins": [1, 1, 4, 4, 2, 1],
        "from": ["a", "a", "a", "b", "a", "d"],
        "oneway": [False, False, True, True, False, True],
    }
)


@pytest.mark.parametrize("kind", KINDS)
def test_a_frame_is_read_as_its_file(kind, tmp_path):
    ROADS.to_csv(tmp_path / "roads.csv", index=False)
    frame, given = KINDS[kind](ROADS), {"missing": "skip", "factor": 1}
    for solve, ends in (scalarize.path, "ac"), (scalarize.path, "ca"), (scalarize.tree, ""):
        ours, files = (
            solve(d, *ends, ["mins", "km"], **given) for d in (frame, tmp_path / "roads.csv")
        )
        assert ours.points.tolist() == files.points.tolist()
        for one in ours:
            assert (
                ROADS.loc[one.solution["edges"], ["mins", "km"]].sum().tolist()
                == one.point.tolist()
            )
    front = scalarize.points(frame, **given)
    assert (front.objectives, front.solutions[0]["row"]) == (["km", "mins"], 5)
    assert front.solutions[0]["cells"] == ROADS.loc[5].to_dict()
    with pytest.raises(InputError, match='row 1 has no "km"'):
        scalarize.points(frame)


@pytest.mark.parametrize("kind", KINDS)
def test_long_ids_keep_their_digits_beside_a_blank_row(kind):
    a = 2**60 + 1
    ends = {"u": pd.array([a, None, a + 1], "Int64"), "v": pd.array([a + 1, None, a + 2], "Int64")}
    frame = pd.DataFrame({**ends, "x": [1, None, 1], "y": [1, None, 1]})
    data = frame.astype(object).to_records(index=False) if kind == "records" else KINDS[kind](frame)
    assert scalarize.path(data, a, a + 2).solutions == [
        {"nodes": [a, a + 1, a + 2], "edges": [0, 2]}
    ]


@pytest.mark.parametrize("columns", [2, 3, 6])
def test_a_long_array_gives_its_efficient_rows_and_all_their_ties(columns):
    values = (
        np.random.default_rng(columns).integers(1, 4 + 200 // columns**2, (6000, columns)) * 1.0
    )
    front, rows = scalarize.points(values, factor=1), values.tolist()
    values[:] = 0
    distinct = np.unique(rows, axis=0)
    assert front.points.tolist() == [
        y.tolist() for y in distinct if (distinct <= y).all(axis=1).sum() == 1
    ]
    for one in front:
        tied = [one.solution, *one.solution["ties"]]
        assert sorted(row["row"] for row in tied) == [
            at for at, y in enumerate(rows) if y == one.point.tolist()
        ]
        assert all(list(row["cells"].values()) == one.point.tolist() for row in tied)


def test_queries_stops_and_coordinates_in_memory(tmp_path):
    roads = ROADS.dropna()
    pairs = [("a", "c"), ("a", "d"), ("a", "z")]
    table = pl.DataFrame({"trip": [1, 2, 3], "target": list("cdz"), "source": list("aaa")})
    (tmp_path / "trips").write_text("a c\na d\na z\n")
    for queries in pairs, np.array(pairs), table, tmp_path / "trips":
        found, none, unknown = scalarize.path(roads, queries=queries, factor=1)
        assert found.solutions == scalarize.path(roads, "a", "c", factor=1).solutions
        assert (type(none), type(unknown)) == (scalarize.Infeasible, InputError)
    for stops in ["c", "a"], pl.Series(["c", "a"]), pa.array(["c", "a"]), pd.DataFrame(["c", "a"]):
        assert scalarize.tour(roads, stops=stops).solutions[0]["nodes"][0] == "c"
    places = {"a": (7.0, 50.0), "b": (7.5, 50.0), "c": (8.0, 51.0), "d": (9.0, 52.0)}
    indexed = pd.DataFrame.from_dict(places, "index", columns=["lon", "lat"]).iloc[::-1, ::-1]
    for given in places, indexed, pl.from_pandas(indexed.reset_index(names="id")):
        scalarize.path(roads, "a", "c", coordinates=given, format="geojson", output=tmp_path / "o")
        line = json.loads((tmp_path / "o").read_text())["features"][0]["geometry"]["coordinates"]
        assert line == [list(places[node]) for node in "abc"]


def test_check_takes_points_in_memory_on_both_sides():
    reference = pd.DataFrame({"a": [1, 2, 4], "b": [4, 2, 1]})
    some, front = reference.iloc[[0, 2], ::-1], scalarize.points(reference, factor=1)
    for subject, against in (
        (some, reference),
        (pl.from_pandas(some), front),
        (some.to_numpy(), reference.to_numpy()),
    ):
        assert scalarize.check(subject, against)["smallest_factor"] == 2
    assert scalarize.check(front, pa.table(some))["holds"]


def test_a_front_says_what_it_cannot_give():
    front = scalarize.points([[1, 1], [2, 2]], ["cost", "speed"], maximize="speed", gap=0)
    assert front.senses == ["min", "max"] and front.pick(np.array([0, 1])).index == 1
    for wrong, kind, cause in [
        (lambda: front[2], IndexError, "has 2 solutions"),
        (lambda: front[:1], TypeError, "one position"),
        (lambda: front.pick(0), InputError, r"front\[0\]"),
        (lambda: front.pick({"speed": 1, "cost": 2}), InputError, "in the order"),
        (lambda: front.pick("height"), InputError, "`pick`"),
        (lambda: scalarize.tree(nx.Graph(), plain=True), TypeError, "plain"),
    ]:
        with pytest.raises(kind, match=cause):
            wrong()


def test_the_time_of_converting_counts_against_the_limit():
    class Slow(list):
        def __array__(self, *_, **__):
            time.sleep(0.2)
            return np.array([[1.0, 2.0], [2.0, 1.0]])

    assert scalarize.points(Slow([[1, 2], [2, 1]]), time_limit=0.1).status == "time-limit"
    assert (
        efficient([[1, 2], [2, 1]])
        == scalarize.points([[1, 2], [2, 1]], time_limit=60).points.tolist()
    )


def test_durations_and_short_floats_count_as_they_are_printed():
    minutes, seconds = (np.timedelta64(2, unit) for unit in "ms")
    roads = nx.DiGraph(
        [
            (0, 2, {"t": minutes, "km": 1}),
            (0, 1, {"t": seconds, "km": 1}),
            (1, 2, {"t": seconds, "km": 1}),
        ]
    )
    assert scalarize.path(roads, 0, 2, factor=1).points.tolist() == [[4, 2], [120, 1]]
    times = np.array([["NaT", 1], [2, 1]], "m8[m]")
    nullable = pd.DataFrame([[1, 1], [1, None]], dtype="Float64")
    assert scalarize.assignment([pd.DataFrame(times), nullable]).points.tolist() == [[180, 2]]
    items = pd.DataFrame({"a": [1, 2], "b": [2, 1], "weight": np.float32([0.1, 0.2])})
    for weight in "weight", items["weight"].to_numpy():
        assert scalarize.knapsack(items, 0.3, weight=weight).points.tolist() == [[3, 3]]


def test_headings_say_which_end_is_which():
    edges = pd.DataFrame({"end": ["b"], "start": ["a"], "km": [1], "t": [1]})
    (front,) = scalarize.path(
        edges, queries=pd.DataFrame({"dest": ["b"], "orig": ["a"]}), directed=True
    )
    assert front.solutions[0]["nodes"] == ["a", "b"]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: scalarize.tree(ROADS[:0]), "no rows"),
        (lambda: scalarize.points(ROADS.assign(km=np.nan)), 'has no "km"'),
        (lambda: scalarize.points(np.eye(2) * 1j), "complex128 is no cost"),
        (lambda: scalarize.set_cover([[1], 2], np.ones((2, 2))), "a collection"),
        (
            lambda: scalarize.set_cover([["oak"], ["elm"]], [[1, 1], [1, None]], missing="skip"),
            "elm",
        ),
        (lambda: scalarize.knapsack(ROADS, 1), "one of the columns"),
    ],
)
def test_what_cannot_be_used_is_named(call, cause):
    with pytest.raises(scalarize.Error, match=cause):
        call()
