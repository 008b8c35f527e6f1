"""One worker: a real Python interpreter, found and then proven by a handshake.

Inside QGIS on Windows and macOS `sys.executable` is QGIS itself, so `multiprocessing` would start more copies
of it.
"""

from __future__ import annotations

import contextlib
import os
import queue
import subprocess  # nosec B404
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import messages

# The worker, how its oldest item ended, and the outcome.
Reply = tuple["WorkerProcess", str, Any]
DIED = "died"

_HANDSHAKE_SECONDS = 30
_PACKAGE = __name__.rsplit(".", 3)[0]
_PACKAGE_FOLDER = Path(__file__).absolute().parents[2]
# By location, since QGIS may have loaded the plugin from a folder that is on no path.
_BOOTSTRAP = """
import importlib, importlib.util, sys
name, init, *sys.path[:] = sys.argv[1:]
spec = importlib.util.spec_from_file_location(name, init)
sys.modules[name] = importlib.util.module_from_spec(spec)
importlib.import_module(name + ".algorithms.jobs.messages").serve()
"""


def interpreters() -> list[Path]:
    """Programs that may be this same Python, likeliest first."""
    version = f"python{sys.version_info.major}.{sys.version_info.minor}"
    program, prefix = Path(sys.executable or "."), Path(sys.exec_prefix)
    candidates = [program] if program.name.lower().startswith("python") else []
    for folder in (prefix, prefix / "bin", program.parent, program.parent / "bin"):
        candidates += [folder / name for name in ("python.exe", "python3.exe", version, "python3", "python")]
    return list({path.resolve(): path for path in candidates if path.is_file()}.values())


class WorkerProcess:
    def __init__(self, interpreter: Path, function: Callable[..., Any], replies: queue.Queue[Reply]) -> None:
        self._replies = replies
        self._outbox: queue.Queue[bytes | None] = queue.Queue()
        self._answered = threading.Event()
        self._proven = False
        self._deadline = time.monotonic() + _HANDSHAKE_SECONDS
        self._process = _start(interpreter)
        if self._process is None:
            self._answered.set()
            return
        self.send(function)
        # Pipes block, and on Windows cannot be polled, so each direction has a thread.
        for task, pipe in ((self._write, self._process.stdin), (self._read, self._process.stdout)):
            threading.Thread(target=task, args=(pipe,), daemon=True).start()

    def is_proven(self, is_cancelled: Callable[[], bool]) -> bool:
        """Waits until the worker has imported the function, under the same versions of Python and NumPy."""
        while not self._answered.wait(0.05):
            if is_cancelled() or time.monotonic() > self._deadline:
                break
        return self._proven

    def send(self, item: Any) -> None:
        self._outbox.put(messages.encode(item))

    def stop(self) -> None:
        self._outbox.put(None)
        if self._process:
            self._process.kill()
            self._process.wait()

    def _write(self, pipe: Any) -> None:
        with contextlib.suppress(OSError), pipe:
            for data in iter(self._outbox.get, None):
                pipe.write(data)
                pipe.flush()

    def _read(self, pipe: Any) -> None:
        with pipe:
            try:
                self._proven = messages.read_greeting(pipe)
                self._answered.set()
                while self._proven:
                    self._replies.put((self, *messages.receive(pipe)))
            except Exception:  # Whatever broke the pipe, the pool does the worker's items again.
                self._answered.set()
                self._replies.put((self, DIED, None))


def _python_home() -> dict[str, str]:
    """The Python inside QGIS 4 on macOS finds its own library only if it is told where that is."""
    return {"PYTHONHOME": sys.base_prefix} if sys.platform == "darwin" else {}


def _start(interpreter: Path) -> subprocess.Popen[bytes] | None:
    try:
        # The program is this same Python, and no argument comes from a user.
        return subprocess.Popen(  # nosec B603
            [str(interpreter), "-c", _BOOTSTRAP, _PACKAGE, str(_PACKAGE_FOLDER / "__init__.py"), *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**_python_home(), **os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return None
