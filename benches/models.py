"""`milp` on a Pyomo model, against the command with HiGHS built in on that model's files.

Usage: models.py COMMAND MODELS NAME...
MODELS is a Python file in which each NAME is a function from a seed to a model and its objectives.
"""

import json
import resource
import runpy
import subprocess
import sys
import tempfile
import time
from typing import Any

import pyomo.environ as pyo
import scalarize


def on_files(command: str, model: Any, objectives: dict[str, Any]) -> tuple[float, int]:
    """Its CPU seconds and its calls."""
    with tempfile.TemporaryDirectory() as folder:
        for name, expression in objectives.items():
            model.add_component(name, pyo.Objective(expr=expression))
            model.write(f"{folder}/{name}.lp", io_options={"symbolic_solver_labels": True})
            model.del_component(name)
        line = [command, "milp", "--solver=highs", "--threads=1", "--format=json"]
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        files = [f"{folder}/{name}.lp" for name in objectives]
        done = subprocess.run([*line, *files], capture_output=True, check=True)
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    return seconds, json.loads(done.stdout)["calls"]


if __name__ == "__main__":
    command, file, *names = sys.argv[1:]
    for name in names:
        model, objectives = runpy.run_path(file)[name](1)
        start, front = time.process_time(), scalarize.milp(model, objectives, threads=1)
        ours, (theirs, calls) = time.process_time() - start, on_files(command, model, objectives)
        print(f"{name}: {front.status}, {ours:.1f} s in {front.calls} calls", end=", against ")
        print(f"{theirs:.1f} s in {calls}: {ours / theirs:.2f} (at most 1.3)", flush=True)
