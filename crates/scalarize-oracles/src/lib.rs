//! Weighted-sum solvers, one module a problem.
