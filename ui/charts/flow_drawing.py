"""Draws steady seepage on a section: the equipotentials and the free surface."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from ...engine.fields.seepage import Flow, flow_of
from ...engine.model.errors import InputError
from ...engine.model.geometry import Geometry
from ...engine.model.result import DISCHARGE, EQUIVALENT_RU
from ...engine.model.section import UNCONFINED, Section
from ...engine.studies.assessment import CaseResult
from ..palette import WATER_COLOUR
from .canvas import KeyEntry

FREE_SURFACE = {"color": WATER_COLOUR, "linewidth": 1.8}
_EQUIPOTENTIAL = {"color": "#1B5E86", "linewidth": 0.6}
_MOST_DROPS = 16
# In metres. Water whose head varies by less is still.
_LEAST_DROP = 0.01


def draw_flow(axes: Any, geometry: Geometry) -> None:
    flow = _flow(geometry.section)
    if flow is None:
        return
    x_origin, z_origin = geometry.origin
    lines, levels = flow.pressure_head, _levels(flow, z_origin)
    if len(levels):
        x = np.broadcast_to(lines.x[:, None] + x_origin, lines.z.shape)
        head, colour, width = _wet_head(flow) + z_origin, _EQUIPOTENTIAL["color"], _EQUIPOTENTIAL["linewidth"]
        axes.contour(x, lines.z + z_origin, head, levels, colors=colour, linewidths=width, linestyles="solid")
    if geometry.section.water.seepage == UNCONFINED:
        is_wet = (lines.values > 0).any(axis=1)
        axes.plot(lines.x + x_origin, np.where(is_wet, flow.free_surface + z_origin, np.nan), **FREE_SURFACE)


def flow_entries(section: Section, governing: CaseResult | None) -> list[KeyEntry]:
    flow = _flow(section)
    if flow is None:
        return []
    entries: list[KeyEntry] = [(FREE_SURFACE, "Free surface")] if section.water.seepage == UNCONFINED else []
    levels = _levels(flow, section.ground[0][1])
    if len(levels) > 1:
        heads = f"{levels[0]:.6g} to {levels[-1]:.6g} m of head, every {levels[1] - levels[0]:.3g} m"
        entries.append((_EQUIPOTENTIAL, f"Equipotentials: {heads}"))
    extras = governing.result.extras if governing else {}
    if EQUIVALENT_RU in extras:
        discharge = f"; discharge {extras[DISCHARGE]:.2g} m³/s per metre" if DISCHARGE in extras else ""
        entries.append((None, f"Equivalent ru on the slip {extras[EQUIVALENT_RU]:.2f}{discharge}"))
    return entries


def _flow(section: Section) -> Flow | None:
    """Seepage that cannot be solved is left out; the result's status says why."""
    with suppress(InputError):
        return flow_of(section)
    return None


def _wet_head(flow: Flow) -> np.ma.MaskedArray:
    lines = flow.pressure_head
    return np.ma.masked_where((lines.values < -1e-6) | (lines.thickness[:, None] < 1e-6), lines.values + lines.z)


def _levels(flow: Flow, z_origin: float) -> np.ndarray:
    head = _wet_head(flow).compressed() + z_origin
    if not len(head) or np.ptp(head) < _LEAST_DROP:
        return np.empty(0)
    levels = np.asarray(MaxNLocator(_MOST_DROPS, steps=[1, 2, 5, 10]).tick_values(head.min(), head.max()))
    # A contour at the very head of a boundary would wander along it.
    margin = 0.01 * np.ptp(head)
    return levels[(levels > head.min() + margin) & (levels < head.max() - margin)]
