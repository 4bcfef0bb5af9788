"""A solver of your own: a function or a program, here or on other machines."""

from __future__ import annotations

import json
import os
import subprocess
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any, Unpack

from . import _engine
from ._errors import InputError
from ._front import Front
from ._options import FilePath, Options, checked
from ._run import Run

Limits = list[float | None]

#: No batch of calls is larger, unless `in_flight` says so.
_LARGEST_BATCH = 64


def solve(
    function: Callable[..., Mapping[str, Any]],
    objectives: Sequence[str],
    *,
    sigma: float | None = None,
    non_negative: bool = False,
    takes_limits: bool = False,
    steps: Sequence[float] | None = None,
    resolution: float | None = None,
    bounds: Sequence[tuple[float, float]] | None = None,
    takes_hints: bool = False,
    mix: Callable[[Any, Any, float], Mapping[str, Any] | None] | None = None,
    executor: Executor | None = None,
    **options: Unpack[Options],
) -> Front:
    """Turns a solver for a weighted sum into a few trade-offs with a proof.

    `function(weights)` returns a dict with a `point`, and perhaps a `solution` and a `bound`.
    `sigma` is its proven ratio: 1 if it is exact. With `takes_limits` it is called as
    `function(weights, limits)`, with a number or None for each objective, and may return
    `{"infeasible": True}`; any factor can then be reached.

    With `takes_hints` its last argument is a dict: the `gap` at which it may stop, the `seconds`
    that it may take and a solution to `start` from. Without a solution it may then return only a
    `bound`, or `{"unknown": True}`. `mix(a, b, share)` gives the answer between two solutions.

    With an `executor` the calls go there, `in_flight` or more at a time. If the function raises,
    the front has what was found until then, and its `error` is the exception.
    """
    if not callable(function):
        raise InputError(f"the solver must be a function, not a {type(function).__name__}")
    check_executor(executor)
    declared = _declared(sigma, non_negative, takes_limits, steps, resolution, bounds)
    with Run(options) as run:
        return solve_in(
            run,
            function,
            checked(objectives),
            {**declared, "takes_hints": takes_hints},
            mix,
            executor,
        )


def check_executor(executor: object) -> None:
    if executor is not None and not isinstance(executor, Executor):
        raise InputError("`executor` must be an Executor; for Dask, use client.get_executor()")


def solve_in(
    run: Run,
    function: Callable[..., Any],
    names: list[str],
    declared: Mapping[str, Any],
    mix: Callable[..., Any] | None,
    executor: Executor | None,
) -> Front:
    def ask(weights: list[float], limits: Limits | None, hints: tuple[Any, ...]) -> Any:
        given: list[Any] = [weights]
        if declared["takes_limits"]:
            given.append(limits or [None] * len(names))
        if declared["takes_hints"]:
            given.append(dict(zip(("gap", "seconds", "start"), hints, strict=True)))
        return function(*given) if executor is None else executor.submit(function, *given)

    waiting = (run.keywords.get("in_flight") or _LARGEST_BATCH) if executor else 1
    run.keywords |= {"objectives": names, "threads": run.keywords.get("threads") or waiting}
    document, solutions = _engine.solve(run.engine, ask, mix, executor is not None, declared)
    front = run.front(document)
    if len(solutions) == len(front):
        front.solutions = solutions
    return front


def _declared(
    sigma: float | None,
    non_negative: bool,
    takes_limits: bool,
    steps: Sequence[float] | None,
    resolution: float | None,
    bounds: Sequence[tuple[float, float]] | None,
) -> dict[str, Any]:
    return {
        "sigma": sigma,
        "non_negative": non_negative,
        "takes_limits": takes_limits,
        "steps": steps,
        "resolution": resolution,
        "bounds": bounds,
    }


def exec(
    command: Sequence[FilePath],
    objectives: Sequence[str],
    *,
    sigma: float | None = None,
    non_negative: bool = False,
    takes_limits: bool = False,
    steps: Sequence[float] | None = None,
    resolution: float | None = None,
    bounds: Sequence[tuple[float, float]] | None = None,
    takes_hints: bool = False,
    takes_mixes: bool = False,
    call_timeout: float | None = None,
    **options: Unpack[Options],
) -> Front:
    """Like `solve`, for a program on this machine that stays up and answers line by line."""
    declared = _declared(sigma, non_negative, takes_limits, steps, resolution, bounds)
    with Run(options) as run:
        declared |= {"takes_hints": takes_hints, "takes_mixes": takes_mixes}
        run.name_as_in_files(objectives)
        return run.front(_engine.exec(run.engine, _words(command), declared, call_timeout))


def _words(command: Sequence[FilePath]) -> list[str]:
    if isinstance(command, str):
        raise InputError("give the program and its arguments as a list; no shell splits them")
    return [os.fspath(word) for word in command]


@dataclass(frozen=True)
class Program:
    """A program for `exec` as a function for `solve`, so that an executor can run it anywhere.

    It is started anew for each call, and so a call can be repeated on another worker.
    """

    command: Sequence[FilePath]

    def __call__(self, weights: list[float], limits: Any = None, hints: Any = None) -> Any:
        """For a program that takes no limits, the hints come in their place."""
        request: dict[str, Any] = {"weights": weights}
        for given in limits, hints:
            if isinstance(given, Mapping):
                request |= given
            elif given is not None and any(limit is not None for limit in given):
                request["limits"] = given
        done = subprocess.run(
            _words(self.command),
            input=json.dumps(request) + "\n",
            stdout=subprocess.PIPE,
            encoding="utf-8",
            check=True,
        )
        return json.loads(done.stdout)
