"""Readers and writers of outside files, the exchange file and reports.

Private: the public names are those of the top-level `octs` package.
"""
