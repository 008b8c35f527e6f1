"""The input file of Samadhiya and Mahesh Babu's program (their section 5.1). docs/wedges.md gives its layout."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np

from ..methods.wedges.analysis import MAX_WEDGES
from ..model.arrays import listed
from ..model.envelopes import Power
from ..model.errors import InputError
from ..model.limits import COORDINATE, RANGES, Range
from ..model.materials import Material, MohrCoulomb
from ..model.text_files import read_text
from ..studies.paper_wedges import PaperProblem

_ANY = Range(0, 1e9)
_ANGLE = RANGES["friction_angle"]
_HEAD = {"N": Range(1, MAX_WEDGES), "AH": RANGES["kh"], "AVR": Range(-2, 2), "EQM": Range(0, 10)}
_HEAD |= {"GAMAW": _ANY, "R(N1)": _ANY, "M": RANGES["m"]}
_SIDE = dict.fromkeys(("XT", "YT", "XB", "YB", "XW", "YW"), COORDINATE) | {"CS": _ANY, "PHIS": _ANGLE}
_BASE = {"C": _ANY, "PHI": _ANGLE, "SIGMAT": _ANY, "GAMA": Range(1e-9, 1e9)}


def is_paper_file(text: str) -> bool:
    return text.lstrip()[:1].isdigit()


def read_paper_file(path: Path) -> PaperProblem:
    cells = [
        (number, cell)
        for number, line in enumerate(read_text(path).splitlines(), 1)
        for cell in re.findall(r"[^\s,;]+", line)
    ]
    count, *head = listed(_values(cells, _HEAD, 1)[:, 0])
    expected = len(_HEAD) + len(_SIDE) * (count + 1) + len(_BASE) * count
    if count % 1 or len(cells) != expected:
        raise InputError(f"a file of {count:g} wedges holds {expected:g} numbers, and this has {len(cells)}")
    sides = _values(cells[len(_HEAD) :], _SIDE, int(count) + 1)
    bases = _values(cells[-len(_BASE) * int(count) :], _BASE, int(count))
    materials = tuple(_material(number, head[5], *row) for number, row in enumerate(listed(bases.T), 1))
    problem = PaperProblem(
        sides[0] + 1j * sides[1], sides[2] + 1j * sides[3], sides[5], sides[6:], materials, *head[:5]
    )
    if problem.top[-1].imag <= problem.top[0].imag:
        raise InputError("the sides must be listed from the toe up to the head")
    runs = np.diff(problem.foot.real) * problem.direction
    if (problem.areas() <= 0).any() or (runs <= 0).any() or (sides[1] <= sides[3])[1:-1].any():
        raise InputError("the sides cross each other, or a side's top is not above its foot")
    return problem


def _values(cells: list[tuple[int, str]], columns: dict[str, Range], rows: int) -> np.ndarray:
    if len(cells) < rows * len(columns):
        raise InputError(f"the file must start with {' '.join(_HEAD)}")
    values = []
    for (line, cell), (name, allowed) in zip(cells, [*columns.items()] * rows):
        try:
            values.append(float(cell))
        except ValueError:
            raise InputError(f"line {line}: {name} must be a number, not {cell[:20]!r}") from None
        if fault := allowed.fault(values[-1]):
            raise InputError(f"line {line}: {name} {fault}")
    return np.reshape(values, (rows, -1)).T


def _material(number: int, m: float, cohesion: float, angle: float, sigma_t: float, weight: float) -> Material:
    if m == 1 or not cohesion or not (sigma_t or angle):
        return Material(f"base of wedge {number}", MohrCoulomb(cohesion, angle), weight)
    return Material(
        f"base of wedge {number}", Power(cohesion, sigma_t or cohesion / np.tan(np.radians(angle)), m), weight
    )
