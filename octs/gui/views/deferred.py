"""A widget whose content is prepared off the UI thread, so that it never holds up the window."""

import sys
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtGui import QPaintEvent, QShowEvent
from PySide6.QtWidgets import QWidget

# A thread is enough, if it gives up the GIL promptly. Qt calls into Python many times in one
# repaint, and by default each call could wait 5 ms for it.
_PREPARER = ThreadPoolExecutor(1, "octs-views", sys.setswitchinterval, (0.0005,))
_POLL_MS = 5


class Deferred(QWidget):
    """After `refresh`, and once it can be seen, it runs `task()` and gives `present` the outcome.

    One task runs at a time, and the refreshes that arrive meanwhile become one more.
    """

    def __init__(self) -> None:
        super().__init__()
        self._wanted = True
        self._running: Future | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._advance)

    def task(self) -> Callable[[], Any]:
        """The work to do. It may not touch a widget or the session."""
        raise NotImplementedError

    def present(self, outcome: Any) -> None:
        raise NotImplementedError

    @property
    def settled(self) -> bool:
        """Whether what it shows has caught up."""
        return not self._wanted and self._running is None

    def refresh(self) -> None:
        self._wanted = True
        self._wake()

    def restart(self) -> None:
        """Refresh, and never present the task in hand."""
        self._running = None
        self.refresh()

    def _wake(self) -> None:
        if self._wanted and not self._timer.isActive():
            self._timer.start()

    def _advance(self) -> None:
        if self._running is not None:
            if self._running.done():
                finished, self._running = self._running, None
                self.present(finished.result())
        elif self._wanted and in_sight(self):
            self._wanted, self._running = False, _PREPARER.submit(self.task())
        else:
            self._timer.stop()

    def showEvent(self, event: QShowEvent) -> None:
        self._wake()

    def paintEvent(self, event: QPaintEvent) -> None:
        self._wake()


def in_sight(widget: QWidget) -> bool:
    """Qt calls a dock behind another's tab visible, though none of it can be seen."""
    return not widget.visibleRegion().isEmpty()
