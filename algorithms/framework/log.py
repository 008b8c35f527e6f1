"""What a run tells its user, and whether the user has cancelled it."""

from __future__ import annotations

from qgis.core import QgsProcessingFeedback

from ...engine.model.errors import CancelledError


class Log:
    def __init__(self, feedback: QgsProcessingFeedback | None = None) -> None:
        self._feedback = feedback or QgsProcessingFeedback()
        # Each message once, in order.
        self.said: dict[str, None] = {}

    def info(self, message: str) -> None:
        if self._is_new(message):
            self._feedback.pushInfo(message)

    def warn(self, message: str) -> None:
        if self._is_new(message):
            self._feedback.pushWarning(message)

    def stop_if_cancelled(self) -> None:
        if self._feedback.isCanceled():
            raise CancelledError

    def _is_new(self, message: str) -> bool:
        is_new = message not in self.said
        self.said[message] = None
        return is_new
