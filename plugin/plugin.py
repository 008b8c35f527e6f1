"""The object that QGIS starts and stops."""

from __future__ import annotations

from contextlib import ExitStack
from typing import Any

from qgis.core import QgsApplication

from .provider import Provider


class SlopeCorridorPlugin:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._undo = ExitStack()
        self._provider: Provider | None = None
        self.menu: Any = None

    def initProcessing(self) -> None:
        """qgis_process calls this in place of initGui."""
        if self._provider is None:
            self._provider = Provider()
            QgsApplication.processingRegistry().addProvider(self._provider)
            self._undo.callback(QgsApplication.processingRegistry().removeProvider, self._provider)

    def initGui(self) -> None:
        self.initProcessing()
        # Imported late, so that qgis_process loads no widgets.
        from .dialogs.factories import register_widgets
        from .hand_edits import HandEdits
        from .menu import Menu

        register_widgets(self._undo)
        if self._iface is not None:
            self.menu = Menu(self._iface)
            self._undo.callback(self.menu.remove)
        self._undo.callback(HandEdits(self._tell).stop)

    def _tell(self, text: str) -> None:
        if self._iface is not None:
            self._iface.messageBar().pushInfo("Slope Corridor", text)

    def unload(self) -> None:
        self._undo.close()
        self._provider = self.menu = None
