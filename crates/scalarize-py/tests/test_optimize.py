"""`optimize` with the real modelling tools and solvers, against enumeration and closed forms."""

import itertools
import json
import multiprocessing
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
import scalarize
import tools
from brute import efficient, true_factor
from scalarize import InputError

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::scalarize.Note")


def whole_front_and_back(tool, is_hard, solver, folder):
    make = getattr(tools, tool)
    model, objectives, values = make(is_hard) if is_hard else make()
    has_product, has_set = is_hard and tool != "pulp", is_hard and tool == "pulp"
    value = lambda x: list(tools.objectives(x, has_product).values())  # noqa: E731
    plans = [x for x in tools.plans() if not (has_set and x[0] and x[1])]
    expected = sorted([-a, b] for a, b in efficient([-a, b] for a, b in map(value, plans)))
    for _ in range(2):
        front = scalarize.optimize(model, objectives, solver=solver, gap=0, journal=folder / "j")
        assert (front.status, front.senses, front.gap) == ("reached", ["max", "min"], 0)
        assert sorted(front.points.tolist()) == expected and front.verify()
    front.write_back(one := front.pick())
    assert value(values()) == one.point.tolist() and tuple(values()) in plans
    front.save(folder / "front.json")
    model, _, values = make(is_hard) if is_hard else make()
    scalarize.load(folder / "front.json").write_back(one.index, model)
    assert value(values()) == one.point.tolist()


