"""Run inside desktop QGIS with --code: installs the ZIP, does what a new user does, and writes what it saw."""

import json
import os
import time
import traceback
from pathlib import Path

import pyplugin_installer
import qgis.utils
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QEvent, QObject, QTimer
from qgis.PyQt.QtWidgets import QDockWidget

APPLICATION, WINDOW = QgsApplication.instance(), qgis.utils.iface.mainWindow()


def wait(is_done):
    deadline = time.monotonic() + 200
    while not is_done():
        assert time.monotonic() < deadline
        APPLICATION.processEvents()
        time.sleep(0.01)


def traces():
    APPLICATION.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    own = [item for item in WINDOW.findChildren(QObject) if type(item).__module__.startswith("slopecorridor")]
    menus = [action.text() for action in qgis.utils.iface.pluginMenu().actions() if "Slope" in action.text()]
    provider = APPLICATION.processingRegistry().providerById("slopecorridor")
    return {"objects": len(own), "menus": menus, "provider": provider is not None}


def walk(seen):
    qgis.utils.showException = lambda *error, **_: seen["errors"].append(repr(error[1]))
    pyplugin_installer.instance().installFromZipFile(os.environ["WALK_ZIP"])
    menu = qgis.utils.plugins["slopecorridor"].menu
    actions = {action.text().replace("&", ""): action for action in menu.actions}
    actions["Open the example"].trigger()
    menu.dialogs[-1].mainWidget().wrappers["SPACING"].wrappedWidget().setValue(70)
    menu.dialogs[-1].runButton().click()
    wait(lambda: QgsProject.instance().mapLayersByName("Sections"))
    (sections,) = QgsProject.instance().mapLayersByName("Sections")
    seen["ratings"] = sorted({feature["rating"] for feature in sections.getFeatures()})
    seen["renderer"] = sections.renderer().type()
    docks = [WINDOW.findChild(QDockWidget, name) for name in ("ProcessingToolbox", "ResultsViewer")]
    for dock in docks:
        dock.hide()
    for name in ("Section panel", "Manual", "Blank strata table…"):
        actions[name].trigger()
    menu.panel.draw_button.click()
    wait(lambda: not menu.panel.is_busy)
    seen["verdict"], seen["loaded"] = menu.panel.view.verdict.text(), traces()
    for dock in docks:
        dock.show()
    APPLICATION.processEvents()
    seen["are_tabs"] = [dock in WINDOW.tabifiedDockWidgets(menu.panel) for dock in docks]
    qgis.utils.unloadPlugin("slopecorridor")
    seen["unloaded"] = traces()


def main():
    seen = {"errors": []}
    try:
        walk(seen)
    except Exception:
        seen["errors"].append(traceback.format_exc())
    Path(os.environ["WALK_RESULT"]).write_text(json.dumps(seen))
    os._exit(0)


QTimer.singleShot(0, main)
