"""Jobs for real worker processes, which import them as part of the package."""

import os
import time
from pathlib import Path


def square(number, is_cancelled):
    if number < 0:
        raise ArithmeticError(number)
    print("stray output must not reach the pipe")
    return number**2, os.getpid()


def die_at_five(item, is_cancelled):
    """With a file, it dies only until that exists."""
    number, mark = item
    if number == 5 and not (mark and Path(mark).exists()):
        if mark:
            Path(mark).touch()
        os._exit(1)
    return number, os.getpid()


def wait_for_cancel(folder, is_cancelled):
    Path(folder, "started").touch()
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline:
        if is_cancelled():
            Path(folder, "stopped").touch()
            return
        time.sleep(0.01)
