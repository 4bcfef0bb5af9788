"""Pyomo and PuLP models, against enumeration."""

import itertools

import pulp
import pyomo.environ as pyo
import pytest
import scalarize
from brute import efficient

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::scalarize.Note")


def cost(x, y, z):
    return 3 * x + 5 * y - 2 * z + 10


def jobs(x, y, z):
    return 2 * x + 4 * y - z - 0.5


def feasible():
    ranges = itertools.product(range(5), range(2), range(-2, 3))
    return [(x, y, z) for x, y, z in ranges if 1 <= x + 2 * y + z + 1 <= 5 and x - z >= 1]


FRONT = [[c, -j] for c, j in efficient((cost(*v), -jobs(*v)) for v in feasible())]


def pyomo_model():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(["north plant"], domain=pyo.NonNegativeIntegers, bounds=(0, 4))
    model.y = pyo.Var(domain=pyo.Binary)
    model.z = pyo.Var(domain=pyo.Integers, bounds=(-2, 2))
    model.least = pyo.Param(initialize=1, mutable=True)
    values = model.x["north plant"], model.y, model.z
    model.range = pyo.Constraint(expr=(1, values[0] + 2 * model.y + model.z + 1, 5))
    model.lead = pyo.Constraint(expr=values[0] - model.z >= model.least)
    model.off = pyo.Constraint(expr=model.y >= 1)
    model.off.deactivate()
    return model, values


def test_pyomo():
    model, values = pyomo_model()
    model.jobs = pyo.Objective(expr=jobs(*values), sense=pyo.maximize)
    front = scalarize.milp(model, {"total cost": cost(*values), "jobs": model.jobs}, factor=1)
    assert (front.objectives, front.points.tolist()) == (["total cost", "jobs"], FRONT)
    for choice in front:
        front.write_back(choice)
        assert [pyo.value(cost(*values)), pyo.value(model.jobs)] == choice.point.tolist()
    assert values[0].name in front.solutions[-1]["variables"]


def test_pulp():
    model = pulp.LpProblem()
    x, y, z = values = (
        pulp.LpVariable("x", 0, 4, "Integer"),
        pulp.LpVariable("y", cat="Binary"),
        pulp.LpVariable("z", -2, 2, "Integer"),
    )
    model += x + 2 * y + z + 1 >= 1
    model += x + 2 * y + z + 1 <= 5
    model += x - z >= 1
    objectives = {"cost": cost(*values), "jobs": jobs(*values)}
    front = scalarize.milp(model, objectives, maximize=["jobs"], factor=1)
    assert front.points.tolist() == FRONT
    front.write_back(front.pick("jobs"))
    assert pulp.value(objectives["jobs"]) == FRONT[-1][1] and model.valid()


def test_what_is_not_linear_or_has_no_solution_is_named():
    model, (x, y, z) = pyomo_model()
    with pytest.raises(ValueError, match="objective 'b' is not linear"):
        scalarize.milp(model, {"a": x, "b": x * z})
    model.free = pyo.Var()
    with pytest.raises(scalarize.Unbounded, match="depth"):
        scalarize.milp(model, {"a": x, "depth": model.free})
    model.never = pyo.Constraint(expr=x + y >= 9)
    with pytest.raises(scalarize.Infeasible):
        scalarize.milp(model, {"a": x, "b": z})
    model.sos = pyo.SOSConstraint(var=model.x, sos=1)
    with pytest.raises(ValueError, match="SOSConstraint"):
        scalarize.milp(model, {"a": x, "b": z})


def test_pyomo_kernel_and_another_models_variables_are_named():
    import pyomo.kernel as kernel

    block = kernel.block()
    block.x = kernel.variable(lb=0, ub=1)
    with pytest.raises(scalarize.InputError, match="pyomo.kernel is not supported"):
        scalarize.milp(block, {"a": block.x, "b": -block.x})
    model = pyo.ConcreteModel()
    model.x = pyo.Var(domain=pyo.Binary)
    model.must = pyo.Constraint(expr=model.x >= 1)
    with pytest.raises(scalarize.InputError, match="'x' is of another model"):
        scalarize.milp(model.clone(), {"a": model.x, "b": -model.x})
