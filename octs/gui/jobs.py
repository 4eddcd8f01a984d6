"""Calling functions in another process, so that neither the GIL nor a crash reaches the window."""

import atexit
import multiprocessing
import multiprocessing.util  # so that its exit handler, which waits for children, runs after ours
import pickle
import queue
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from octs.common.errors import OctsError
from octs.gui.process import CANCEL, kill_tree, serve

_open: set["_Link"] = set()


class _Link(QObject):
    """One process and its pipe. Threads do the sending and receiving, since both can block."""

    received = Signal(object, object)

    def __init__(self) -> None:
        super().__init__()
        context = multiprocessing.get_context("spawn")
        near, far = context.Pipe()
        self.process = context.Process(target=serve, args=(far,), name="OCTS worker")
        self.process.start()
        far.close()
        self.outbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._pipe: Connection = near
        self._threads = [threading.Thread(target=f, daemon=True) for f in (self._send, self._read)]
        for thread in self._threads:
            thread.start()
        _open.add(self)

    def _send(self) -> None:
        with suppress(OSError):
            while (message := self.outbox.get()) is not None:
                self._pipe.send_bytes(message)

    def _read(self) -> None:
        # Bytes only: unpickling here could start a garbage collection, and with it destroy
        # widgets from the wrong thread.
        with suppress(EOFError, OSError):
            while True:
                self.received.emit(self, (self._pipe.recv_bytes(),))
        self.received.emit(self, ())

    def close(self) -> None:
        if self in _open:
            _open.remove(self)
            if self.process.is_alive() and self.process.pid is not None:
                kill_tree(self.process.pid)
            self.outbox.put(None)
            self.process.join()
            for thread in self._threads:
                thread.join(1.0)


@atexit.register
def close_all() -> None:
    """End every worker's process."""
    for link in list(_open):
        link.close()


class Job(QObject):
    """Runs one call at a time in a process of its own, which keeps its caches between calls.

    The function, its arguments and its answer must be picklable. It says how far it is through
    `common.progress.report`, which is also where it is cancelled. It gives intermediate results
    by yielding them or through `gui.process.publish`. A call ends in one of `finished`, `failed`
    (with an OctsError, after a crash too) and `cancelled`.
    """

    progressed = Signal(str, int, int)
    yielded = Signal(object)
    finished = Signal(object)
    failed = Signal(object)
    cancelled = Signal()
    running_changed = Signal(bool)

    def __init__(self, parent: QObject | None = None, patience: float = 2.0) -> None:
        """A call that has not stopped `patience` seconds after it was cancelled is killed."""
        super().__init__(parent)
        self.running = False
        self._link: _Link | None = None
        self._next: bytes | None = None
        self._deadline = QTimer(self, singleShot=True, interval=round(1000 * patience))
        self._deadline.timeout.connect(self._give_up)

    @property
    def pid(self) -> int | None:
        return self._link.process.pid if self._link else None

    def start(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> None:
        """Call `function`. A call in progress is cancelled, and nothing more is heard of it."""
        message = pickle.dumps((function, args, kwargs))
        if self.running:
            self.cancel()
            self._next = message
        else:
            self._send(message)
            self._set_running(True)

    def cancel(self) -> None:
        self._next = None
        if self.running and self._link and not self._deadline.isActive():
            self._link.outbox.put(pickle.dumps(CANCEL))
            self._deadline.start()

    def close(self) -> None:
        """End the process now. The next `start` makes a new one."""
        self._next = None
        self._give_up()

    def _send(self, message: bytes) -> None:
        if self._link not in _open:
            self._link = link = _Link()
            link.received.connect(self._receive, Qt.ConnectionType.QueuedConnection)
            self.destroyed.connect(lambda: link.close())
        assert self._link is not None
        self._link.outbox.put(message)

    def _give_up(self) -> None:
        self._drop_process()
        if self.running:
            self._end("cancelled", None)

    def _drop_process(self) -> int | None:
        link, self._link = self._link, None
        if link is None:
            return None
        link.close()
        return link.process.exitcode

    def _receive(self, link: _Link, messages: tuple[bytes, ...]) -> None:
        if link is not self._link:
            return
        if not messages:
            code = self._drop_process()
            if self.running:
                cause = f"the solver stopped unexpectedly (exit code {code}); the model is unharmed"
                self._end("failed", OctsError(cause))
            return
        kind, value = pickle.loads(messages[0])  # noqa: S301 (from our own process)
        if kind not in ("progressed", "yielded"):
            self._end(kind, value)
        elif self._next is None and kind == "progressed":
            self.progressed.emit(*value)
        elif self._next is None:
            self.yielded.emit(value)

    def _end(self, kind: str, value: Any) -> None:
        self._deadline.stop()
        if self._next is not None:
            message, self._next = self._next, None
            self._send(message)
            return
        self._set_running(False)
        if kind == "cancelled":
            self.cancelled.emit()
        else:
            (self.finished if kind == "finished" else self.failed).emit(value)

    def _set_running(self, running: bool) -> None:
        self.running = running
        self.running_changed.emit(running)
