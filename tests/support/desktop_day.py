"""Run inside desktop QGIS with --code: a working day on one road in each CRS. It writes what it saw."""

import gc
import json
import os
import time
import traceback
from pathlib import Path

import processing
import qgis.utils
from qgis.core import QgsApplication, QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtCore import QEvent, QThreadPool, QTimer
from qgis.PyQt.QtWidgets import QTextEdit

APPLICATION, PROJECT, FOLDER = QgsApplication.instance(), QgsProject.instance(), Path(os.environ["DAY_FOLDER"])
TASKS = APPLICATION.taskManager()
POOLS = [QThreadPool.globalInstance(), *([TASKS.threadPool()] if hasattr(TASKS, "threadPool") else [])]


def wait(is_done):
    deadline = time.monotonic() + 120
    while not is_done():
        assert time.monotonic() < deadline
        APPLICATION.processEvents()
        time.sleep(0.005)


def retire_idle_threads():
    """As Qt does after half a minute. The harm is done only if another thread has used their CRSs by then."""
    panel = qgis.utils.plugins["slopecorridor"].menu.panel
    wait(lambda: not panel.is_busy and not any(pool.activeThreadCount() for pool in POOLS))
    for pool in POOLS:
        # This also ends the pool's threads.
        pool.waitForDone()


def press_run(dialog, title):
    """Gives the newest layer of that name. With no name, the run must fail."""
    before = set(PROJECT.mapLayers())
    dialog.show()
    dialog.runButton().click()
    wait(lambda: dialog.runButton().isEnabled() and not TASKS.countActiveTasks())
    log = "".join(box.toPlainText() for box in dialog.findChildren(QTextEdit))
    assert ("Execution failed" in log) == (title is None), log[-500:]
    dialog.close()
    gc.collect()
    APPLICATION.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    retire_idle_threads()
    return title and max(PROJECT.mapLayersByName(title), key=lambda layer: layer.id() not in before)


def run(name, title, **parameters):
    quiet = dict.fromkeys(("REPORT", "CHARTS"))
    return press_run(processing.createAlgorithmDialog(f"slopecorridor:{name}", quiet | parameters), title)


def figures(layer):
    return [[feature["chainage"], feature["fs"] or str(feature["status"])] for feature in layer.getFeatures()]


def day(road_file, seen):
    menu = qgis.utils.plugins["slopecorridor"].menu
    actions = {action.text().replace("&", ""): action for action in menu.actions}
    actions["Section panel"].trigger()
    PROJECT.clear()
    road = PROJECT.addMapLayer(QgsVectorLayer(str(road_file), "Road"))
    ground = PROJECT.addMapLayer(QgsRasterLayer(str(FOLDER / "dem.tif"), "Ground"))
    job = {"ROAD": road, "DEM": ground, **json.loads(os.environ["DAY_SETTINGS"])}
    seen["first"] = figures(run("analysecorridor", "Sections", **job))
    saved = str(road_file.with_name(f"results {road_file.name}"))
    seen["later"] = figures(run("analysecorridor", "Sections", **job, OUTPUT=saved))
    assert seen["later"] == seen["first"]
    menu.panel.step(1)
    wait(lambda: not menu.panel.is_busy)
    assert menu.panel.view.shown, menu.panel.view.verdict.text()

    # Each step's dialog finds its own layer, and the main job's settings.
    run("sectionsalongroad", "Section lines")
    run("extractprofiles", "Ground profiles")
    run("assignstrata", "Section models")
    seen["in steps"] = figures(run("analysesections", "Sections"))
    run("analysecorridor", "Sections", OUTPUT=saved)

    project_file = str(road_file.with_suffix(".qgs"))
    assert PROJECT.write(project_file)
    PROJECT.clear()
    retire_idle_threads()
    assert PROJECT.read(project_file)
    actions["Run again…"].trigger()
    written = Path(saved).stat().st_mtime_ns
    press_run(menu.dialogs[-1], "Sections")
    seen["reopened"] = figures(QgsVectorLayer(saved))
    assert Path(saved).stat().st_mtime_ns != written or Path(f"{saved}-wal").stat().st_mtime_ns > written
    seen["copies on the map"] = sum(layer.source().startswith(saved) for layer in PROJECT.mapLayers().values())


def open_after_a_failure(road_file):
    PROJECT.clear()
    job = json.loads(os.environ["DAY_SETTINGS"]) | {"ROAD": str(road_file), "LOAD_CASES": "seismic"}
    run("analysecorridor", None, **job, DEM=str(FOLDER / "dem.tif"))
    gc.collect()
    return [str(link) for link in Path("/proc/self/fd").iterdir() if link.resolve() == FOLDER / "dem.tif"]


def main():
    seen = {"errors": []}
    qgis.utils.showException = lambda *error, **_: seen["errors"].append(repr(error[1]))
    try:
        assert qgis.utils.loadPlugin("slopecorridor")
        assert qgis.utils.startPlugin("slopecorridor")
        # The roads that need transforming come first, while QGIS has built the fewest coordinate systems.
        for road_file in sorted(FOLDER.glob("road *.gpkg"), reverse=True):
            day(road_file, seen.setdefault(road_file.stem, {}))
        seen["open after a failure"] = open_after_a_failure(road_file)
    except Exception:
        seen["errors"].append(traceback.format_exc())
    (FOLDER / "seen.json").write_text(json.dumps(seen))
    os._exit(0)


QTimer.singleShot(0, main)
