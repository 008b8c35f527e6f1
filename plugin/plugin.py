"""The object that QGIS starts and stops."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication

from .provider import Provider


class SlopeCorridorPlugin:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self.menu: Any = None
        self._provider: Provider | None = None

    def initProcessing(self) -> None:
        """qgis_process calls this in place of initGui."""
        if self._provider is None:
            self._provider = Provider()
            QgsApplication.processingRegistry().addProvider(self._provider)

    def initGui(self) -> None:
        self.initProcessing()
        if self._iface is not None:
            # Imported late, so that qgis_process loads no widgets.
            from .menu import Menu

            self.menu = Menu(self._iface)

    def unload(self) -> None:
        if self.menu is not None:
            self.menu.remove()
            self.menu = None
        if self._provider is not None:
            QgsApplication.processingRegistry().removeProvider(self._provider)
            self._provider = None
