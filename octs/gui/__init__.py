"""The window: canvas, inspector, views and the solving worker.

Private: the public names are those of the top-level `octs` package.
"""
