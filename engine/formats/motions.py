"""Accelerograms: PEER AT2 files, and columns of time and acceleration."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np

from ..model.errors import InputError
from ..model.motion import GRAVITY, Motion
from ..model.text_files import read_text
from .motion_rows import NUMBER, read_rows, to_float

MAX_SAMPLES = 1_000_000
# No earthquake record comes near this, in g.
_HIGHEST_PEAK = 5
_PER_SECOND_SQUARED = r"\s*/\s*s(?:ec)?(?:\s*/\s*s(?:ec)?|\s*(?:\^|\*\*)?\s*[2²])"
# Each unit's value in g, and how a header writes it.
UNITS = {
    "g": (1.0, r"(?:units? of|\bin|[(\[_])\s*g(?:'?s)?(?![\w/])"),
    "m/s2": (1 / GRAVITY, rf"(?<![a-z])m{_PER_SECOND_SQUARED}"),
    "cm/s2": (0.01 / GRAVITY, rf"(?<![a-z])(?:cm{_PER_SECOND_SQUARED}|gals?\b)"),
    "mm/s2": (0.001 / GRAVITY, rf"(?<![a-z])mm{_PER_SECOND_SQUARED}"),
    "ft/s2": (0.3048 / GRAVITY, rf"(?<![a-z])ft{_PER_SECOND_SQUARED}"),
    "in/s2": (0.0254 / GRAVITY, rf"(?<![a-z])in{_PER_SECOND_SQUARED}"),
}


def read_motion(path: Path, unit: str | None = None) -> tuple[Motion, list[str]]:
    """The record, and what was assumed or converted. Without `unit`, its header must give one."""
    try:
        return _read(path.stem, read_text(path).splitlines(), unit)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error


def _read(name: str, lines: list[str], unit: str | None) -> tuple[Motion, list[str]]:
    peer_header = next((i + 1 for i, line in enumerate(lines[:10]) if "NPTS" in line.upper()), 0)
    header, step, values, notes = _peer(lines, peer_header) if peer_header else _table(lines)
    if re.search(r"velocit|displacement", header, re.I) and not re.search("acc", header, re.I):
        raise InputError("holds velocities or displacements, not accelerations")
    stated = [key for key, (_, pattern) in UNITS.items() if re.search(pattern, header, re.I)]
    if unit and stated and unit not in stated:
        raise InputError(f"its header says {stated[0]}, and {unit} was chosen")
    if not unit and len(stated) != 1:
        raise InputError(f"its header does not give one unit of acceleration; choose one of {', '.join(UNITS)}")
    unit = unit or stated[0]
    motion = Motion(name, step, values * UNITS[unit][0])
    if not 0 < motion.peak <= _HIGHEST_PEAK:
        raise InputError(
            f"read in {unit}, its peak is {motion.peak:.3g} g, which is no earthquake's; check the unit"
        )
    summary = (
        f"{name}: {len(values):,} samples {step:.4g} s apart, read in {unit}, with a peak of {motion.peak:.3g} g."
    )
    return motion, [summary, *notes]


def _peer(lines: list[str], header_lines: int) -> tuple[str, float, np.ndarray, list[str]]:
    sizes = [to_float(text) for text in re.findall(NUMBER, lines[header_lines - 1])]
    if len(sizes) < 2 or not 0 < sizes[1] <= 1:
        raise InputError(f"line {header_lines} must give NPTS and a time step DT of up to 1 s")
    values: list[float] = []
    for number, line in enumerate(lines[header_lines:], header_lines + 1):
        # Fixed-width numbers may touch, where the second is negative.
        if re.sub(NUMBER, "", line).strip():
            raise InputError(f"line {number} is not a row of numbers")
        values += map(to_float, re.findall(NUMBER, line))
    # The last line may be filled out with zeros.
    if not 2 <= sizes[0] <= min(len(values), MAX_SAMPLES) or any(values[int(sizes[0]) :]):
        raise InputError(f"its header promises {sizes[0]:g} samples, and it has {len(values):,}")
    return "\n".join(lines[:header_lines]), sizes[1], np.array(values[: int(sizes[0])]), []


def _table(lines: list[str]) -> tuple[str, float, np.ndarray, list[str]]:
    header, rows = read_rows(lines)
    if not 2 <= len(rows) <= MAX_SAMPLES:
        raise InputError(f"must be a PEER AT2 file, or from 2 to {MAX_SAMPLES:,} rows of time and acceleration")
    numbers, time, values = np.array(rows).T
    steps = np.diff(time)
    if (wrong := ~((steps > 0) & (steps <= 0.5))).any():
        rule = "time must be in seconds, and grow by steps of up to 0.5"
        if (np.diff(values) > 0).all():
            rule += "; if the second column is the time, name the columns in a header"
        raise InputError(f"{'every row' if wrong.all() else f'line {numbers[1:][wrong][0]:.0f}'}: {rule}")
    if np.ptp(steps) <= 0.01 * steps.mean():
        return header, float(steps.mean()), values, []
    even = np.linspace(time[0], time[-1], min(round(np.ptp(time) / steps.min()) + 1, MAX_SAMPLES))
    note = f"Its time steps are uneven, from {steps.min():.4g} to {steps.max():.4g} s, so it was resampled."
    return header, float(even[1] - even[0]), np.interp(even, time, values), [note]