def apart(function, *arguments):
    """ortools and highspy each bring a HiGHS of their own, and cannot be in one process."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


@pytest.mark.parametrize(
    ("tool", "is_hard", "solver"),
    [
        *(
            (tool, False, None)
            for tool in "pyomo pulp linopy highspy gurobipy pyscipopt cvxpy".split()
        ),
        *((tool, True, None) for tool in "pyomo pulp gurobipy pyscipopt".split()),
        ("pyomo", True, "gurobi"),
        ("pyomo", False, "appsi_highs"),
        ("pulp", False, "cbc"),
        ("cvxpy", False, "scip"),
    ],
)
def test_each_tool_gives_the_whole_front(tool, is_hard, solver, tmp_path):
    whole_front_and_back(tool, is_hard, solver, tmp_path)


def test_cp_sat_gives_the_whole_front(tmp_path):
    apart(whole_front_and_back, "cp_sat", False, None, tmp_path)


def assignment(size=34, is_whole=True):
    """Too large for the exact search, so that the solver does the work."""
    import pyomo.environ as pyo

    costs = np.random.default_rng(1).integers(1, 60, (2, size, size))
    model, cells = pyo.ConcreteModel(), list(itertools.product(range(size), repeat=2))
    model.x = pyo.Var(cells, domain=pyo.Binary if is_whole else pyo.UnitInterval)
    model.once = pyo.ConstraintList()
    for at in range(size):
        model.once.add(sum(model.x[at, other] for other in range(size)) == 1)
        model.once.add(pyo.inequality(1, sum(model.x[other, at] for other in range(size)), 2))
    total = lambda matrix: sum(int(matrix[cell]) * model.x[cell] for cell in cells)  # noqa: E731
    return model, {"a": total(costs[0]), "b": total(costs[1])}, costs


@pytest.mark.parametrize("is_whole", [True, False])
@pytest.mark.parametrize("solver", ["highs", "gurobi", "scip"])
def test_each_solver_keeps_its_factor_against_another_algorithm(solver, is_whole):
    model, objectives, costs = assignment(is_whole=is_whole)
    front = scalarize.optimize(model, objectives, solver=solver, factor=1.03)
    assert front.status == "reached" and front.error is None and front.verify()
    rivals = scalarize.assignment(costs, factor=1.003).points
    assert true_factor(front.points, rivals) <= front.factor * (1 + 1e-9) <= 1.0301
    assert all(variable.value is None for variable in model.x.values())


def test_the_command_has_highs(tmp_path):
    import pyomo.environ as pyo

    model, objectives, _ = assignment()
    for name, expression in objectives.items():
        model.add_component(name, pyo.Objective(expr=expression))
        model.write(str(tmp_path / f"{name}.lp"), io_options={"symbolic_solver_labels": True})
        model.del_component(name)
    line = [
        sys.executable,
        "-m",
        "scalarize",
        "milp",
        "a.lp",
        "b.lp",
        "--solver=highs",
        "--format=json",
    ]
    done = subprocess.run(line, cwd=tmp_path, capture_output=True, check=True)
    assert (json.loads(done.stdout)["status"], done.stderr) == ("reached", b"")


@pytest.mark.parametrize("solver", ["highs", "gurobi", "scip"])
def test_a_solver_without_time_proves_nothing_and_a_wrong_option_is_named(solver):
    model, objectives, _ = assignment()
    limit = {"highs": "time_limit", "gurobi": "TimeLimit", "scip": "limits/time"}[solver]
    try:
        front = scalarize.optimize(
            model, objectives, solver=solver, solver_options={limit: 0.0}, max_calls=2
        )
        assert front.status != "reached"
    except scalarize.SolverError:
        pass
    with pytest.raises(InputError, match="solver_options"):
        scalarize.optimize(model, objectives, solver=solver, solver_options={"no_such": 1})


def test_workers_get_a_model_that_can_be_sent():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        model, objectives, _ = assignment()
        assert scalarize.optimize(model, objectives, executor=pool, in_flight=2).status == "reached"
        model, objectives, _ = tools.pyomo(is_hard=True)
        alone = scalarize.optimize(model, objectives, gap=0)
        spread = scalarize.optimize(model, objectives, gap=0, executor=pool, in_flight=2)
        assert spread.points.tolist() == alone.points.tolist()
    with ThreadPoolExecutor(2) as pool, pytest.raises(InputError, match="sent to a worker"):
        scalarize.optimize(*tools.gurobipy(is_hard=True)[:2], executor=pool)


@pytest.mark.parametrize("solver", [None, "osqp", "scs"])
def test_a_convex_front_takes_few_solves_and_keeps_its_gap(solver):
    import cvxpy as cp

    x = cp.Variable(2, name="x")
    objectives = {"near": cp.sum_squares(x), "far": cp.sum_squares(x - np.array([3, 4]))}
    front = scalarize.optimize([x >= -1], objectives, solver=solver, gap=0.001)
    assert front.status == "reached" and front.calls < len(front) / 5 and x.value is None
    scales = np.array(json.loads(front.to_json())["certificate"]["scales"])
    for t in np.linspace(0, 5, 501):
        assert ((front.points - [t**2, (5 - t) ** 2]) / scales).max(axis=1).min() <= front.gap
    front.write_back(one := front.pick())
    assert [own.value for own in objectives.values()] == pytest.approx(one.point.tolist())


def test_a_local_solver_gives_solutions_and_no_claim():
    import pyomo.environ as pyo

    class Local:
        name, options = "descent", {}

        def solve(self, model, **given):
            return pyo.SolverFactory("scip_direct").solve(model, **given)

    model, objectives, _ = tools.pyomo(is_hard=True)
    front = scalarize.optimize(model, objectives, solver=Local(), gap=0.05)
    assert len(front) > 2 and (front.factor, front.gap) == (None, None)
    assert [part.name for part in model.component_objects()] == ["x", "hold", "profit"]
    assert model.profit.active and model.x[0].value is None


def test_milp_refuses_what_is_not_linear():
    with pytest.raises(InputError, match="not linear; `optimize`"):
        scalarize.milp(*tools.pyomo(is_hard=True)[:2])
    with pytest.raises(InputError, match="stays in gurobipy"):
        scalarize.optimize(*tools.gurobipy(is_hard=True)[:2], solver="highs")


@pytest.mark.parametrize("name", ["GUROBI", "HiGHS", "PULP_CBC_CMD"])
def test_a_solver_of_pulp_with_settings_of_its_own_claims_nothing(name):
    import pulp

    model, objectives, _ = tools.pulp()
    settings = {"mip": False} if name == "PULP_CBC_CMD" else {"gapRel": 0.3}
    front = scalarize.optimize(
        model, objectives, solver=getattr(pulp, name)(msg=False, **settings), gap=0.1
    )
    feasible = [list(tools.objectives(x).values()) for x in tools.plans()]
    assert (
        front.gap is None and len(front) > 1 and all(y in feasible for y in front.points.tolist())
    )
    with pytest.raises(InputError, match="cutoff"):
        scalarize.optimize(
            model, objectives, solver="cbc", solver_options={"options": ["cutoff 1"]}
        )


@pytest.mark.parametrize("solver", ["gurobi", "scip"])
def test_pyomos_sets_are_kept_and_its_journal_outlasts_a_write_back(solver, tmp_path):
    import pyomo.environ as pyo

    model, objectives, _ = tools.pyomo()
    for variable in model.x.values():
        variable.domain = pyo.NonNegativeIntegers
    model.one = pyo.SOSConstraint(var=model.x, sos=1)
    values = (tools.objectives(x).values() for x in tools.plans() if x.count(0) >= 2)
    expected = sorted([-a, b] for a, b in efficient([-a, b] for a, b in values))
    for _ in range(2):
        front = scalarize.optimize(model, objectives, solver=solver, gap=0, journal=tmp_path / "j")
        assert sorted(front.points.tolist()) == expected
        front.write_back()


def refuses_a_stranger(tool):
    (model, objectives, _), (other, _, _) = getattr(tools, tool)(), getattr(tools, tool)()
    stranger = (
        other.get_int_var_from_proto_index(0) + 1 if tool == "cp_sat" else other.getVariables()[0]
    )
    with pytest.raises(InputError, match="another model"):
        scalarize.optimize(model, {**objectives, "cost": stranger})


def test_a_variable_of_another_model_is_refused():
    refuses_a_stranger("highspy")
    apart(refuses_a_stranger, "cp_sat")


def solves_beside_ortools():
    tools.cp_sat()
    return scalarize.milp(*tools.pyomo()[:2], gap=0).points.tolist()


def test_a_linear_model_is_solved_beside_ortools():
    assert apart(solves_beside_ortools) == scalarize.milp(*tools.pyomo()[:2], gap=0).points.tolist()
