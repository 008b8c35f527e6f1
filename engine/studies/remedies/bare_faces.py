"""Whether bare ground with no cohesion stands, as an infinite slope. A search's minimum depth hides such slips.

F = (1 + kv − kh g − w) tan φ / ((1 + kv) g + kh)

g is the gradient, and w the share of the weight on the slip that water carries.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...model.arrays import listed
from ...model.codes import remedies as codes
from ...model.finding import Finding
from ...model.load_cases import LoadCase
from ...model.materials import Material
from ...model.section import Section
from .design_criteria import DesignCriteria
from .failing_section import FailingSection
from .lines import level_at
from .soils import materials_at, straightened, strength_of
from .works import Works, buoyancy, is_flooded, water_table

# In kPa. Less than this holds no more than a skin.
_NO_COHESION = 1.0
_SAMPLES = (np.arange(200) + 0.5) / 200
# Just under the face, in metres.
_SKIN = 0.02


def standing_gradient(section: Section, cases: Sequence[LoadCase], criteria: DesignCriteria) -> float:
    """The steepest at which the fill reaches every target."""
    gradients = []
    for case in cases:
        seismic, friction = case.apply(section).seismic, criteria.fill_tan_phi * case.friction_factor
        holding = (1 + seismic.kv - buoyancy(section, case, criteria)) * friction - case.target * seismic.kh
        gradients.append(holding / (case.target * (1 + seismic.kv) + seismic.kh * friction))
    return max(min(gradients), 0.0)


def ravelling(task: FailingSection, built: Section, cut: Works, angle: float) -> Iterator[Finding]:
    """A finding for each soil that a cut lays bare at an angle at which it is under a target."""
    depth = task.analysis.options.min_depth
    if not depth:
        return
    x = np.interp(_SAMPLES, (0, 1), cut.offsets)
    ground = np.array(built.ground)
    z = level_at(ground, x)
    is_face = (z < level_at(np.array(task.section.ground), x) - _SKIN) & (z != level_at(ground, x + 1e-3))
    x, z = x[is_face], z[is_face] - _SKIN
    found = []
    for case in task.analysis.load_cases:
        loaded = straightened(case.apply(built), 20 * depth)
        wet = np.full(len(x), is_flooded(built, case))
        if loaded.water.table:
            wet |= level_at(water_table(loaded), x) > z
        for soil, is_wet in {(materials_at(loaded, at, z[[i]])[0], wet[i]) for i, at in enumerate(listed(x))}:
            fs = _factor(loaded, soil, is_wet, math.tan(math.radians(angle)))
            found.append((fs / case.target, soil.name, fs, case.name, case.target))
    # The worst of each soil is written last.
    worst = {item[1]: item for item in sorted(found, reverse=True) if item[0] < 1}
    for _, name, fs, case_name, target in worst.values():
        yield codes.BARE_FACE(
            site=cut.site.name,
            soil=name,
            angle=angle,
            fs=math.floor(fs * 100) / 100,
            target=target,
            case=case_name,
        )


def _factor(loaded: Section, soil: Material, is_wet: bool, gradient: float) -> float:
    """Infinite for ground that has cohesion."""
    strength, seismic = strength_of(soil), loaded.seismic
    if strength is None or strength[0] >= _NO_COHESION:
        return math.inf
    water = max(soil.ru * (1 + gradient**2), is_wet * loaded.water.unit_weight / soil.saturated_weight)
    normal = max(1 + seismic.kv - seismic.kh * gradient - water, 0)
    return normal * strength[1] / ((1 + seismic.kv) * gradient + seismic.kh)
