"""A column of pandas, polars, pyarrow or numpy, or a list, converted no further than is asked."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Sequence
from datetime import timedelta
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ._errors import InputError
from ._labels import is_gap
from ._lazy import np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Rows = Sequence[int] | NDArray[np.integer[Any]]

#: So many cells are tried for text before a whole column is converted.
_GLANCE = 32
#: The types of gaps and truth values, which a column of numbers may hold too.
_OTHERS = "NoneType", "NAType", "NaTType", "bool", "bool_"


def library_of(value: object) -> str:
    """The package that defines the type of `value`, or a type that it derives from."""
    packages = (kind.__module__.partition(".")[0] for kind in type(value).__mro__)
    return next((name for name in packages if name in ("pandas", "polars", "pyarrow")), "")


def as_list(values: Any) -> list[Any]:
    for method in ("to_pylist", "to_list", "tolist"):
        if hasattr(values, method):
            return list(getattr(values, method)())
    return list(values)


def floats(data: object, what: str) -> NDArray[np.float64]:
    """NaN for a gap, and seconds for a duration. It is no copy where it need not be."""
    try:
        values = np.asanyarray(data)
        if isinstance(values, np.ma.MaskedArray):
            return np.where(np.ma.getmaskarray(values), np.nan, floats(values.data, what))
        if values.dtype.kind in "cM":
            raise TypeError(f"{values.dtype} is no cost")
        if values.dtype.kind == "m":
            values = values / np.timedelta64(1, "s")
        elif values.dtype.kind == "O":
            values = np.array(list(map(_number, values.flat))).reshape(values.shape)
        elif values.dtype.kind == "f" and values.itemsize < 8:
            # With the digits that it is printed with, as in its file.
            values = values.astype(str)
        return np.asarray(values, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"expected {what}: {error}") from None


def is_number(kind: type) -> bool:
    return issubclass(kind, numbers.Real | Decimal | timedelta)


def _number(cell: Any) -> float:
    if isinstance(cell, np.timedelta64):
        return float(cell / np.timedelta64(1, "s"))
    if isinstance(cell, timedelta):
        return cell.total_seconds()
    if isinstance(cell, np.float32 | np.float16):
        return float(str(cell))
    try:
        return np.nan if is_gap(cell) else float(cell)
    except (TypeError, ValueError):
        raise ValueError(f"{cell!r} is no number") from None


def _text(cell: object) -> str:
    return repr(float(cell)).removesuffix(".0") if isinstance(cell, float) else str(cell)


class Column:
    def __init__(self, heading: object, source: Callable[[], Any]) -> None:
        self.heading, self._source = heading, source

    @classmethod
    def of(cls, heading: object, values: Any) -> Column:
        is_native = library_of(values) or isinstance(values, np.ndarray | list | range)
        values = values if is_native else list(values)
        return cls(heading, lambda: values)

    @cached_property
    def _values(self) -> Any:
        return self._source()

    def __len__(self) -> int:
        return len(self._values)

    def _take(self, rows: Rows) -> Any:
        if isinstance(self._values, list | range):
            return [self._values[row] for row in as_list(rows)]
        take = self._values.gather if library_of(self._values) == "polars" else self._values.take
        return take(np.asarray(rows, dtype=np.int64))

    @cached_property
    def kind(self) -> str:
        """numpy's letter for its type, found without converting it."""
        if isinstance(self._values, list):
            return "O"
        return "i" if isinstance(self._values, range) else np.asarray(self._take([])).dtype.kind

    def cells(self, rows: Rows | None = None) -> list[Any]:
        return as_list(self._values if rows is None else self._take(rows))

    def part(self, rows: Rows) -> Column:
        """A copy of some cells."""
        return Column.of(self.heading, self._take(rows))

    def texts(self, rows: Rows) -> list[str] | NDArray[np.float64] | None:
        """Floats stay as they are, since the engine writes them many times as fast."""
        if self.kind == "f":
            return self.part(rows).numbers
        return ["" if is_gap(cell) else _text(cell) for cell in self.cells(rows)]

    def labels(self, rows: Rows | None) -> NDArray[Any] | list[Any]:
        """Its cells, as an array if they are whole numbers without gaps."""
        if self.kind in "iu" and not isinstance(self._values, np.ma.MaskedArray):
            values = np.asarray(self._values if rows is None else self._take(rows))
            if values.dtype.kind in "iu":
                return values
        return self.cells(rows)

    def is_numeric(self, *, is_named: bool) -> bool:
        """Truth values, and objects that are all gaps, count only if asked for by name."""
        if self.kind in "iub":
            return self.kind != "b" or is_named
        if self.kind == "O" and str in map(type, self.cells(range(min(len(self), _GLANCE)))):
            return False
        if self.kind not in "fmO" or self.numbers is None:
            return False
        if is_named or self.kind != "O":
            return True
        return bool not in self.types and not np.isnan(self.numbers).all()

    @cached_property
    def _objects(self) -> list[Any]:
        return self._values if isinstance(self._values, list) else self.cells()

    @cached_property
    def types(self) -> set[type]:
        return set(map(type, self._objects))

    @cached_property
    def numbers(self) -> NDArray[np.float64] | None:
        """NaN for a gap, and seconds for a duration. None if it holds anything else."""
        if self.kind in "iufbm":
            return floats(self._values, "numbers")
        if self.types <= {int, float, np.float64, np.int64}:
            return floats(self._objects, "numbers")
        if all(is_number(kind) or kind.__name__ in _OTHERS for kind in self.types):
            return np.fromiter(map(_number, self._objects), np.float64)
        return None
