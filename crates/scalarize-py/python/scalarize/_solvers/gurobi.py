"""Gurobi through gurobipy."""

from __future__ import annotations

import math
import threading
from collections.abc import Mapping
from typing import Any

import gurobipy as gp
import numpy as np
from gurobipy import GRB

from .._errors import InputError
from .jobs import MOST_SOLUTIONS, Ending, Job, Matrix, Reply

#: Any other status is a failure. With a cutoff, "infeasible" means that nothing is below it.
ENDINGS: dict[int, Ending] = {
    GRB.OPTIMAL: "solved",
    GRB.INFEASIBLE: "infeasible",
    GRB.CUTOFF: "infeasible",
    GRB.INF_OR_UNBD: "unbounded",
    GRB.UNBOUNDED: "unbounded",
    GRB.ITERATION_LIMIT: "stopped",
    GRB.NODE_LIMIT: "stopped",
    GRB.TIME_LIMIT: "stopped",
    GRB.SOLUTION_LIMIT: "stopped",
    GRB.INTERRUPTED: "stopped",
    GRB.USER_OBJ_LIMIT: "stopped",
    GRB.WORK_LIMIT: "stopped",
    GRB.MEM_LIMIT: "stopped",
}
#: The engine's margins allow for these, which are tighter than Gurobi's own.
TOLERANCES = {"FeasibilityTol": 1e-7, "OptimalityTol": 1e-7, "IntFeasTol": 1e-6}
#: An environment borrows Ctrl-C while it starts. Two at once may never give it back.
_starting = threading.Lock()


def checked(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options by Gurobi's own spelling. It would only print a warning of an unknown one."""
    known = {name.lower(): name for name in dir(GRB.Param)}
    for name in options:
        if name.lower().replace("_", "") not in known:
            raise InputError(f"`solver_options`: Gurobi has no parameter {name!r}")
    return {known[name.lower().replace("_", "")]: value for name, value in options.items()}


class Solver:
    def __init__(self, matrix: Matrix, options: Mapping[str, Any]) -> None:
        self._matrix, self._options = matrix, checked(options)
        with _starting:
            params = {"OutputFlag": 0, "Threads": 1, **TOLERANCES, **self._options}
            self._env = gp.Env(params=params)
        #: A model for relaxed jobs and one for others, each for the rows' kinds of sides.
        self._models: dict[bool, tuple[bytes, Any]] = {}

    def _model(self, job: Job, rows: list[Any]) -> Any:
        """`rows` are those that are equations, those with a lower side, and those with an upper."""
        key = np.array(rows).tobytes()
        if self._models.get(job.is_relaxed, (None,))[0] != key:
            model = gp.Model(env=self._env)
            kinds = [
                "I" if whole and not job.is_relaxed else "C" for whole in self._matrix.is_integer
            ]
            columns = list(model.addVars(len(kinds), vtype=kinds).values())
            sums = [
                gp.LinExpr(values, [columns[at] for at in places])
                for places, values in self._matrix.rows()
            ]
            for sense, chosen in zip("=><", rows, strict=True):
                for row in np.flatnonzero(chosen):
                    model.addLConstr(sums[row], sense, 0)
            model.update()
            self._models[job.is_relaxed] = key, model
        return self._models[job.is_relaxed][1]

    def solve(self, job: Job) -> Reply:
        lower, upper = job.sides.T
        rows = [
            lower == upper,
            np.isfinite(lower) & (lower != upper),
            np.isfinite(upper) & (lower != upper),
        ]
        model = self._model(job, rows)
        columns, constraints = model.getVars(), model.getConstrs()
        if not (job.is_relaxed and (job.goes_on or job.start is not None)):
            model.reset(1)
        for name, values in ("Obj", job.costs), ("LB", job.bounds[:, 0]), ("UB", job.bounds[:, 1]):
            model.setAttr(name, columns, values.tolist())
        model.setAttr("RHS", constraints, [*lower[rows[0]], *lower[rows[1]], *upper[rows[2]]])
        limits = {"TimeLimit": job.seconds, "NodeLimit": job.nodes}
        for name, limit in limits.items():
            model.setParam(
                name, min(math.inf if limit is None else limit, self._options.get(name, math.inf))
            )
        is_integer = not job.is_relaxed and model.IsMIP
        if is_integer:
            wanted = {"MIPGap": 0, "MIPGapAbs": job.gap, "Cutoff": job.cutoff}
            for name, value in wanted.items():
                model.setParam(name, self._options.get(name, value))
            if job.start is not None:
                model.setAttr("Start", columns, job.start.tolist())
        model.optimize(lambda own, _: job.is_abandoned() and own.terminate())
        reply = Reply(ENDINGS.get(model.Status, "failed"))
        if is_integer:
            for model.Params.SolutionNumber in range(min(model.SolCount, MOST_SOLUTIONS)):  # noqa: B020
                reply.solutions.append(np.array(model.getAttr("Xn", columns)))
            reply.bound = model.ObjBound if reply.ending in ("solved", "stopped") else None
        elif reply.ending == "solved":
            reply.solutions, reply.bound = [np.array(model.getAttr("X", columns))], model.ObjVal
            owners = np.concatenate([np.flatnonzero(chosen) for chosen in rows])
            reply.duals = np.bincount(owners, model.getAttr("Pi", constraints), len(lower)).astype(
                float
            )
        return reply
