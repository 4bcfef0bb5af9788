"""What passes to and from a solver. `scalarize_milp::interface` says what each field means."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from .._lazy import np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Floats = NDArray[np.float64]

Ending = Literal["solved", "infeasible", "unbounded", "stopped", "failed"]

#: A reply has at most so many solutions.
MOST_SOLUTIONS = 5


@dataclass(frozen=True)
class Matrix:
    """Sparse by rows."""

    is_integer: NDArray[np.bool_]
    starts: NDArray[np.int32]
    columns: NDArray[np.int32]
    values: Floats

    def rows(self) -> Iterator[tuple[list[int], list[float]]]:
        for start, end in zip(self.starts[:-1], self.starts[1:], strict=True):
            yield self.columns[start:end].tolist(), self.values[start:end].tolist()


@dataclass(frozen=True)
class Job:
    costs: Floats
    #: These two have a lower and an upper end in each row.
    bounds: Floats
    sides: Floats
    start: Floats | None
    basis: bytes | None
    is_relaxed: bool
    #: Whether it starts from the basis of the last relaxed job.
    goes_on: bool
    is_start_feasible: bool
    gap: float
    cutoff: float
    nodes: int | None
    seconds: float | None
    is_abandoned: Callable[[], bool]

    @property
    def bounded_rows(self) -> NDArray[np.bool_]:
        return np.isfinite(self.sides[:, 0]) | np.isfinite(self.sides[:, 1])


@dataclass
class Reply:
    ending: Ending
    solutions: list[Floats] = field(default_factory=list)
    bound: float | None = None
    duals: Floats | None = None
    basis: bytes | None = None
