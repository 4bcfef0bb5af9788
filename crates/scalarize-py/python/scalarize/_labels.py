"""The user's labels for nodes and rows, and the ids that results and messages have for them."""

from __future__ import annotations

import math
import sys
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

from ._errors import InputError
from ._lazy import np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Positions = NDArray[np.uint32]
    Ids = NDArray[np.uint64] | list[str]

#: The position that stands for a gap.
NOWHERE = 2**32 - 1


def is_gap(value: object) -> bool:
    if isinstance(value, float):
        return math.isnan(value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def whole(label: Any) -> Any:
    """An array or a column with gaps makes floats of whole numbers."""
    return int(label) if isinstance(label, float) and label.is_integer() else label


def text_of(label: object) -> str:
    """A label as a file would have it."""
    return " ".join(str(whole(label)).split())


def numbered(cells: NDArray[Any] | Sequence[Any]) -> tuple[list[Hashable], Positions]:
    """The distinct labels in the order of their first use, and each cell's place among them."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "iu" and "pandas" in sys.modules:
        codes, distinct = sys.modules["pandas"].factorize(cells)
        return distinct.tolist(), codes.astype(np.uint32)
    values = cells.tolist() if isinstance(cells, np.ndarray) else cells
    try:
        places = dict.fromkeys(values, NOWHERE)
    except TypeError as error:
        raise InputError(f"a label must be hashable: {error}") from None
    labels = [label for label in places if type(label) in (int, str) or not is_gap(label)]
    places.update(zip(labels, range(len(labels)), strict=True))
    codes = np.fromiter(map(places.__getitem__, values), np.uint32, len(values))
    return list(map(whole, labels)), codes


class Naming:
    """Gives a label the same id in all the data of one run, and no other label that id."""

    def __init__(self) -> None:
        self._ids: dict[Hashable, str] = {}
        self._owners: dict[str, Hashable] = {}

    def ids(self, labels: Sequence[Any], *, refuses_twins: bool = False) -> Ids:
        """In a table, twins such as 1 and "1" were most likely meant as one label."""
        are_whole = not self._ids and set(map(type, labels)) <= {int, np.int64, np.int32}
        if are_whole and 0 <= min(labels, default=0) <= max(labels, default=0) < 2**64:
            return np.array(labels, dtype=np.uint64)
        for label in labels:
            if label in self._ids:
                continue
            text = text_of(label)
            if refuses_twins and text in self._owners:
                twins = f"{self._owners[text]!r} and {label!r}"
                raise InputError(f"the nodes {twins} are the same in a table")
            while text in self._owners or not text:
                text += f"_{len(self._ids)}"
            self._ids[label], self._owners[text] = text, label
        return [self._ids[label] for label in labels]
