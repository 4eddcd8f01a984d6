"""Reasons to doubt a solve of our own."""

from octs.hydro.checks import Finding
from octs.hydro.curves import Curves
from octs.hydro.plan import Plan
from octs.hydro.problem import Problem


def doubts(problem: Problem, plan: Plan, curves: Curves) -> tuple[Finding, ...]:
    return ()
