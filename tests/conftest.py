"""Makes the checkout importable as `slopecorridor`, here and in child processes, whatever its folder's name."""

import atexit
import os
import shutil
import sys
import tempfile
from pathlib import Path

import pytest

_links = tempfile.mkdtemp()
atexit.register(shutil.rmtree, _links)
Path(_links, "slopecorridor").symlink_to(Path(__file__).resolve().parent.parent, target_is_directory=True)
sys.path.insert(0, _links)
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [_links, os.environ.get("PYTHONPATH")]))
os.environ["QGIS_PLUGINPATH"] = _links
# On small arrays, its threads only wait for each other.
os.environ["OPENBLAS_NUM_THREADS"] = "1"


@pytest.fixture
def site(tmp_path):
    # Imported here, so that a machine without QGIS skips these tests and still runs the engine's.
    from support.qgis_sites import Site

    return Site(tmp_path)


@pytest.fixture
def log():
    from support.qgis_app import Log

    return Log()


@pytest.fixture
def project():
    from support.qgis_app import core

    yield core.QgsProject.instance()
    core.QgsProject.instance().clear()
