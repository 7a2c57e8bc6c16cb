"""Exact solvers, their Numba kernels, and long runs."""
