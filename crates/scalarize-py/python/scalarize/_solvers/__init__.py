"""HiGHS, Gurobi and SCIP behind the engine's trait for linear models, imported when needed."""

from __future__ import annotations

import atexit
import importlib
import importlib.util
import sys
import threading
import uuid
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Any

from .._errors import InputError, SolverError
from .._kept import borrowed
from .._lazy import np
from .jobs import Job, Matrix, Reply

PACKAGES = {"highs": "highspy", "gurobi": "gurobipy", "scip": "pyscipopt"}

_running: set[threading.Event] = set()


@atexit.register
def _wait_for_solves() -> None:
    """A solve that a run has given up would crash an interpreter that is shutting down."""
    for done in list(_running):
        done.wait()


@dataclass(frozen=True)
class Loader:
    """Takes the engine's matrix, and gives the function that solves its jobs."""

    name: str
    options: Mapping[str, Any] = field(default_factory=dict)
    executor: Executor | None = None

    def check(self) -> Loader:
        if importlib.util.find_spec(package := PACKAGES[self.name]) is None:
            raise InputError(f"the solver {self.name!r} needs `pip install {package}`")
        return self

    def __call__(self, *packed: bytes) -> Callable[..., Reply]:
        matrix, key = (
            Matrix(*map(np.frombuffer, packed, (bool, np.int32, np.int32, float))),
            uuid.uuid4(),
        )

        make = partial(_solver, self.name, self.options, matrix)
        here = cache(make)

        def solve(
            costs: bytes, bounds: bytes, sides: bytes, start: bytes | None, **rest: Any
        ) -> Reply:
            ranges = [np.frombuffer(part).reshape(-1, 2) for part in (bounds, sides)]
            job = Job(
                np.frombuffer(costs),
                ranges[0],
                ranges[1],
                np.frombuffer(start) if start else None,
                **rest,
            )
            if self.executor:
                sent = replace(job, is_abandoned=bool)
                return self.executor.submit(_solve_on_worker, key, make, sent).result()
            _running.add(done := threading.Event())
            try:
                reply: Reply = here().solve(job)
                return reply
            finally:
                _running.discard(done)
                done.set()

        return solve


def has_highs() -> bool:
    """It may be left out, and may not load after ortools, which has a HiGHS of its own."""
    if "ortools" not in sys.modules:
        return importlib.util.find_spec("highspy") is not None
    try:
        importlib.import_module("highspy")
    except ImportError:
        return False
    return True


def _solver(name: str, options: Mapping[str, Any], matrix: Matrix) -> Any:
    try:
        module = importlib.import_module(f".{name}", __name__)
    except ImportError as error:
        clash = "; highspy and ortools cannot be in one process" * ("symbol" in str(error))
        raise SolverError(f"cannot load {PACKAGES[name]}: {error}{clash}") from None
    return module.Solver(matrix, options)


def _solve_on_worker(key: uuid.UUID, make: Callable[[], Any], job: Job) -> Reply:
    with borrowed(key, make) as solver:
        reply: Reply = solver.solve(job)
    return reply
