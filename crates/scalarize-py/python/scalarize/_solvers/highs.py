"""HiGHS through highspy, with the settings that `scalarize-milp` gives it, for the same reasons."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import highspy
import numpy as np

from .._errors import InputError
from .jobs import Ending, Job, Matrix, Reply

#: Its limit on nodes counts as one on solutions. Any other status is a failure.
ENDINGS: dict[str, Ending] = {
    "kOptimal": "solved",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kUnboundedOrInfeasible": "unbounded",
    "kTimeLimit": "stopped",
    "kIterationLimit": "stopped",
    "kSolutionLimit": "stopped",
    "kInterrupt": "stopped",
}
_HEURISTICS = "feasibility_jump", "root_reduced_cost", "rens", "rins"
_EXTRAS = ["mip_allow_restart", *(f"mip_heuristic_run_{name}" for name in _HEURISTICS)]
_SMALL_MODEL, _FEW_NODES = 250, 1000
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX, _DEVEX = 1, 4, 1
_STATUSES = sorted(highspy.HighsBasisStatus.__members__.values(), key=int)


class Solver:
    def __init__(self, matrix: Matrix, options: Mapping[str, Any]) -> None:
        self._matrix, self._options = matrix, options
        #: The linear program inside HiGHS, with its last job.
        self._relaxed: tuple[Any, Job] | None = None

    def solve(self, job: Job) -> Reply:
        return self._relax(job) if job.is_relaxed else self._branch(job)

    def _model(self, job: Job) -> Any:
        highs: Any = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 1)
        rows, lengths = job.bounded_rows, np.diff(self._matrix.starts)
        terms = np.repeat(rows, lengths)
        starts = np.concatenate([[0], np.cumsum(lengths[rows])])
        sizes = len(job.costs), rows.sum(), terms.sum()
        by_rows, least = int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize)
        ranges = map(np.ascontiguousarray, (*job.bounds.T, *job.sides[rows].T))
        is_integer = self._matrix.is_integer & (not job.is_relaxed)
        parts = starts.astype(np.int32), self._matrix.columns[terms], self._matrix.values[terms]
        highs.passModel(
            *sizes, by_rows, least, 0.0, job.costs, *ranges, *parts, is_integer.astype(np.int32)
        )
        if job.start is not None and not _set_basis(highs, job):
            solution = highspy.HighsSolution()
            solution.col_value = job.start.tolist()
            highs.setSolution(solution)
        return highs

    def _relax(self, job: Job) -> Reply:
        highs, last = self._relaxed or (None, job)
        is_new = highs is None or not job.goes_on or not np.array_equal(last.sides, job.sides)
        model: Any = self._model(job) if is_new else highs
        if not is_new:
            changed = np.flatnonzero(last.costs != job.costs).astype(np.int32)
            model.changeColsCost(len(changed), changed, job.costs[changed])
            changed = np.flatnonzero((last.bounds != job.bounds).any(axis=1)).astype(np.int32)
            model.changeColsBounds(len(changed), changed, *job.bounds[changed].T.copy())
        self._relaxed, has_integers = (model, job), self._matrix.is_integer.any()
        is_primal = job.is_start_feasible and not (has_integers and is_new)
        options = {"simplex_strategy": _PRIMAL_SIMPLEX if is_primal else _DUAL_SIMPLEX}
        options |= {} if has_integers else {"simplex_dual_edge_weight_strategy": _DEVEX}
        reply = self._run(model, job, options)
        if reply.ending == "solved":
            reply.duals = np.zeros(len(job.sides))
            reply.duals[job.bounded_rows] = model.getSolution().row_dual
            reply.basis = _basis_of(model, job)
        return reply

    def _branch(self, job: Job) -> Reply:
        highs = self._model(job)
        options = {"mip_rel_gap": 0.0, "mip_abs_gap": job.gap, "objective_bound": job.cutoff}
        options |= {} if job.nodes is None else {"mip_max_nodes": min(job.nodes, 2**31 - 1)}
        is_guided = job.start is not None or math.isfinite(job.cutoff)
        if job.nodes is None and len(job.costs) <= _SMALL_MODEL:
            options |= dict.fromkeys(_EXTRAS, False)
        elif job.nodes is not None and job.nodes <= _FEW_NODES and is_guided:
            options |= {**dict.fromkeys(_EXTRAS[:3], False), "mip_pscost_minreliable": 0}
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(job.is_abandoned()))
        reply = self._run(highs, job, options)
        # If its time ran out before the search began, it has no bound, but may state one.
        if reply.solutions or highs.getModelStatus().name == "kSolutionLimit":
            reply.bound = highs.getInfo().mip_dual_bound
        return reply

    def _run(self, highs: Any, job: Job, options: Mapping[str, Any]) -> Reply:
        for name, value in options.items():
            highs.setOptionValue(name, value)
        for name, value in self._options.items():
            if highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
                raise InputError(f"`solver_options`: HiGHS does not take {name}={value!r}")
        # Its clock runs on through all solves of the model.
        seconds = min(
            math.inf if job.seconds is None else job.seconds,
            self._options.get("time_limit", math.inf),
        )
        highs.setOptionValue("time_limit", seconds + highs.getRunTime())
        highs.run()
        reply = Reply(ENDINGS.get(highs.getModelStatus().name, "failed"))
        feasible = highspy.SolutionStatus.kSolutionStatusFeasible
        if reply.ending == "solved" or highs.getInfo().primal_solution_status == feasible:
            reply.solutions.append(np.array(highs.getSolution().col_value))
        return reply


def _basis_of(highs: Any, job: Job) -> bytes | None:
    """The status of each column, and then of each row, whether the model holds it or not."""
    basis, rows = (
        highs.getBasis(),
        np.full(len(job.sides), int(highspy.HighsBasisStatus.kBasic), np.uint8),
    )
    if not basis.valid:
        return None
    rows[job.bounded_rows] = list(map(int, basis.row_status))
    return bytes(map(int, basis.col_status)) + rows.tobytes()


def _set_basis(highs: Any, job: Job) -> bool:
    """HiGHS repairs a basis that came with other rows."""
    if job.basis is None:
        return False
    basis, rows = highspy.HighsBasis(), np.frombuffer(job.basis, np.uint8, offset=len(job.costs))
    basis.col_status = [_STATUSES[status] for status in job.basis[: len(job.costs)]]
    basis.row_status = [_STATUSES[status] for status in rows[job.bounded_rows].tolist()]
    return bool(highs.setBasis(basis) != highspy.HighsStatus.kError)
