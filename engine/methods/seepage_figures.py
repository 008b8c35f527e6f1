"""What seepage adds to a result: the one ru that would put the same water force on its slip, and cautions."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..fields.seepage import Flow, flow_of, has_permeabilities
from ..model.codes import seepage as codes
from ..model.geometry import Geometry
from ..model.result import DISCHARGE, EQUIVALENT_RU, Result
from ..model.section import Section
from .equilibrium.slicer import Slicer
from .search.slips import surface_of

# In metres. A free surface further than this under the given table is worth a warning.
_UNDER_TABLE = 0.5


def with_seepage_figures(section: Section, result: Result) -> Result:
    """ru is ∫ u dl over ∫ γ h dl along the slip. Any other result is returned as it is."""
    flow = flow_of(section) if result.slip else None
    if flow is None or result.slip is None:
        return result
    geometry = Geometry(section)
    surface = surface_of(geometry, result.slip)
    if surface.x[0, 0] == surface.x[1, 0]:
        # A slab's outline starts with its upright end.
        surface = replace(surface, x=surface.x[1:-1], z=surface.z[1:-1])
    slices = Slicer(geometry).cut(surface)
    ru = (slices.uplift * slices.secant).sum() / max((slices.weight * slices.secant).sum(), 1e-12)
    extras, findings = {**result.extras, EQUIVALENT_RU: float(ru)}, result.findings
    if has_permeabilities(section):
        extras[DISCHARGE] = flow.discharge
    elif sum(not material.is_bedrock for material in section.materials) > 1:
        findings += (codes.NO_PERMEABILITY(),)
    shortfall = _shortfall(geometry, flow)
    if shortfall > _UNDER_TABLE:
        findings += (codes.SEEPAGE_UNDER_TABLE(depth=shortfall),)
    return replace(result, extras=extras, findings=findings)


def _shortfall(geometry: Geometry, flow: Flow) -> float:
    """Judged over the whole section, since a slip moves away from ground that has been drained."""
    if geometry.table is None:
        return 0.0
    lines = flow.pressure_head
    table = np.minimum(np.interp(lines.x, geometry.x, geometry.table), lines.ground)
    return float((table - flow.free_surface).max())
