"""Evaluate, sweep, optimise and compare models.

Private: the public names are those of the top-level `octs` package.
"""
