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
        if self._iface is not None:
            # Imported late, so that qgis_process loads no widgets.
            from .menu import Menu

            self.menu = Menu(self._iface)
            self._undo.callback(self.menu.remove)

    def unload(self) -> None:
        self._undo.close()
        self._provider = self.menu = None
