"""Run inside desktop QGIS by manual_pictures.py: does the tutorial, saves each screen, and prints its figures."""

import os
import time
import traceback
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import processing
import pyplugin_installer
import qgis.utils
from qgis.core import QgsApplication, QgsProcessingFeatureSourceDefinition, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QDockWidget, QTableView, QWidget

IFACE, FOLDER = qgis.utils.iface, Path(os.environ["TUTORIAL_FOLDER"])
WINDOW = IFACE.mainWindow()


def wait(is_done: Callable[[], Any]) -> None:
    """Until it has held for a second, since one piece of work often starts another."""
    since = time.monotonic()
    while time.monotonic() < since + 1:
        QgsApplication.processEvents()
        time.sleep(0.02)
        if not is_done():
            since = time.monotonic()


def photograph(name: str, widget: QWidget = WINDOW) -> None:
    IFACE.messageBar().clearWidgets()
    # With no window manager, nothing else keeps the window on the screen.
    WINDOW.setGeometry(0, 0, 1366, 768)
    wait(lambda: not IFACE.mapCanvas().isDrawing())
    widget.grab().save(str(FOLDER / f"tutorial-{name}.png"))


def layer(name: str) -> QgsVectorLayer:
    return QgsProject.instance().mapLayersByName(name)[0]


def run(dialog: Any) -> None:
    dialog.show()
    dialog.runButton().click()
    wait(dialog.runButton().isEnabled)
    dialog.close()
    qgis.utils.plugins["processing"].resultsDock.close()


def rate_the_road(menu: Any, actions: dict[str, Any]) -> None:
    actions["Open the example"].trigger()
    photograph("dialog", menu.dialogs[-1])
    run(menu.dialogs[-1])
    photograph("map")
    print(Counter(section["rating"] for section in layer("Sections").getFeatures()))
    for stretch in layer("Stretches under target").getFeatures():
        print([stretch[name] for name in ("rank", "side", "ch_from", "ch_to", "chainage", "threat", "fs")])


def look_into_a_section(menu: Any, actions: dict[str, Any]) -> None:
    actions["Section panel"].trigger()
    panel, view = menu.panel, menu.panel.view
    wait(lambda: not panel.is_busy)
    photograph("panel")

    panel.window_button.click()
    wait(lambda: not panel.is_busy)
    view.drawer.open_at(view.editor)
    table = view.editor.table
    headings = [table.horizontalHeaderItem(column).text() for column in range(table.columnCount())]
    table.item(1, next(column for column, text in enumerate(headings) if text.startswith("c"))).setText("40")
    wait(lambda: not panel.is_busy)
    photograph("trial", panel)
    print(view.verdict.text())
    view.reset_button.click()
    panel.window_button.click()
    wait(lambda: not panel.is_busy)


def design_walls(menu: Any) -> None:
    sections = layer("Sections")
    sections.selectByExpression("chainage >= 690 AND chainage <= 710")
    selected = QgsProcessingFeatureSourceDefinition(sections.id(), True)
    run(processing.createAlgorithmDialog("slopecorridor:designwalls", {"SECTIONS": selected}))
    wait(lambda: not menu.panel.is_busy)
    photograph("walls")
    for wall in layer("Walls").getFeatures():
        print([wall[name] for name in ("chainage", "status", "fs_before", "fs_after", "cost")])


def write_the_report() -> None:
    given = {"SECTIONS": layer("Sections"), "REMEDIES": layer("Walls"), "DEM": layer("Ground (synthetic)")}
    run(processing.createAlgorithmDialog("slopecorridor:report", {**given, "REPORT": str(FOLDER / "report.pdf")}))


def show_the_strata() -> None:
    table = IFACE.showAttributeTable(layer("Strata (synthetic)"))
    table.resize(1020, 210)
    wait(table.isVisible)
    for view in table.findChildren(QTableView):
        view.resizeColumnsToContents()
    photograph("strata", table)


def main() -> None:
    try:
        WINDOW.setGeometry(0, 0, 1366, 768)
        WINDOW.findChild(QDockWidget, "Browser").hide()
        WINDOW.resizeDocks([WINDOW.findChild(QDockWidget, "Layers")], [290], Qt.Orientation.Horizontal)
        pyplugin_installer.instance().installFromZipFile(os.environ["TUTORIAL_ZIP"])
        menu = qgis.utils.plugins["slopecorridor"].menu
        actions = {action.text().replace("&", ""): action for action in menu.actions}
        rate_the_road(menu, actions)
        look_into_a_section(menu, actions)
        design_walls(menu)
        write_the_report()
        show_the_strata()
        (FOLDER / "finished").touch()
    except Exception:
        print(traceback.format_exc())
    print(end="", flush=True)
    os._exit(0)


QTimer.singleShot(0, main)
