"""Runs an algorithm through qgis_process, and measures it."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from osgeo import ogr
from timing import ROOT


class Measured(NamedTuple):
    seconds: float
    # Of all its processes together.
    cpu_seconds: float
    peak_megabytes: float
    # Of QGIS's own process, which does everything but the searches where there are workers.
    own_cpu_seconds: float
    log: str


def run(algorithm: str, **parameters: object) -> Measured:
    command = [sys.executable, ROOT / "scripts/qgis_process.py", "run", f"slopecorridor:{algorithm}", "--"]
    command += [f"{name}={value}" for name, value in parameters.items()]
    started, peak, used = time.perf_counter(), 0.0, sum(os.times()[2:4])
    own = 0.0
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(command, stdout=log, stderr=subprocess.STDOUT)
        while process.poll() is None:
            children = _children()
            peak = max(peak, _megabytes(str(process.pid), children))
            own = max([own, *map(_cpu_seconds, children[str(process.pid)])])
            time.sleep(0.25)
        log.seek(0)
        text = log.read()
    if process.returncode:
        sys.exit(text)
    return Measured(time.perf_counter() - started, sum(os.times()[2:4]) - used, peak, own, text)


def column(path: Path, name: str) -> list:
    package = ogr.Open(str(path))
    return [feature[name] for feature in package.GetLayer(0)]


def _megabytes(pid: str, children: dict[str, list[str]]) -> float:
    """Resident in a process and all its descendants."""
    with suppress(OSError):
        own = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6
        return own + sum(_megabytes(child, children) for child in children[pid])
    return 0


def _cpu_seconds(pid: str) -> float:
    with suppress(OSError):
        user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")
    return 0


def _children() -> dict[str, list[str]]:
    """Of every process, in one pass, since the time that this takes is lost to the run."""
    found = defaultdict(list)
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            found[(folder / "stat").read_text().rpartition(")")[2].split()[1]].append(folder.name)
    return found
