"""Inputs that could be taken for another problem: each gives the right front or an error."""

import numpy as np
import pandas as pd
import pulp
import pyomo.environ as pyo
import pytest
import scalarize
from pandas import DataFrame
from scalarize import InputError

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::scalarize.Note")


@pytest.mark.parametrize(
    ("row", "most"),
    [
        (lambda x: 0.1 * x + 5.2 <= 5.5, 3),
        (lambda x: 0.1 * x + 5.2 == 5.5, 3),
        (lambda x: 0.1 * x + 1000.2 <= 1000.5, 3),
        (lambda x: 1.1 * x <= x + 0.2, 2),
        (lambda x: x + 0.1 + 0.2 == 0.3, 0),
        (lambda x: x <= 2.999999999999, 2),
    ],
)
def test_decimals_in_a_row_count_as_written(row, most):
    problem, x = pulp.LpProblem("m"), pulp.LpVariable("x", 0, 5, "Integer")
    problem += row(x)
    model = pyo.ConcreteModel()
    model.x = pyo.Var(domain=pyo.Integers, bounds=(0, 5))
    model.row = pyo.Constraint(expr=row(model.x))
    for source, variable in [(problem, x), (model, model.x)]:
        objectives = {"n": variable + 1, "v": 2 * variable + 1}
        front = scalarize.milp(source, objectives, maximize=True, gap=0.01)
        assert front.points.tolist() == [[most + 1, 2 * most + 1]]


def test_fixed_variables_and_unusable_models():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(3), domain=pyo.Binary)
    x, y, z = model.x.values()
    model.row = pyo.Constraint(expr=0.1 * x + 1.1 * y + 2.2 * z <= 3.4)
    y.fix(1)
    z.fix(1)
    objectives = {"a": x + y, "b": x + z}
    front, other = (scalarize.milp(model, objectives, maximize=True, gap=0.01) for _ in range(2))
    assert front.solutions == [{"variables": {"x[0]": 1, "x[1]": 1, "x[2]": 1}}]
    with pytest.raises(InputError, match="another front"):
        front.write_back(other.pick())
    for bad in (None, "x", model.x):
        with pytest.raises(InputError, match="objective"):
            scalarize.milp(model, {"a": x, "b": bad})
    with pytest.raises(InputError, match="not a dict"):
        scalarize.milp(model, objectives, maximize={"a": True, "b": False})
    model.deactivate()
    with pytest.raises(InputError, match="deactivated"):
        scalarize.milp(model, objectives)


def test_labels_count_and_not_positions():
    costs = DataFrame({"a": [9, 1, 1], "b": [9, 1, 1]}).sort_values("a")
    assert scalarize.set_cover([{1, 2}, {1}, {2}], costs, factor=1).solutions == [{"sets": [1, 2]}]
    items = DataFrame({"p": [10, 1], "q": [10, 1]}, ["gold", "lead"])
    weights = pd.Series({"lead": 1, "gold": 100}, name="w")
    for table in (items, items.assign(w=weights)):
        front = scalarize.knapsack(table, 5, weight=weights, factor=1)
        assert (front.solutions, front.objectives) == ([{"items": ["lead"]}], ["p", "q"])
    columns = {"a": pd.Series({"x": 1, "y": 2}), "b": pd.Series({"y": 1, "x": 5})}
    rows = {"x": {"a": 1, "b": 5}, "y": {"b": 1, "a": 2}}
    for table in (columns, rows, {"a": [1, 2], "b": [5, 1]}, {"x": [1, 5], "y": [2, 1]}):
        assert scalarize.points(table, ["a", "b"], factor=1).points.tolist() == [[1, 5], [2, 1]]
    masked = np.ma.masked_equal([[0, 5], [5, 0]], 0)
    assert scalarize.assignment([masked, masked]).points.tolist() == [[10, 10]]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: scalarize.set_cover(np.eye(3), np.ones((3, 2))), "zeros and ones"),
        (lambda: scalarize.set_cover([[1, 0, 0], [0, 1, 1]], np.ones((2, 2))), "zeros and ones"),
        (lambda: scalarize.points({"a": [1, 2], "b": [2, 1]}), "rows or columns"),
        (lambda: scalarize.assignment([DataFrame(np.eye(2)), np.eye(2)]), "or none"),
        (lambda: scalarize.path(edges([("s", 1, 1, 1), ("1", "t", 1, 1)]), "s", "t"), "the same"),
        (lambda: scalarize.path(edges([("s", "a", 1, 1), ("a ", "t", 1, 1)]), "s", "t"), "same"),
    ],
)
def test_what_is_ambiguous_is_refused(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def edges(rows):
    return DataFrame(rows, columns=["from", "to", "km", "mins"])


def test_an_edge_table_means_what_it_holds():
    legs = DataFrame({"a": [0, 1, 0], "b": [1, 2, 2], "km": [1, 1, 5], "mins": [3, 3, 1]})
    for table in (legs.rename_axis("leg"), legs.astype(float), legs.set_index(["a", "b"])):
        front = scalarize.path(table, 0, 2, ["km", "mins"], factor=1)
        assert front.points.tolist() == [[2, 6], [5, 1]]
    table = edges([("s", "# a", 1, 1), (None,) * 4, ("# a", "t", 1, 1), ("s", "t", 9, 9)])
    front = scalarize.path(table.rename_axis("segment"), "s", "t", factor=1)
    assert front.solutions == [{"nodes": ["s", "# a", "t"], "edges": [0, 2]}]
    assert front.objectives == ["km", "mins"]
    table = DataFrame({"km": [1, 2], "mins": [2, 1], "from": ["1", "2"], "to": ["2", "3"]})
    assert scalarize.path(table, "1", "3").solutions[0]["nodes"] == ["1", "2", "3"]
    assert len(scalarize.path([((0, 0), (0, 1), 1, 1)], (0, 0), (0, 1))) == 1


def test_a_function_may_reuse_its_solution_but_not_label_its_point():
    plans, chosen = [(1, 9), (3, 3), (9, 1)], [None]

    def solver(weights):
        chosen[0] = min(range(3), key=lambda plan: np.dot(weights, plans[plan]))
        return {"point": plans[chosen[0]], "solution": chosen}

    known = {"objectives": ["a", "b"], "sigma": 1, "non_negative": True}
    assert scalarize.solve(solver, **known).solutions == [[0], [1], [2]]
    for point in ({0: 5, 1: 7}, {5, 7}, pd.Series({"b": 7, "a": 5})):
        with pytest.raises(scalarize.SolverError, match="list of numbers"):
            scalarize.solve(lambda _, point=point: {"point": point}, **known)
