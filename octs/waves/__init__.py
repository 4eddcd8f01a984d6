"""Dispersion, spectra, climates and their reduction.

Private: the public names are those of the top-level `octs` package.
"""
