"""Hydrodynamic coefficients: the type, its solvers, its cache and its checks.

Private: the public names are those of the top-level `octs` package.
"""
