"""The figures that devices are compared by.

Private: the public names are those of the top-level `octs` package.
"""
