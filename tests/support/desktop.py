"""Desktop QGIS on a virtual screen, with a scratch profile."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.shared import ROOT

needs_desktop = pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs xvfb-run")


def run_in_desktop(script, folder, environment, timeout=300):
    # The QGIS whose bindings these tests use.
    path = os.pathsep.join([str(Path(sys.base_prefix, "bin")), os.defpath])
    environment = environment | {"QT_QPA_PLATFORM": "xcb", "PATH": path, "QGIS_CUSTOM_CONFIG_PATH": str(folder)}
    settings = folder / "profiles/default/QGIS/QGIS3.ini"
    settings.parent.mkdir(parents=True)
    # So that QGIS asks no server for its news, or for fonts.
    settings.write_text(
        "[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n[app]\nnews-feed\\items\\httpsfeedqgisorg\\disabled=true\n"
        "[fonts]\ndownloadMissingFonts=false\n"
    )
    screen = ["xvfb-run", "-a", "-s", "-screen 0 1366x768x24"]
    command = [*screen, "qgis", "--nologo", "--noversioncheck", "--profiles-path", folder]
    subprocess.run([*command, "--code", ROOT / "tests/support" / script], env=environment, timeout=timeout)
