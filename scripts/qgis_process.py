"""Runs qgis_process with this checkout's plugin, with no screen, and leaves the user's profile alone.

scripts/dev.sh python3 scripts/qgis_process.py run slopecorridor:analysecorridor -- ROAD=... DEM=...
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile


def qgis_process(*arguments: str) -> int:
    """The exit status. QGIS_PLUGINPATH must hold the plugin, as scripts/dev.sh arranges."""
    # Debian 12's wrapper passes an option that its own qgis_process does not know.
    found = shutil.which("qgis_process")
    program = found and (shutil.which(f"{found}.bin") or found)
    if program is None:
        sys.exit("qgis_process was not found. Install QGIS first: scripts/setup.sh")
    with tempfile.TemporaryDirectory() as profile:
        environment = {
            **os.environ,
            "QT_QPA_PLATFORM": "offscreen",
            "QGIS_CUSTOM_CONFIG_PATH": profile,
            "XDG_RUNTIME_DIR": profile,
        }
        enabling = subprocess.run(
            [program, "plugins", "enable", "slopecorridor"], env=environment, capture_output=True, text=True
        )
        if enabling.returncode:
            sys.exit(f"The plugin could not be enabled:\n{enabling.stdout}{enabling.stderr}")
        return subprocess.run([program, *arguments], env=environment).returncode


if __name__ == "__main__":
    sys.exit(qgis_process(*sys.argv[1:]))
