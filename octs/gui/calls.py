"""What the window asks of its workers. Only they import the engine, so the window starts fast."""

from typing import TYPE_CHECKING

from octs.model.model import Model

if TYPE_CHECKING:
    from octs.study.evaluate import Analysis


def analyse(model: Model, preview: bool) -> "Analysis | None":
    from octs.study import evaluate

    return evaluate.analyse(model, preview=preview)
