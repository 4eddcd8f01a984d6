"""The document: nodes, parameters, expressions, edits, load and save.

Private: the public names are those of the top-level `octs` package.
"""
