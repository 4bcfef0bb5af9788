"""SCIP through PySCIPOpt."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pyscipopt

from .._errors import InputError
from .jobs import MOST_SOLUTIONS, Ending, Job, Matrix, Reply

_LIMITS = (
    "time",
    "node",
    "totalnode",
    "stallnode",
    "mem",
    "sol",
    "bestsol",
    "restart",
    "primal",
    "dual",
)
#: Any other status is a failure. With a cutoff, "infeasible" means that nothing is below it.
ENDINGS: dict[str, Ending] = {
    "optimal": "solved",
    "gaplimit": "solved",
    "infeasible": "infeasible",
    "unbounded": "unbounded",
    "inforunbd": "unbounded",
    "userinterrupt": "stopped",
    **{f"{name}limit": "stopped" for name in _LIMITS},
}


def configure(model: Any, options: Mapping[str, Any], seconds: float | None) -> None:
    model.hideOutput()
    # Otherwise Ctrl-C would end one solve, and not the run.
    model.setParam("misc/catchctrlc", False)
    for name, value in options.items():
        try:
            model.setParam(name, value)
        except (KeyError, ValueError, TypeError):
            raise InputError(f"`solver_options`: SCIP does not take {name}={value!r}") from None
    if seconds is not None:
        model.setParam("limits/time", min(seconds, model.getParam("limits/time")))


class _Watch(pyscipopt.Eventhdlr):  # type: ignore[misc]
    job: Job

    def eventinit(self) -> None:
        self.model.catchEvent(pyscipopt.SCIP_EVENTTYPE.NODESOLVED, self)

    def eventexec(self, _: object) -> None:
        if self.job.is_abandoned():
            self.model.interruptSolve()


class Solver:
    def __init__(self, matrix: Matrix, options: Mapping[str, Any]) -> None:
        self._matrix, self._options = matrix, options

    def solve(self, job: Job) -> Reply:
        model = pyscipopt.Model()
        try:
            return self._solve(model, job)
        finally:
            # Its memory would otherwise wait for the collector of cycles.
            model.freeProb()

    def _solve(self, model: Any, job: Job) -> Reply:
        def ends(pairs: Any) -> list[list[float | None]]:
            return [
                [end if math.isfinite(end) else None for end in pair] for pair in pairs.tolist()
            ]

        described = zip(self._matrix.is_integer, ends(job.bounds), job.costs, strict=True)
        columns = [
            model.addVar(vtype="I" if whole and not job.is_relaxed else "C", lb=lb, ub=ub, obj=cost)
            for whole, (lb, ub), cost in described
        ]
        terms, rows = [pyscipopt.scip.Term(column) for column in columns], {}
        for at, ((places, values), sides) in enumerate(
            zip(self._matrix.rows(), ends(job.sides), strict=True)
        ):
            if sides != [None, None]:
                total = pyscipopt.Expr(
                    {terms[place]: v for place, v in zip(places, values, strict=True)}
                )
                rows[at] = model.addCons(pyscipopt.scip.ExprCons(total, *sides))
        if job.is_relaxed:
            # It has duals only for a program that it has not changed.
            model.setPresolve(pyscipopt.SCIP_PARAMSETTING.OFF)
            model.setHeuristics(pyscipopt.SCIP_PARAMSETTING.OFF)
            model.disablePropagation()
        else:
            model.setParams({"limits/absgap": job.gap, "limits/totalnodes": job.nodes or -1})
            if math.isfinite(job.cutoff):
                model.setObjlimit(job.cutoff)
            if job.start is not None:
                start = model.createSol()
                for column, value in zip(columns, job.start.tolist(), strict=True):
                    start[column] = value
                model.addSol(start)
            watch = _Watch()
            watch.job = job
            model.includeEventhdlr(watch, "watch", "ends a solve that nobody waits for")
        configure(model, self._options, job.seconds)
        model.optimizeNogil()
        reply = Reply(ENDINGS.get(model.getStatus(), "failed"))
        if reply.ending not in ("solved", "stopped"):
            return reply
        for solution in model.getSols()[:MOST_SOLUTIONS]:
            reply.solutions.append(np.array([solution[column] for column in columns]))
        reply.bound = None if model.isInfinity(abs(model.getDualbound())) else model.getDualbound()
        if job.is_relaxed and model.getStatus() == "optimal":
            reply.duals = np.zeros(len(job.sides))
            reply.duals[list(rows)] = [model.getDualSolVal(row) for row in rows.values()]
        return reply
