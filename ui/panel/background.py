"""Work off the GUI thread, where only the latest request matters."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...engine.model.errors import CancelledError, InputError

Task = Callable[[Callable[[], bool]], Any]


class Background(QObject):
    failed = pyqtSignal(str)
    _ended = pyqtSignal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread = ThreadPoolExecutor(1, "slopecorridor-panel")
        self._cancel: threading.Event | None = None
        self._is_closed = False
        self._ended.connect(self._deliver)

    @property
    def is_busy(self) -> bool:
        return self._cancel is not None

    def start(self, task: Task, on_done: Callable[[Any], None]) -> None:
        """Cancels the task before. `on_done` is called on the GUI thread."""
        self.cancel()
        if self._is_closed:
            return
        cancel = self._cancel = threading.Event()

        def work() -> None:
            if cancel.is_set():
                return
            try:
                value = task(cancel.is_set)
                self._ended.emit(cancel, lambda: on_done(value))
            except CancelledError:
                pass
            except Exception as error:
                text = str(error) if isinstance(error, InputError) else f"Internal error: {error!r}"
                self._ended.emit(cancel, lambda: self.failed.emit(text))

        self._thread.submit(work)

    def cancel(self) -> None:
        if self._cancel:
            self._cancel.set()
        self._cancel = None

    def close(self) -> None:
        self.cancel()
        self._is_closed = True
        self._thread.shutdown()

    def _deliver(self, cancel: threading.Event, call: Callable[[], None]) -> None:
        if cancel is self._cancel:
            self._cancel = None
            call()
