"""A real QGIS with no screen and a scratch profile, started once, with the plugin loaded."""

import atexit
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from support.shared import ROOT

core = pytest.importorskip("qgis.core", reason="needs QGIS's Python bindings")
gdal, ogr, osr = (pytest.importorskip(f"osgeo.{name}") for name in ("gdal", "ogr", "osr"))

_profile = tempfile.mkdtemp()
atexit.register(shutil.rmtree, _profile, ignore_errors=True)
os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=_profile, XDG_RUNTIME_DIR=_profile)
APPLICATION = core.QgsApplication([], True)
APPLICATION.initQgis()
# Left to the end of the process, its cached transforms outlive PROJ and crash.
atexit.register(core.QgsCoordinateTransform.invalidateCache)
sys.path.append(str(Path(APPLICATION.pkgDataPath(), "python", "plugins")))

import processing  # noqa: E402
from processing.core.Processing import Processing  # noqa: E402

import slopecorridor  # noqa: E402

Processing.initialize()
PLUGIN = slopecorridor.classFactory(None)
PLUGIN.initGui()


class Log(core.QgsProcessingFeedback):
    def __init__(self):
        super().__init__(False)
        self.infos, self.warnings = "", ""

    def pushInfo(self, text):  # noqa: N802
        self.infos += text + "\n"

    def pushWarning(self, text):  # noqa: N802
        self.warnings += text + "\n"


def run(algorithm, log=None, **parameters):
    name = algorithm if ":" in algorithm else f"slopecorridor:{algorithm}"
    return processing.run(name, {"OUTPUT": "TEMPORARY_OUTPUT", **parameters}, feedback=log or Log())


def refusal(algorithm, log=None, **parameters):
    """The message of a run that must fail, and fail plainly."""
    with pytest.raises(core.QgsProcessingException) as caught:
        run(algorithm, log, **parameters)
    assert "Traceback" not in str(caught.value)
    return str(caught.value)


def rows(layer):
    """Each feature's attributes, with None for null, and its vertices under `points`."""
    layer = layer if isinstance(layer, core.QgsVectorLayer) else core.QgsVectorLayer(str(layer))
    return [
        {
            **{name: None if feature[name] == core.NULL else feature[name] for name in layer.fields().names()},
            "points": [(p.x(), p.y(), p.z())[: 2 + p.is3D()] for p in feature.geometry().vertices()],
        }
        for feature in layer.getFeatures()
    ]


def qgis_process(algorithm, environment=None, **parameters):
    arguments = [f"{name}={value}" for name, value in parameters.items()]
    command = [
        sys.executable,
        ROOT / "scripts/qgis_process.py",
        "run",
        f"slopecorridor:{algorithm}",
        "--",
        *arguments,
    ]
    return subprocess.run(command, env={**os.environ, **(environment or {})}, capture_output=True, text=True)
