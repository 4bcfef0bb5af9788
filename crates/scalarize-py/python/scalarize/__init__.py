"""Optimisation with several objectives: a few trade-offs, and a proof of how good they are.

Each command has a function of its name, and each option a keyword of its name. `solve` takes a
solver of your own.
"""

from ._engine import version as __version__
from ._errors import Error, Infeasible, InputError, Note, SolverError, Unbounded
from ._front import Front, Tradeoff, Verification, load
from ._graph_problems import (
    Network,
    cut,
    edge_dominating_set,
    k_center,
    k_tree,
    matching,
    path,
    prepare,
    tour,
    tree,
    vertex_cover,
)
from ._models import milp, optimize
from ._options import Options, Progress
from ._own_solver import Program, exec, solve
from ._table_problems import assignment, knapsack, points, set_cover
from ._tools import check, demo, tight, verify

__all__ = [
    "Error", "Front", "Infeasible", "InputError", "Network", "Note", "Options", "Program",
    "Progress", "SolverError", "Tradeoff", "Unbounded", "Verification", "__version__",
    "assignment", "check", "cut", "demo", "edge_dominating_set", "exec", "k_center", "k_tree",
    "knapsack", "load", "matching", "milp", "optimize", "path", "points", "prepare", "set_cover",
    "solve", "tight", "tour", "tree", "verify", "vertex_cover",
]  # fmt: skip
