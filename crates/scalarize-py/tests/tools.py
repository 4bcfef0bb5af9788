"""One small problem in each modelling tool: so many of three kinds of crate, within a hold.

Each function gives the model, its objectives, and a way to read the values after `write_back`.
With `is_hard`, the cost has a product of two variables, or only one of two kinds may be used.
"""

import itertools

MOST, SIZES, HOLD = 3, (4, 3, 5), 17
PROFITS, COSTS = (7, 4, 9), (2.5, 1.0, 4.0)


def dot(factors, values):
    return sum(factor * value for factor, value in zip(factors, values, strict=True))


def objectives(x, product=False):
    return {"profit": dot(PROFITS, x), "cost": dot(COSTS, x) + 1 + (x[0] * x[1] if product else 0)}


def plans():
    return [x for x in itertools.product(range(MOST + 1), repeat=3) if dot(SIZES, x) <= HOLD]


def pyomo(is_hard=False):
    import pyomo.environ as pyo

    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(3), domain=pyo.Integers, bounds=(0, MOST))
    x = list(model.x.values())
    model.hold = pyo.Constraint(expr=dot(SIZES, x) <= HOLD)
    model.profit = pyo.Objective(expr=dot(PROFITS, x), sense=pyo.maximize)
    return model, {**objectives(x, is_hard), "profit": model.profit}, lambda: [v.value for v in x]


def pulp(is_hard=False):
    import pulp

    model = pulp.LpProblem("crates", pulp.LpMaximize)
    x = [model.add_variable(f"x{at}", 0, MOST, "Integer") for at in range(3)]
    model += dot(PROFITS, x)
    model += dot(SIZES, x) <= HOLD
    if is_hard:
        model.sos1["one"] = {x[0]: 1, x[1]: 2}
    return model, objectives(x), lambda: [v.value() for v in x]


def linopy():
    import linopy
    import pandas as pd

    model, kinds = linopy.Model(), pd.Index([*"abc", "masked"], name="kind")
    x = model.add_variables(
        0, MOST, [kinds], name="x", integer=True, mask=pd.Series([True] * 3 + [False], kinds)
    )
    total = lambda factors: (pd.Series([*factors, 1], kinds) * x).sum()  # noqa: E731
    model.add_constraints(total(SIZES) + total(SIZES) <= 2 * HOLD)
    model.add_objective(total(PROFITS), sense="max")
    return (
        model,
        {"profit": model.objective, "cost": total(COSTS) + 1},
        lambda: x.solution.values[:3].tolist(),
    )


def highspy():
    import highspy

    model = highspy.Highs()
    model.silent()
    x = [model.addIntegral(0, MOST) for _ in range(3)]
    model.addConstr(dot(SIZES, x) <= HOLD)
    model.setObjective(dot(PROFITS, x), highspy.ObjSense.kMaximize)
    return model, objectives(x), lambda: list(model.getSolution().col_value)


def gurobipy(is_hard=False):
    import gurobipy as gp

    model = gp.Model(env=gp.Env(params={"OutputFlag": 0}))
    x = [model.addVar(0, MOST, vtype="I") for _ in range(3)]
    model.addConstr(dot(SIZES, x) <= HOLD)
    model.setObjective(dot(PROFITS, x), gp.GRB.MAXIMIZE)
    return model, objectives(x, is_hard), lambda: [v.Start for v in x]


def pyscipopt(is_hard=False):
    import pyscipopt

    model = pyscipopt.Model()
    x = [model.addVar(vtype="I", ub=MOST) for _ in range(3)]
    model.addCons(dot(SIZES, x) <= HOLD)
    model.setObjective(dot(PROFITS, x), "maximize")
    return model, objectives(x, is_hard), lambda: [model.getSols()[0][v] for v in x]


def cp_sat():
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    x = [model.new_int_var(0, MOST, "") for _ in range(3)]
    model.add(dot(SIZES, x) <= HOLD)
    model.maximize(dot(PROFITS, x))
    return model, objectives(x), lambda: list(model.proto.solution_hint.values)


def cvxpy():
    import cvxpy as cp

    x = cp.Variable(3, integer=True, name="x")
    wanted = objectives(list(x))
    problem = cp.Problem(
        cp.Maximize(wanted["profit"]), [x >= 0, x <= MOST, dot(SIZES, list(x)) <= HOLD]
    )
    return problem, wanted, lambda: x.value.tolist()
