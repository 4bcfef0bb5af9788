"""Rows of values and matrices, in the forms in which users hold them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ._columns import Column, as_list, floats, library_of
from ._errors import InputError
from ._frames import Table, frame_table, is_frame
from ._lazy import np
from ._options import Objectives, checked, listed, named

if TYPE_CHECKING:
    from numpy.typing import NDArray


def table_of(data: Any, objectives: Objectives) -> Table:
    """A frame, a dict of columns or of rows, or an array."""
    if is_frame(data):
        table = frame_table(data)
        if objectives is not None:
            table.objectives, known = checked(objectives), table.headings[1:]
            if unknown := [name for name in table.objectives if name not in known]:
                raise InputError(f"no column is named {unknown[0]!r}; there are {known}")
        return table
    wanted = [] if objectives is None else listed(objectives)
    if isinstance(data, Mapping) and wanted and all(name in data for name in wanted):
        return of_columns({name: data[name] for name in wanted})
    labels = list(data) if isinstance(data, Mapping) else None
    rows = list(data.values()) if isinstance(data, Mapping) else data
    if isinstance(rows, list | tuple) and (keys := _shared_labels(rows)):
        columns = {
            key: [_cell(row, at, key) for row in rows] for at, key in enumerate(wanted or keys)
        }
        return of_columns(columns, labels)
    block = _shaped(floats(rows, "a row of values for each item"), "a row of values for each item")
    table = of_columns(dict(zip(named(objectives, block.shape[1]), block.T, strict=True)), labels)
    table.block = block
    return table


def of_columns(columns: Mapping[Any, Any], labels: list[Hashable] | None = None) -> Table:
    """A table whose columns are all costs."""
    labels = labels or _shared_labels(list(columns.values()))
    try:
        made = [Column.of(str(n), in_order(c, labels, "the columns")) for n, c in columns.items()]
        (rows,) = set(map(len, made))
    except InputError:
        raise
    except (TypeError, ValueError):
        raise InputError(f"the columns {list(columns)} must be lists of one length") from None
    table = Table(made, rows, None if labels is None else Column.of("label", labels))
    table.objectives = checked(columns)
    return table


def _cell(row: Any, at: int, key: Hashable) -> Any:
    if hasattr(row, "keys"):
        return row.get(key)
    return row[at] if at < len(row) else None


def _shaped(values: NDArray[np.float64], what: str) -> NDArray[np.float64]:
    if values.ndim != 2 or values.size == 0:
        raise InputError(f"expected {what}, not an array of the shape {values.shape}")
    return values


def _shared_labels(lines: Sequence[Any]) -> list[Hashable] | None:
    """The labels of all those that are a Series or a dict."""
    labels = (label for line in lines if hasattr(line, "keys") for label in line.keys())  # noqa: SIM118
    return list(dict.fromkeys(labels)) or None


def in_order(values: Any, labels: Sequence[Hashable] | None, what: str) -> Any:
    """A Series or a dict goes by its labels, and anything else by position."""
    if labels is None or not hasattr(values, "keys") or list(values.keys()) == list(labels):
        return list(values.values()) if isinstance(values, Mapping) else values
    by_label = dict(values.items())
    if len(by_label) < len(values):
        raise InputError(f"{what} need distinct labels")
    if absent := [label for label in labels if label not in by_label]:
        raise InputError(f"{what} need a value for {absent[0]!r}")
    return [by_label[label] for label in labels]


def are_matrices(data: Any) -> bool:
    """Whether `data` is a matrix for each objective, and not one table."""
    if isinstance(data, list | tuple) and data:
        first = data[0]
        if isinstance(first, list | tuple):
            return all(isinstance(row, list | tuple) or getattr(row, "ndim", 0) for row in first)
        return getattr(first, "ndim", 0) == 2 or is_frame(first)
    return isinstance(data, Mapping) or getattr(data, "ndim", 0) == 3


@dataclass
class Matrices:
    rows: list[Hashable]
    columns: list[Hashable]
    by_objective: dict[str, NDArray[np.float64]]


def matrices_of(data: Any, objectives: Objectives) -> Matrices:
    what = "a matrix for each objective"
    if isinstance(data, Mapping):
        objectives = list(data) if objectives is None else listed(objectives)
        if unknown := [name for name in objectives if name not in data]:
            raise InputError(f"no matrix is named {unknown[0]!r}; there are {list(data)}")
        data = [data[name] for name in objectives]
    if (
        not isinstance(data, list | tuple | np.ndarray)
        or not getattr(data, "ndim", 1)
        or not len(data)
    ):
        raise InputError(f"expected {what}, not {type(data).__name__} without any")
    labels = None
    if any(map(is_frame, data)):
        labels, data = _aligned(data)
    values = [_shaped(floats(matrix, what), what) for matrix in data]
    if len(shapes := {matrix.shape for matrix in values}) > 1:
        raise InputError(f"the matrices differ in shape: {sorted(shapes)}")
    rows, columns = labels or [list(range(size)) for size in values[0].shape]
    return Matrices(rows, columns, dict(zip(named(objectives, len(values)), values, strict=True)))


def _aligned(frames: Any) -> tuple[list[list[Hashable]] | None, list[Any]]:
    """The frames in the order of the first one's labels. Only pandas has any for rows."""
    if not all(map(is_frame, frames)) or len(set(map(library_of, frames))) > 1:
        raise InputError("either all of the matrices must be DataFrames of one kind, or none")
    is_pandas = library_of(frames[0]) == "pandas"
    tables = [] if is_pandas else list(map(frame_table, frames))
    axes = [[as_list(frame.index), as_list(frame.columns)] for frame in frames if is_pandas]
    axes += [[table.headings] for table in tables]
    for own in axes:
        for ours, theirs in zip(axes[0], own, strict=True):
            if set(ours) != set(theirs) or len(set(theirs)) < len(theirs):
                twice = [label for label, count in Counter(theirs).items() if count > 1]
                odd = twice or sorted(set(ours) ^ set(theirs), key=str)
                raise InputError(f"the matrices need the same distinct labels; see {odd}")
    if is_pandas:
        return axes[0], [frame.reindex_like(frames[0]).to_numpy() for frame in frames]
    return None, [t.numbers([t.headings.index(name) for name in axes[0][0][1:]]) for t in tables]
