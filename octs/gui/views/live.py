"""A view that follows the session without ever holding up the window."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtGui import QPaintEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from octs.gui.session import Session
from octs.gui.views.standing import Standing, standing

# A thread is enough: this is numpy's work, in steps too short to keep the GIL from the window.
_PREPARER = ThreadPoolExecutor(1, "octs-views")
_POLL_MS = 10


class LiveView(QWidget):
    """While it can be seen, it runs `task()` off the UI thread and hands the outcome to `present`.

    One task runs at a time, and the changes that arrive meanwhile become one more.
    """

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._wanted = True
        self._running: Future | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._advance)
        session.opened.connect(self._abandon)
        session.analysis_changed.connect(self.refresh)
        session.state_changed.connect(self._state_changed)

    def task(self) -> Callable[[], Any]:
        """The work to do. It may not touch Qt or the session."""
        raise NotImplementedError

    def present(self, outcome: Any) -> None:
        raise NotImplementedError

    def mark(self, standing: Standing) -> None:
        raise NotImplementedError

    @property
    def settled(self) -> bool:
        """Whether what it shows has caught up with the session."""
        return not self._wanted and self._running is None

    def refresh(self) -> None:
        self._wanted = True
        self._wake()

    def _abandon(self) -> None:
        self._running = None

    def _state_changed(self) -> None:
        self.mark(standing(self.session))
        if self.session.analysis is None:
            self.refresh()

    def _wake(self) -> None:
        if self._wanted and not self._timer.isActive():
            self._timer.start()

    def _advance(self) -> None:
        if self._running is not None:
            if self._running.done():
                finished, self._running = self._running, None
                self.present(finished.result())
                self.mark(standing(self.session))
        # A dock behind another's tab counts as visible, but none of it can be seen.
        elif self._wanted and not self.visibleRegion().isEmpty():
            self._wanted, self._running = False, _PREPARER.submit(self.task())
        else:
            self._timer.stop()

    def showEvent(self, event: QShowEvent) -> None:
        self._wake()

    def paintEvent(self, event: QPaintEvent) -> None:
        self._wake()
