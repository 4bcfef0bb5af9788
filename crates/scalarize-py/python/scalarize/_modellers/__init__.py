"""One module for each modelling tool, imported when a model of it is met. Each may have:

- `linear(model, wanted)`, which takes a model apart, or raises `NotLinear`;
- `inside(model, wanted)`, which gives an `Inside` that solves it within the tool;
- `names(model)`, those of its variables, and `write_back(model, value_of, *objectives)`.
"""

from __future__ import annotations

import importlib
from types import ModuleType

from .._errors import InputError

_TOOLS = "pyomo", "pulp", "linopy", "highspy", "gurobipy", "pyscipopt", "ortools", "cvxpy"


def tool_of(model: object) -> ModuleType:
    """cvxpy's model may be a list of constraints."""
    part = model[0] if isinstance(model, list | tuple) and model else model
    packages = [kind.__module__.partition(".")[0] for kind in type(part).__mro__]
    tool = next((name for name in packages if name in _TOOLS), None)
    if isinstance(model, list | tuple):
        tool = "cvxpy" if tool == "cvxpy" or not model else None
    if tool is None:
        tools = "Pyomo, PuLP, linopy, highspy, gurobipy, PySCIPOpt, CP-SAT or cvxpy"
        raise InputError(f"expected a file or a model of {tools}, not a {type(model).__name__}")
    return importlib.import_module(f".for_{tool}", __name__)
