"""Garbage collection on the UI thread only, and never during a drag.

Python collects on whichever thread happens to allocate, and a widget or timer that is destroyed
from another thread can crash Qt. A full collection also takes long enough to stall a slider.
"""

import gc

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication


def take_over_collection(parent: QObject) -> None:
    gc.disable()
    timer = QTimer(parent, interval=1000)
    timer.timeout.connect(_collect)
    timer.start()


def _collect() -> None:
    if QGuiApplication.mouseButtons() == Qt.MouseButton.NoButton:
        counts = zip(gc.get_count(), gc.get_threshold(), strict=True)
        due = [age for age, (count, threshold) in enumerate(counts) if count > threshold]
        if due:
            gc.collect(max(due))
