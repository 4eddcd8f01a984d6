"""Design loads, plates, shells, girders, materials and ballast.

Private: the public names are those of the top-level `octs` package.
"""
