"""The cohesion at which a section would just fail, for each friction angle of one soil."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...model.errors import InputError
from ...model.load_cases import LoadCase
from ...model.result import Options
from ...model.scatter import value_of
from ...model.section import Section
from ..probability.inputs import Input, Varied
from ..probability.known_slips import KnownSlips
from ..probability.response import Response
from .limits import Unknown

ANGLES = np.arange(0, 55.1, 0.5)
# A slip's factor is all but straight in cohesion, and in the angle between these.
_COHESIONS = np.append(0, 2.0 ** np.arange(12))
_SOLVED_AT = ANGLES[::5]
# Under this share of the cohesion at φ = 0, the slip grows shallow quickly, and is searched twice as often.
_SHALLOWING = 0.06
_LEAST_COHESION = 0.02
_MOST_SEARCHES = 4
# Stands for a cohesion beyond any, or under any, and can be interpolated.
ENDLESS = 1e6


def limit_curve(
    section: Section, case: LoadCase, method: str, options: Options, material: str, side: str | None
) -> np.ndarray:
    """At `ANGLES`. It is negative where the section stands with no cohesion.

    Each slip has its own curve, and the section's is the highest. Searches along it add slips until it settles.
    """
    soil = Unknown(material, "cohesion").material_in(section)
    if case.undrained and soil.undrained_strength is not None:
        raise InputError(f"in the short term {material} has no c and φ to fit; vary its undrained_strength")
    inputs = tuple(Input(material, key, value_of(soil, key) or 0.0, 5.0) for key in ("cohesion", "friction_angle"))
    known = KnownSlips(Varied(section, case, inputs), method, options, side)
    if known.is_run_whole:
        raise InputError(f"{method} cannot fit c and φ together; vary one of them, or use a method of slices")
    curve = np.full(len(ANGLES), -ENDLESS)
    for index, angle in enumerate(np.arange(0, ANGLES[-1], 1.25)):
        if index % 2 and np.interp(angle, ANGLES, curve) > _SHALLOWING * curve[0]:
            continue
        for _ in range(_MOST_SEARCHES):
            cohesion, count = float(np.interp(angle, ANGLES, curve)), len(known.responses)
            if cohesion > _COHESIONS[-1]:
                break
            trial = max(cohesion, _LEAST_COHESION) if count else max(inputs[0].mean, 5)
            known.search(np.array([trial, angle]))
            curve = np.max([curve, *map(_curve_of, known.responses[count:])], axis=0)
            found = float(np.interp(angle, ANGLES, curve))
            if max(found, 0) - trial < 0.06 * trial + 0.05 and (count or found > 0.97 * trial):
                break
        if np.interp(angle, ANGLES, curve) < 0:
            break
    return np.asarray(curve)


def _curve_of(response: Response) -> np.ndarray:
    values = np.array(np.meshgrid(_COHESIONS, _SOLVED_AT)).reshape(2, -1)
    roots: list[Any] = []
    for fs in np.maximum.accumulate(response.factors(values).reshape(len(_SOLVED_AT), -1), axis=1):
        if fs[0] < 1:
            roots.append(np.interp(1, fs, _COHESIONS, right=ENDLESS))
        else:
            roots.append(max((1 - fs[0]) / max(fs[1] - fs[0], 1e-12), -ENDLESS))
    return np.asarray(np.interp(ANGLES, _SOLVED_AT, roots))
