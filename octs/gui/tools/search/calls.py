"""What the pages ask of their workers: each publishes its points, without their bulky results."""

from dataclasses import replace
from typing import Any

from octs.gui.process import publish
from octs.study.search import compare, optimise, sweep
from octs.study.search.point import Point
from octs.study.search.search import Trial


def _light(point: Point) -> Point:
    return replace(point, packed=b"")


def _publish_trial(trial: Trial) -> None:
    publish(replace(trial, point=_light(trial.point), best=trial.best and _light(trial.best)))


def run_optimise(*args: Any, **kwargs: Any) -> optimise.Optimum:
    return optimise.optimise(*args, **kwargs, watch=_publish_trial)


def run_compare(*args: Any, **kwargs: Any) -> compare.Comparison:
    return compare.compare(*args, **kwargs, watch=_publish_trial)


def run_sweep(*args: Any) -> sweep.Sweep:
    swept = sweep.sweep(*args, watch=lambda point: publish(_light(point)))
    return replace(swept, points=tuple(map(_light, swept.points)))
