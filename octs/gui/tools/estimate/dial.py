"""A bounded number that can be typed or dragged."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QDoubleSpinBox, QWidget

from octs.gui.inspector.controls import Slider
from octs.gui.widgets import column, label, named, row


class Dial(QWidget):
    """`changed` is only ever the user's doing."""

    changed = Signal()

    def __init__(
        self, title: str, unit: str, low: float, high: float, decimals: int, value: float
    ) -> None:
        super().__init__()
        self.box = named(QDoubleSpinBox(decimals=decimals, minimum=low, maximum=high), title)
        self.box.setSuffix(f" {unit}".rstrip())
        self.box.setButtonSymbols(QDoubleSpinBox.ButtonSymbols.NoButtons)
        self.box.setStepType(QDoubleSpinBox.StepType.AdaptiveDecimalStepType)
        self.box.setFixedWidth(14 * self.fontMetrics().averageCharWidth())
        self.slider = Slider(title)
        self.setLayout(column(row(label(title), None, self.box), self.slider, spacing=2))
        self.set_value(value)
        self.slider.dragged.connect(self.box.setValue)
        self.box.valueChanged.connect(self._moved)

    def value(self) -> float:
        return self.box.value()

    def set_value(self, value: float) -> None:
        with QSignalBlocker(self.box):
            self.box.setValue(value)
        self._place_handle()

    def _place_handle(self) -> None:
        self.slider.show_value(self.value(), self.box.minimum(), self.box.maximum(), whole=False)

    def _moved(self) -> None:
        self._place_handle()
        self.changed.emit()
