"""Prints the seconds that networkx's Christofides takes on a file of lines `a b length`."""

import sys
import time

import networkx

graph = networkx.read_weighted_edgelist(sys.argv[1], nodetype=int)
started = time.perf_counter()
tour = networkx.approximation.christofides(graph)
seconds = time.perf_counter() - started
assert set(tour) == set(graph)
print(seconds)
