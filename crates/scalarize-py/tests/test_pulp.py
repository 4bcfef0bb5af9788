"""PuLP's models. These tests run with versions 3 and 4, and need nothing else."""

import itertools
import math

import pulp
import pytest
import scalarize
from brute import efficient
from scalarize import InputError

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::scalarize.Note")


def shop():
    problem = pulp.LpProblem("shop", pulp.LpMaximize)
    x, y = (problem.add_variable(name, 0, 4, "Integer") for name in "xy")
    problem += 3 * x + y + 1
    problem += 2 * x + y <= 7
    problem += x + 2 * y >= 2
    return problem, x, y


def test_variables_may_be_used_often_and_the_objective_keeps_its_sense():
    problem, x, y = shop()
    plans = itertools.product(range(5), repeat=2)
    feasible = [[-3 * a - b - 1, a + b] for a, b in plans if 2 * a + b <= 7 and a + 2 * b >= 2]
    expected = sorted([-profit, staff] for profit, staff in efficient(feasible))
    for profit in problem.objective, y + 3 * x + 1:
        front = scalarize.milp(problem, {"profit": profit, "staff": x + y}, gap=0)
        assert (front.senses, sorted(front.points.tolist())) == (["max", "min"], expected)
        front.write_back(front.pick("profit"))
        assert (x.value(), y.value()) == (3, 1)


def test_two_objectives_equal_to_its_own_need_their_senses():
    problem, x, y = shop()
    twins = {"a": 3 * x + y + 1, "b": 3 * x + y + 1}
    with pytest.raises(InputError, match="say which to `maximize`"):
        scalarize.milp(problem, twins, gap=0)
    assert scalarize.milp(problem, twins, maximize="b", gap=0).senses == ["min", "max"]


def test_what_cannot_be_solved_as_it_is_meant_is_refused():
    problem, x, y = shop()
    x.lowBound = float("inf")
    with pytest.raises(InputError, match="no number"):
        scalarize.milp(problem, {"a": x, "b": y})
    problem, x, y = shop()
    if hasattr(problem, "add_sos_group"):
        problem.add_sos_group(pulp._rustcore.SosKind.Sos1, "one", {x: 1, y: 2})
    else:
        problem.sos1[0] = {x: 1, y: 2}
    with pytest.raises(InputError, match="special ordered sets"):
        scalarize.milp(problem, {"a": x, "b": y})


@pytest.mark.parametrize("factor", [2**-30, 1 + 2**-30, 1e-12 / 3])
def test_a_factor_near_a_round_number_stays(factor):
    problem = pulp.LpProblem("disks")
    size, count = (
        problem.add_variable("size", 2**40, 2**40),
        problem.add_variable("n", 0, None, "Integer"),
    )
    problem += factor * size + 0.5 <= count
    front = scalarize.milp(problem, {"a": count + 1, "b": 2 * count + 1}, factor=1)
    assert front.points[0, 0] - 1 == math.ceil(factor * 2**40 + 0.5)
