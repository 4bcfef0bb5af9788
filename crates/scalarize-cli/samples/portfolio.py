"""Splits a budget among four funds, trading variance against fees, with scipy.

    scalarize exec --objectives variance,fees --non-negative -- python3 portfolio.py
"""

import json
import sys

import numpy as np
from scipy.optimize import minimize

VARIANCE = np.array([9.0, 4.0, 2.5, 1.0])
FEES = np.array([0.2, 0.5, 0.9, 1.8])


def objectives(shares):
    return np.array([VARIANCE @ shares**2, FEES @ shares])


for line in sys.stdin:
    weights = np.array(json.loads(line)["weights"])
    found = minimize(
        lambda shares: weights @ objectives(shares),
        np.full(4, 0.25),
        bounds=[(0, 1)] * 4,
        constraints={"type": "eq", "fun": lambda shares: shares.sum() - 1},
        tol=1e-12,
    )
    shares = found.x.clip(0) / found.x.clip(0).sum()
    point = objectives(shares)
    # A convex function lies above its tangent, which gives a bound however well scipy did.
    slope = weights @ [2 * VARIANCE * shares, FEES]
    bound = weights @ point + slope.min() - slope @ shares
    answer = {"point": point.tolist(), "solution": shares.round(4).tolist(), "bound": bound}
    print(json.dumps(answer), flush=True)
