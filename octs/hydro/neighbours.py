"""Estimating one shape's coefficients from those of like shapes."""


def interpolated(problem, plan, solved, headings):
    return None
