"""The result of a run."""

from __future__ import annotations

import html
import json
import operator
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _engine
from ._errors import Error, InputError
from ._lazy import np
from ._modellers import tool_of
from ._options import FilePath

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Tradeoff:
    """One solution of a front. It also serves as its own index."""

    index: int
    point: NDArray[np.float64]
    solution: Any

    def __index__(self) -> int:
        return self.index


@dataclass(frozen=True)
class Verification:
    """What an exact recheck of a result found. It is true if every claim holds."""

    holds: bool
    report: str

    def __bool__(self) -> bool:
        return self.holds

    def __str__(self) -> str:
        return self.report


class Front:
    """Solutions that do not dominate each other, and what is proven about them."""

    def __init__(
        self, document: _engine.Document, solutions: Callable[[], list[Any]] | None = None
    ) -> None:
        self._document, self._solutions = document, solutions
        #: The model that it is of, its objectives, and the variables that took part unless all did.
        self._origin: tuple[Any, list[Any], set[str] | None] | None = None
        #: The name of each objective.
        self.objectives: list[str] = document.objectives
        #: For each objective, "min" or "max".
        self.senses: list[str] = document.senses
        #: Why the run ended: "reached", "time-limit", "interrupted", "oracle-failed" and so on.
        self.status: str = document.status
        #: No feasible solution beats all of these by more than this factor, unless it is None.
        self.factor: float | None = document.factor
        #: The same as a share of each objective's range, where a factor has no meaning.
        self.gap: float | None = document.gap
        #: How often the solver was called.
        self.calls: int = document.calls
        #: What ended the run early, if something failed.
        self.error: BaseException | None = None

    @cached_property
    def points(self) -> NDArray[np.float64]:
        """A row for each solution and a column for each objective, sorted."""
        return np.frombuffer(self._document.points()).reshape(-1, len(self.objectives)).copy()

    @cached_property
    def solutions(self) -> list[Any]:
        """The solution of each row of `points`, in your own nodes, edges and labels."""
        if self._solutions:
            return self._solutions()
        return list(json.loads(self._document.solutions_as_json()))

    @property
    def guarantee(self) -> str:
        """What is proven, in one sentence."""
        return self._document.sentence

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, index: int) -> Tradeoff:
        if not hasattr(index, "__index__"):
            remedy = "slice its `points` or `solutions`, or use `pick`"
            raise TypeError(f"a front takes one position, not {index!r}; {remedy}")
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"the front has {len(self)} solutions, and none at {int(index)}")
        index = range(len(self))[index]
        return Tradeoff(index, self.points[index], self.solutions[index])

    def __iter__(self) -> Iterator[Tradeoff]:
        return (self[index] for index in range(len(self)))

    def pick(self, rule: str | Sequence[float] | None = None) -> Tradeoff:
        """One solution: the "balanced" one, the best in an objective, or by weights on the ranges.

        Without a rule it is the run's own pick, or else the balanced one.
        """
        given: Any = str(rule) if isinstance(rule, tuple) and str(rule) in self.objectives else rule
        if hasattr(given, "keys"):
            if isinstance(given, Mapping) or not set(given.keys()).isdisjoint(self.objectives):
                raise InputError(f"give the weights as a list, in the order {self.objectives}")
            given = list(given)
        if hasattr(given, "__index__") and not getattr(given, "ndim", 0):
            raise InputError(f"{rule!r} is no rule; `front[{rule!r}]` is the solution there")
        index = self._document.pick if given is None else None
        if index is None:
            run = _engine.Run({"pick": "balanced" if given is None else given}, None, 0)
            index = run.pick_from(self._document)
        if index is None:
            raise Error(f"there is nothing to pick. {self.guarantee}")
        return self[index]

    def write_back(self, choice: Tradeoff | int | None = None, model: Any = None) -> None:
        """Sets a model's variables to a solution, or to the pick.

        A front that was loaded needs the `model`, whose variables go by their names.
        """
        own, objectives, used = self._origin or (None, [], None)
        if model is None and own is None:
            raise Error("give the `model`; only a front straight from `optimize` knows its own")
        if isinstance(choice, Tradeoff) and not any(choice.solution is s for s in self.solutions):
            raise InputError("that solution is from another front")
        solution = (self.pick() if choice is None else self[operator.index(choice)]).solution
        if not isinstance(solution, dict) or "variables" not in solution:
            raise InputError("this front's solutions have no `variables`")
        values: dict[str, float] = solution["variables"]

        def value_of(name: str) -> float | None:
            return values.get(name, 0.0) if used is None or name in used else None

        if model is not None and model is not own:
            own, objectives, known = model, [], set(tool_of(model).names(model))
            if unknown := [name for name in values if name not in known]:
                raise InputError(f"the model has no variable {unknown[0]!r}")
        tool_of(own).write_back(own, value_of, *objectives)

    def to_pandas(self) -> pd.DataFrame:
        """A row for each solution: its values, and then the fields of the solution."""
        import pandas as pd

        table = pd.DataFrame(self.points, columns=self.objectives)
        rows = [one if isinstance(one, dict) else {"solution": one} for one in self.solutions]
        for field in dict.fromkeys(field for row in rows for field in row):
            name = f"solution.{field}" if field in self.objectives else field
            table[name] = pd.Series([row.get(field) for row in rows])
        return table

    def verify(self) -> Verification:
        """Recomputes the factor or gap from the certificate, in exact arithmetic."""
        return Verification(*self._document.verify())

    def to_json(self) -> str:
        """The result as the command writes it."""
        return self._document.to_json()

    def save(self, path: FilePath) -> None:
        """Writes the command's JSON. A file that is there is replaced only by a whole new one."""
        target = Path(path).resolve()
        with tempfile.TemporaryDirectory(dir=target.parent) as folder:
            draft = Path(folder, target.name)
            draft.write_text(self.to_json(), encoding="utf-8")
            os.replace(draft, target)

    @classmethod
    def load(cls, path: FilePath) -> Front:
        """Reads a stored result. Its solutions are as the file has them, with ids as text."""
        try:
            return cls(_engine.Document(Path(path).read_text(encoding="utf-8-sig")))
        except (InputError, UnicodeDecodeError) as error:
            raise InputError(f"cannot use {os.fspath(path)}: {error}") from None

    def __repr__(self) -> str:
        width = max(shutil.get_terminal_size().columns, 100)
        return self._document.table(width, "All are in `points` and `solutions`.").rstrip()

    def _repr_html_(self) -> str:
        advice = html.escape(self._document.advice or "")
        plot = self._document.plot()
        return f"<div>{plot[plot.index('<svg') :]}<p>{advice}</p></div>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self.to_json(),), {"solutions": self.solutions}


def _unpickled(text: str) -> Front:
    return Front(_engine.Document(text))


load = Front.load
