"""The keywords that all problems share."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, NamedTuple, TypedDict

from ._errors import InputError

FilePath = str | os.PathLike[str]
Files = FilePath | Sequence[FilePath]
Objectives = Sequence[str] | None


class Progress(NamedTuple):
    """The state of a run that is under way."""

    calls: int
    solutions: int
    factor: float | None
    gap: float | None


class Options(TypedDict, total=False):
    """The keywords of every problem. Each is the command's option of that name."""

    factor: float | None
    gap: float | None
    method: Literal["adaptive", "convex", "extreme", "grid", "bisect"] | None
    epsilon: float | None
    scheme: bool
    supported_only: bool
    maximize: bool | str | Sequence[str] | None
    limit: str | Sequence[str] | None
    exact: str | None
    pick: str | Sequence[float] | None
    max_solutions: int | None
    max_calls: int | None
    time_limit: float | None
    threads: int | None
    in_flight: int | None
    journal: FilePath | None
    progress: bool | Callable[[Progress], object] | None
    output: FilePath | None
    format: Literal["table", "json", "csv", "geojson"] | None
    plot: FilePath | None
    report: FilePath | None
    map: FilePath | None
    coordinates: Any
    ends: Sequence[str] | None
    sheet: str | Sequence[str] | None
    encoding: str | None
    delimiter: str | None
    decimal: str | None
    missing: Literal["skip", "zero"] | None
    header: bool | None


def listed(objectives: Iterable[Any] | str) -> list[Any]:
    return [objectives] if isinstance(objectives, str) else list(objectives)


def checked(objectives: Iterable[object] | str) -> list[str]:
    names = [str(name) for name in listed(objectives)]
    if not names or len(set(names)) < len(names):
        raise InputError(f"the objectives need distinct names, and at least one: {names}")
    return names


def named(objectives: Objectives, count: int) -> list[str]:
    """The names of so many objectives that have none of their own."""
    names = [f"cost{at + 1}" for at in range(count)] if objectives is None else checked(objectives)
    if len(names) != count:
        raise InputError(f"there are {count} objectives, but {len(names)} names: {names}")
    return names
