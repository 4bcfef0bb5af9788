"""Hints, further solutions, answers without one, and mixes: for a function and for a program."""

import json
import math
import random
import sys

import numpy as np
import pytest
import scalarize
from brute import best_of, efficient, plans, true_factor

POINTS, KNOWN = plans(), {"objectives": ["a", "b"], "non_negative": True}


def slow(weights, limits, hints):
    """It needs 5 seconds for a bound, 20 for a solution and 100 for the best."""
    answer, seconds = best_of(POINTS, weights, limits), hints["seconds"] or math.inf
    if seconds < 5:
        return {"unknown": True}
    least = float(np.dot(weights, answer.get("point", [0, 0])))
    if seconds < 20:
        return {"bound": 0.7 * least}
    if seconds < 100 and not any(limits):
        start = (hints["start"] or {"plan": 0})["plan"]
        return {"point": POINTS[start], "solution": {"plan": start}, "bound": 0.8 * least}
    return answer | ({"bound": least} if "point" in answer else {})


def on_a_circle(weights=None, mix=None, share=None, **_):
    x = (
        [-w / math.hypot(*weights) for w in weights]
        if weights
        else [a + share * (b - a) for a, b in zip(*mix, strict=True)]
    )
    return {"point": [2 + value for value in x], "solution": x}


def as_program(call):
    loop = f"import json, sys; sys.path[:0] = {sys.path!r}; from test_protocol import *\n"
    loop += f"for line in sys.stdin: r = json.loads(line); print(json.dumps({call}), flush=True)"
    return [sys.executable, "-c", loop]


@pytest.mark.parametrize("sigma", [None, 1])
def test_a_solver_that_runs_out_of_time_gets_more(sigma, tmp_path):
    given = {**KNOWN, "sigma": sigma, "takes_limits": True, "takes_hints": True, "factor": 1.04}
    program = as_program("slow(r['weights'], r.get('limits', [None] * 2), r)")
    fronts = [scalarize.solve(slow, **given, journal=tmp_path / "j") for _ in range(2)]
    for front in *fronts, scalarize.exec(program, **given):
        assert front.status == "reached" and front.verify()
        assert true_factor(front.points, POINTS) <= front.factor <= 1.04


def test_a_call_without_an_answer_ends_nothing():
    draw = random.Random(1)

    def flaky(weights, limits):
        return {"unknown": True} if draw.random() < 0.2 else best_of(POINTS, weights, limits)

    given = {**KNOWN, "sigma": 1, "takes_limits": True, "steps": [1, 1], "factor": 1}
    assert scalarize.solve(flaky, **given).points.tolist() == efficient(POINTS)
    never = scalarize.solve(lambda *_: {"unknown": True}, **given)
    assert (len(never), never.factor, never.status) == (0, None, "oracle-limit")


def test_further_solutions_count():
    others = [{"point": point, "solution": at, "bound": 1e9} for at, point in enumerate(POINTS)]
    front = scalarize.solve(
        lambda w: best_of(POINTS, w) | {"others": others}, **KNOWN, sigma=1, factor=1
    )
    assert front.points.tolist() == efficient(POINTS) and front.error is None
    with pytest.raises(scalarize.SolverError, match="others"):
        scalarize.solve(lambda w: {"point": [1, 1], "others": [{"point": [1]}]}, **KNOWN)


def test_mixes_spare_calls():
    given, circle = {**KNOWN, "sigma": 1, "factor": 1.001}, np.linspace(0, math.pi / 2, 3000)
    mix = lambda a, b, share: on_a_circle(mix=[a, b], share=share)  # noqa: E731
    program = scalarize.exec(as_program("on_a_circle(**r)"), takes_mixes=True, **given)
    for front in scalarize.solve(on_a_circle, mix=mix, **given), program:
        assert (
            front.status == "reached"
            and 4 * front.calls < scalarize.solve(on_a_circle, **given).calls
        )
        rivals = 2 - np.column_stack([np.cos(circle), np.sin(circle)])
        assert (front.points[:, None] / rivals).max(axis=2).min(axis=0).max() <= front.factor
        assert json.loads(front.to_json())["solutions"][1]["solution"] == pytest.approx(
            front.points[1] - 2
        )


def two_opt(seed, scale):
    """A round trip by local search, on two maps."""
    places = np.random.default_rng(seed).random((2, 30, 2))
    far = np.linalg.norm(places[:, :, None] - places[:, None], axis=3) * [[[1]], [[scale]]]

    def solve(weights):
        cost, order = np.tensordot(weights, far, 1), np.arange(30)
        while True:
            after = np.roll(order, -1)
            own = cost[order, after]
            gain = np.triu(
                own[:, None] + own - cost[np.ix_(order, order)] - cost[np.ix_(after, after)], 2
            )
            a, b = np.unravel_index(gain.argmax(), gain.shape)
            if gain[a, b] < 1e-9 * own.sum():
                return {"point": far[:, order, after].sum(axis=1).tolist()}
            order[a + 1 : b + 1] = order[b:a:-1]

    return solve


def hypervolume(points, corner):
    points = [point for point in efficient(points) if all(np.less(point, corner))]
    heights = [corner[1], *(y for _, y in points)]
    return sum(
        (corner[0] - x) * (above - y) for (x, y), above in zip(points, heights, strict=False)
    )


@pytest.mark.parametrize("scale", [1, 50])
def test_a_heuristic_goes_on_where_the_front_is_thinnest(scale):
    ratios = []
    for seed in range(60):
        solve = two_opt(seed, scale)
        front = scalarize.solve(solve, ["a", "b"], factor=1.001, max_calls=50)
        assert (front.calls, front.factor, front.gap) == (50, None, None)
        even = [solve([share, 1 - share])["point"] for share in np.linspace(0, 1, 50)]
        corner = 1.1 * np.max([*efficient(even), *front.points], axis=0)
        ratios.append(hypervolume(front.points, corner) / hypervolume(even, corner))
    assert np.mean(ratios) >= 1
