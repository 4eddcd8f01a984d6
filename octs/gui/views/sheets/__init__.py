"""The figures of each plot view, made from an analysis without Qt."""
