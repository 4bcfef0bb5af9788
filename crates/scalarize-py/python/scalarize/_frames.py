"""Tables as the engine reads them. It decides what each column is, and asks for those it needs."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any

from ._columns import Column, as_list, library_of
from ._errors import InputError
from ._labels import Naming, numbered
from ._lazy import np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._columns import Rows
    from ._labels import Ids, Positions


class Table:
    """The methods from `is_numeric` on are those of the trait `Table`. They count `front` too."""

    def __init__(self, columns: list[Column], rows: int, labels: Column | None = None) -> None:
        self.columns, self.rows = columns, rows
        #: Without labels, a row is known by its position.
        self.labels = Column.of("", range(rows)) if labels is None else labels
        #: The columns that come before the others and are never costs.
        self.front = [self.labels]
        #: The headings of the costs, unless the engine is to choose.
        self.objectives: list[str] | None = None
        #: All of `columns` as one array, if there is one.
        self.block: NDArray[np.float64] | None = None
        #: The labels that the positions from `keys` stand for.
        self.keyed: list[Hashable] = []
        self.naming, self.refuses_twins, self.noun = Naming(), False, "row"

    def column(self, heading: object) -> Column | None:
        return next((column for column in self.columns if column.heading == heading), None)

    def part(self, rows: Rows) -> Table:
        """A copy of some rows."""
        return Table([c.part(rows) for c in self.columns], len(rows), self.labels.part(rows))

    def records(self) -> list[dict[Any, Any]]:
        cells = zip(*(column.cells() for column in self.columns), strict=True)
        headings = [column.heading for column in self.columns]
        return [dict(zip(headings, row, strict=True)) for row in cells]

    def _at(self, place: int) -> Column:
        return [*self.front, *self.columns][place]

    @property
    def headings(self) -> list[str]:
        return [str(column.heading) for column in (*self.front, *self.columns)]

    @property
    def label_columns(self) -> int:
        return len(self.front)

    def is_numeric(self, place: int) -> bool:
        if self.block is not None:
            return True
        column = self._at(place)
        return column.is_numeric(is_named=str(column.heading) in (self.objectives or ()))

    def numbers(self, places: Sequence[int]) -> NDArray[np.float64]:
        if self.block is not None and list(places) == list(range(1, self.block.shape[1] + 1)):
            return self.block
        values = np.empty((self.rows, len(places)))
        for at, column in enumerate(map(self._at, places)):
            if column.numbers is None:
                raise InputError(f"the column {column.heading!r} must hold numbers")
            values[:, at] = column.numbers
        return values

    def texts(self, place: int, rows: Rows) -> object:
        return self._at(place).texts(rows)

    def keys(self, places: Sequence[int], rows: Rows | None = None) -> tuple[Ids, Positions]:
        parts = [self._at(place).labels(rows) for place in places]
        if {getattr(part, "dtype", np.dtype(object)).kind for part in parts} in ({"i"}, {"u"}):
            self.keyed, codes = numbered(np.stack(parts, axis=1).ravel())
        else:
            cells = chain.from_iterable(zip(*map(as_list, parts), strict=True))
            self.keyed, codes = numbered(list(cells))
        return self.naming.ids(self.keyed, refuses_twins=self.refuses_twins), codes

    def row_name(self, row: int) -> str:
        return f"{self.noun} {self.labels.cells([row])[0]!r}"


def is_frame(data: object) -> bool:
    """Whether its columns have names: a frame of pandas, polars or pyarrow, or a record array."""
    if isinstance(data, np.ndarray):
        return data.dtype.names is not None
    return bool(library_of(data)) and hasattr(type(data), "columns")


def frame_table(frame: Any, *, splits_index: bool = False) -> Table:
    """With `splits_index`, each level of an index is a column, so that two can be the ends."""
    if type(frame).__name__ == "LazyFrame":
        raise InputError("a LazyFrame has no rows yet; call its `collect`")
    if isinstance(frame, np.ndarray):
        names = frame.dtype.names or ()
        if frame.ndim != 1 or any(frame.dtype[name].shape for name in names):
            raise InputError("a record array needs one dimension, and one value in each field")
        return Table([Column.of(name, frame[name]) for name in names], len(frame))
    if library_of(frame) != "pandas":
        headings = frame.column_names if library_of(frame) == "pyarrow" else frame.columns
        cells = frame.columns if library_of(frame) == "pyarrow" else frame.get_columns()
        return Table(list(map(Column.of, headings, cells)), len(frame))

    def heading(name: object, otherwise: str) -> object:
        return otherwise if name is None or name in frame.columns else name

    index, rows = frame.index, len(frame)
    is_plain = index.names == [None] and type(index).__name__ == "RangeIndex"
    columns = [Column.of(name, values) for name, values in frame.items()]
    table = Table(columns, rows, Column.of("" if is_plain else heading(index.name, "index"), index))
    if splits_index and index.nlevels > 1:
        table.front = [
            Column(heading(name, f"level_{at}"), partial(index.get_level_values, at))
            for at, name in enumerate(index.names)
        ]
    return table
