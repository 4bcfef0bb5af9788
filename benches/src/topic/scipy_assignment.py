"""Prints the seconds that scipy's assignment solver takes on a matrix file.

Each line of the second file holds weights and the optimum that they must give.
"""

import sys
import time

import numpy
from scipy.optimize import linear_sum_assignment

numbers = numpy.fromfile(sys.argv[1], sep=" ")
size = int(numbers[0])
matrices = numbers[1:].reshape(-1, size, size)
seconds = 0.0
for *weights, optimum in numpy.loadtxt(sys.argv[2]):
    costs = sum(weight * matrix for weight, matrix in zip(weights, matrices))
    started = time.perf_counter()
    cells = linear_sum_assignment(costs)
    seconds += time.perf_counter() - started
    assert abs(costs[cells].sum() - optimum) <= 1e-9 * optimum
print(seconds)
