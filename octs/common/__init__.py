"""What every layer shares: errors, warnings, progress, files and schema fields.

Private: the public names are those of the top-level `octs` package.
"""
