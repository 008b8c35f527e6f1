"""Whether bare ground with no cohesion stands, as an infinite slope. A search's minimum depth hides such slips.

F = (1 + kv − kh g − w) tan φ / ((1 + kv) g + kh)

g is the gradient, and w the share of the weight on the slip that water carries.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...model.arrays import listed
from ...model.load_cases import LoadCase
from ...model.materials import Material
from ...model.section import Section
from .design_criteria import DesignCriteria
from .earthworks import buoyancy, is_flooded
from .failing_section import FailingSection
from .lines import level_at
from .soils import highest_water, materials_at, straightened, strength_of
from .works import NoRemedyError, TooLargeError, Works

# In kPa. Less than this holds no more than a skin.
_NO_COHESION = 1.0
_SAMPLES = (np.arange(200) + 0.5) / 200
# Just under the face, in metres.
_SKIN = 0.02
_SPARE = 0.97
# In degrees: no new slope is laid flatter.
FLATTEST = 8


def standing_gradient(section: Section, cases: Sequence[LoadCase], criteria: DesignCriteria) -> float:
    """The steepest at which the fill reaches every target."""
    gradients = []
    for case in cases:
        seismic, friction = case.apply(section).seismic, criteria.fill_tan_phi * case.friction_factor
        holding = (1 + seismic.kv - buoyancy(section, case, criteria)) * friction - case.target * seismic.kh
        gradients.append(holding / (case.target * (1 + seismic.kv) + seismic.kh * friction))
    return max(min(gradients), 0.0)


def fill_gradient(task: FailingSection, criteria: DesignCriteria) -> float:
    """At which new fill is laid: with some to spare, or its surface would govern every search."""
    gradient = _SPARE * standing_gradient(task.section, task.analysis.load_cases, criteria)
    if gradient < math.tan(math.radians(FLATTEST)):
        raise TooLargeError(f"new fill would not reach the targets even at {FLATTEST}°")
    return gradient


def check_bare_ground(task: FailingSection, works: Works) -> None:
    """Raises NoRemedyError if the works lay bare a soil that is under a target at the angle that they give it."""
    depth = task.analysis.options.min_depth
    u = np.interp(_SAMPLES, (0, 1), works.surface[[0, -1], 0])
    z = level_at(works.surface, u)
    gradient = (level_at(works.surface, u + 1e-3) - z) / 1e-3
    is_filled = (u >= works.formation[0, 0]) & (u <= works.formation[-1, 0])
    is_filled &= level_at(works.formation, u) < z - _SKIN
    is_bare = (z < level_at(works.site.ground, u) - _SKIN) & ~is_filled & (gradient > 1e-3) & (gradient < 10)
    if not (depth and is_bare.any()):
        return
    x, z, gradient = works.site.sign * u[is_bare], z[is_bare] - _SKIN, gradient[is_bare].round(3)
    for case in task.analysis.load_cases:
        loaded = straightened(case.apply(task.section), 20 * depth)
        if all((strength_of(soil) or (math.inf,))[0] >= _NO_COHESION for soil in loaded.materials):
            continue
        wet = (highest_water(loaded, x) > z) | is_flooded(task.section, case)
        faces = dict.fromkeys(zip(materials_at(loaded, x, z), listed(wet), listed(gradient)))
        fs, name = min((_factor(loaded, *face), face[0].name) for face in faces)
        if fs < case.target:
            raise NoRemedyError(
                f"it lays bare {name}, whose surface then has {math.floor(fs * 100) / 100:.2f} against "
                f"{case.target:g} ({case.name})"
            )


def _factor(loaded: Section, soil: Material, is_wet: bool, gradient: float) -> float:
    """Infinite for ground that has cohesion."""
    strength, seismic = strength_of(soil), loaded.seismic
    if strength is None or strength[0] >= _NO_COHESION:
        return math.inf
    water = max(soil.ru * (1 + gradient**2), is_wet * loaded.water.unit_weight / soil.saturated_weight)
    normal = max(1 + seismic.kv - seismic.kh * gradient - water, 0)
    return normal * strength[1] / ((1 + seismic.kv) * gradient + seismic.kh)
