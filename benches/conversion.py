"""Whole jobs from Python's own objects, conversion included. Usage: conversion.py DATA_FOLDER"""

import json
import multiprocessing
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import scalarize

SIZE = 1500


def fastest(*jobs: Callable[[], object], rounds: int = 5) -> list[float]:
    """The jobs take turns, so that noise meets them alike."""
    times = []
    for job in jobs * rounds:
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return [min(times[at :: len(jobs)]) for at in range(len(jobs))]


def points(rows: int, columns: int) -> str:
    import moocore

    def peak() -> int:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024

    scalarize.points([[1, 2], [2, 1]])
    values = np.random.default_rng(1).random((rows, columns))
    before, front = peak(), scalarize.points(values, factor=1)
    memory = (peak() - before) / values.nbytes
    if sorted(front.points.tolist()) != sorted(values[moocore.is_nondominated(values)].tolist()):
        sys.exit("the fronts differ")
    ours, theirs = fastest(
        lambda: scalarize.points(values, factor=1).points, lambda: moocore.is_nondominated(values)
    )
    return (
        f"points, {rows} x {columns}: {ours:.3f} s, {ours / theirs:.2f} of moocore's (at most 1); "
        f"{memory:.1f} times the array's memory (under 3)"
    )


def matrices() -> None:
    costs = np.random.default_rng(1).integers(1, 1000, (2, SIZE, SIZE)).astype(float)
    jobs: list[tuple[Any, Any]] = [(scalarize.assignment, costs)]
    jobs += [(scalarize.tree, costs), (scalarize.tree, costs + costs.transpose(0, 2, 1))]
    for (solve, data), kind in zip(jobs, ["", ", any", ", symmetric"], strict=True):
        trials = []
        for _ in range(3):
            start, front = time.perf_counter(), solve(data)
            _ = front.solutions
            trials.append((time.perf_counter() - start, json.loads(front.to_json())["seconds"]))
        whole, seconds = min(trials, key=lambda trial: trial[0])
        share = 1 - seconds["solve"] / whole
        print(f"{solve.__name__}{kind}: {whole:.2f} s, {share:.2f} outside solving (under 0.2)")


def new_york(roads: Path) -> None:
    import networkx as nx
    import pandas as pd

    files = [roads / f"USA-road-{cost}.NY.gr.gz" for cost in "dt"]
    arcs = [pd.read_csv(file, sep=" ", skiprows=7, names=["a", "u", "v", "c"]) for file in files]
    frame = arcs[0][["u", "v"]].assign(metres=arcs[0]["c"], time=arcs[1]["c"])
    graph: Any = nx.from_pandas_edgelist(frame, "u", "v", ["metres", "time"], nx.DiGraph)
    source, target = map(int, min(roads.glob("fronts/NY_*.csv")).stem.split("_")[1:])
    command = [sys.executable, "-m", "scalarize", "path", *map(str, files)]
    command += [f"--source={source}", f"--target={target}"]

    def route(data: Any) -> object:
        return scalarize.path(data, source, target, directed=True).solutions

    table, theirs, nested, dijkstra = fastest(
        partial(route, frame),
        partial(subprocess.run, command, capture_output=True, check=True),
        partial(route, graph),
        partial(nx.single_source_dijkstra_path_length, graph, source, weight="metres"),
    )
    print(
        f"New York from a frame: {table:.2f} s, {table / theirs:.2f} of the command's (at most 1)"
    )
    print(f"New York from networkx: {nested:.2f} s, {nested / dijkstra:.2f} Dijkstras (at most 2)")


if __name__ == "__main__":
    # A new process for each, since the peak of memory never falls.
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        shapes = [(10**6, 2), (10**6, 3), (10**6, 5), (10**5, 8)]
        print(*pool.starmap(points, shapes, chunksize=1), sep="\n")
    matrices()
    new_york(Path(sys.argv[1], "roads"))
