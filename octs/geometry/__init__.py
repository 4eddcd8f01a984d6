"""Shapes, meshes, hydrostatics and mass properties.

Private: the public names are those of the top-level `octs` package.
"""
