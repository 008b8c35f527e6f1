"""What a Dask worker runs, from its own installed copy of this package, and the proof that it is the same."""

from __future__ import annotations

import ctypes
import hashlib
import importlib
import socket
import sys
import threading
from contextlib import suppress
from functools import cache
from pathlib import Path

from . import messages

# Where a worker finds this module. QGIS knows it by the name of the plugin's folder, which may be anything.
INSTALLED_AS = "slopecorridor.algorithms.jobs.cluster_worker"
# All that a job runs.
_SOURCES = ("engine/**/*.py", "algorithms/jobs/*.py", "ui/*.py", "ui/charts/**/*.py")
# matplotlib is not safe in threads, and a search gains nothing from them.
_ONE_AT_A_TIME = threading.Lock()
# glibc's numbers for two settings, and the bytes that it would let each grow to by itself.
_MALLOC_LIMITS = {-1: 64 << 20, -3: 32 << 20}


def code_digest(root: Path) -> str:
    """The same on every system, though Git may change the ends of lines and macOS may add hidden files."""
    paths = {path.relative_to(root).as_posix(): path for pattern in _SOURCES for path in root.glob(pattern)}
    digest = hashlib.sha256()
    for name in sorted(name for name in paths if "/." not in name):
        digest.update(b"\0".join([name.encode(), paths[name].read_bytes().replace(b"\r\n", b"\n"), b""]))
    return digest.hexdigest()[:16]


# Taken on import, so that a worker that was not restarted after an upgrade still counts as old.
CODE = code_digest(Path(__file__).absolute().parents[2])


@cache
def libraries() -> str:
    """Those whose versions can alter the last digits of a factor."""
    found = []
    for name in ("numpy", "scipy", "shapely"):
        try:
            found.append(f"{name} {importlib.import_module(name).__version__}")
        except ImportError:
            found.append(f"no {name}")
    return ", ".join(found)


def work(code: str, request: bytes) -> tuple[str, str, str, bytes]:
    """This machine's name, its code, its libraries, and the reply: empty if the code is not that asked for.

    Checked with each job, since workers come and go during a run. Every release must keep this call as it is.
    """
    reply = b""
    if code == CODE:
        with _ONE_AT_A_TIME:
            _keep_freed_memory()
            function, item = messages.decode(request)
            reply = messages.answer(function, item, _is_cancelled)
    return socket.gethostname(), CODE, libraries(), reply


@cache
def _keep_freed_memory() -> None:
    """Dask has Linux take back each array as it is freed, which costs a search two fifths of its time."""
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):
            for setting, size in _MALLOC_LIMITS.items():
                ctypes.CDLL(None).mallopt(setting, size)


def _is_cancelled() -> bool:
    """Dask cannot stop a task that has started, but marks it."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    return task is None or task.state == "cancelled"
