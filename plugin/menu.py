"""The plugin's menu, and the windows that it opens."""

from __future__ import annotations

from html import escape
from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QSize, Qt, QUrl
from qgis.PyQt.QtGui import QDesktopServices, QIcon
from qgis.PyQt.QtWidgets import QAction, QDockWidget

from ..algorithms.framework.past_runs import past_runs
from ..engine.model.errors import InputError
from .dialogs.filling import MAIN_JOB
from .example import load_example
from .manual import Manual
from .panel import SectionPanel
from .provider import MODELS

_MENU = "&Slope Corridor"
_PROCESSING_DOCKS = ("ProcessingToolbox", "ResultsViewer")
_PANEL_WIDTH = 620
_DIALOG_SIZE = QSize(860, 690)


class Menu:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self.panel: SectionPanel | None = None
        self._manual: Manual | None = None
        # With no reference here, a dialog's buttons do nothing.
        self.dialogs: list[Any] = []
        entries = {
            "&Analyse slopes along a road…": lambda: self._open_dialog(MAIN_JOB),
            "&Run again…": self._run_again,
            "Section &panel": self._open_panel,
            "Open the &example": self._open_example,
            "Blank &strata table…": lambda: self._open_dialog("stratatemplate"),
            "Show the &models' files": lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(str(MODELS))),
            "Ma&nual": self._open_manual,
        }
        self.actions = [QAction(text, iface.mainWindow()) for text in entries]
        for action, call in zip(self.actions, entries.values()):
            action.triggered.connect(lambda _, call=call: call())
            iface.addPluginToMenu(_MENU, action)
        self._on_toolbar = self.actions[2]
        self._on_toolbar.setIcon(QIcon(str(Path(__file__).with_name("icon.svg"))))
        self._on_toolbar.setToolTip("Slope Corridor: section panel")
        iface.addToolBarIcon(self._on_toolbar)

    def remove(self) -> None:
        self._iface.removeToolBarIcon(self._on_toolbar)
        for action in self.actions:
            self._iface.removePluginMenu(_MENU, action)
        if self.panel is not None:
            self.panel.stop()
            self._iface.removeDockWidget(self.panel)
        for dialog in self.dialogs:
            if not sip.isdeleted(dialog):
                dialog.close()
        for item in (*self.actions, self.panel, self._manual):
            if item is not None:
                item.deleteLater()

    def _open_panel(self) -> None:
        if self.panel is None:
            self.panel = SectionPanel(self._iface.mapCanvas())
            self._iface.addTabifiedDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.panel, [], True)
            self._share_with_closed_docks()
            self._iface.mainWindow().resizeDocks([self.panel], [_PANEL_WIDTH], Qt.Orientation.Horizontal)
        self.panel.setUserVisible(True)
        self.panel.strip.setFocus()

    def _share_with_closed_docks(self) -> None:
        """QGIS makes tabs only of open docks. These would take half the panel's height when a run opens them."""
        window = self._iface.mainWindow()
        for name in _PROCESSING_DOCKS:
            dock = window.findChild(QDockWidget, name)
            is_closed = dock is not None and dock.isHidden() and not dock.isFloating()
            if is_closed and window.dockWidgetArea(dock) == window.dockWidgetArea(self.panel):
                window.tabifyDockWidget(self.panel, dock)

    def _open_manual(self) -> None:
        self._manual = self._manual or Manual(self._iface.mainWindow())
        self._manual.show()
        self._manual.raise_()

    def _open_example(self) -> None:
        if not self._iface.newProject(True):
            return
        try:
            parameters = load_example(QgsProject.instance())
        except (InputError, OSError) as error:
            self._complain(f"The example could not be made. {error}")
            return
        self._iface.mapCanvas().zoomToFullExtent()
        self._open_dialog(MAIN_JOB, parameters)

    def _run_again(self) -> None:
        """With the same outputs too. The user presses Run, since that replaces them."""
        runs = [run for run in past_runs(QgsProject.instance()) if run.algorithm in (MAIN_JOB, "analysesections")]
        if not runs:
            self._iface.messageBar().pushInfo("Slope Corridor", "This project has no analysis to run again yet.")
            return
        values = {name: value for name, value in runs[-1].values.items() if name not in runs[-1].missing}
        # The dialog finds the edits as they now stand.
        values.pop("EDITS", None)
        self._open_dialog(runs[-1].algorithm, values)
        if lost := escape(", ".join(runs[-1].missing.values())):
            self.dialogs[-1].messageBar().pushWarning("Used in the last run, and no longer there", lost)

    def _open_dialog(self, name: str, parameters: dict[str, Any] | None = None) -> None:
        import processing

        dialog = processing.createAlgorithmDialog(f"slopecorridor:{name}", parameters or {})
        self.dialogs = [*(other for other in self.dialogs if not sip.isdeleted(other)), dialog]
        # From QGIS 4.2 it is a widget inside a window or a dock, which has its own size and way of showing.
        if dialog.isWindow():
            dialog.resize(dialog.size().expandedTo(_DIALOG_SIZE).boundedTo(self._iface.mainWindow().size()))
        getattr(dialog, "showWidget", dialog.show)()

    def _complain(self, text: str) -> None:
        self._iface.messageBar().pushCritical("Slope Corridor", escape(text))
