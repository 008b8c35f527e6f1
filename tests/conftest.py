"""Makes the checkout importable as `slopecorridor`, here and in child processes, whatever its folder's name."""

import atexit
import os
import shutil
import sys
import tempfile
from pathlib import Path

_links = tempfile.mkdtemp()
atexit.register(shutil.rmtree, _links)
Path(_links, "slopecorridor").symlink_to(Path(__file__).resolve().parent.parent, target_is_directory=True)
sys.path.insert(0, _links)
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [_links, os.environ.get("PYTHONPATH")]))
os.environ["QGIS_PLUGINPATH"] = _links
