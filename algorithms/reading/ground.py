"""What a profile needs from any source of ground heights."""

from __future__ import annotations

from typing import Protocol

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsRectangle

from ...engine.model.finding import Finding
from ..framework.parameters.site import HEIGHT_UNITS
from ..framework.run import Run
from .crs import height_unit, plan_unit


class Ground(Protocol):
    """Points are in the source's own CRS."""

    crs: QgsCoordinateReferenceSystem
    extent: QgsRectangle

    def load(self) -> None:
        """Whatever is too slow for the main thread."""

    def heights(self, points: np.ndarray) -> np.ndarray:
        """In metres, at the points of one section; NaN where there is no ground."""

    def resolution(self, metre_steps: np.ndarray) -> float:
        """The spacing of the data in metres, given two vectors of one metre at right angles."""

    def findings(self, resolution: float, points: np.ndarray) -> tuple[Finding, ...]:
        """What a section through these points should say about the data."""


def metres_per_height_unit(
    run: Run, crs: QgsCoordinateReferenceSystem, declared: float | None = None, subject: str = "The ground"
) -> float:
    """`declared` is the unit that the data gives, which `crs` may have lost."""
    chosen = run.choices("Z_UNIT")[0]
    stated = declared or height_unit(crs)
    if chosen in HEIGHT_UNITS:
        unit, reason = HEIGHT_UNITS[chosen], "as chosen"
        if stated and abs(stated / unit - 1) > 1e-3:
            run.warn(
                f"{subject} data says that its heights are in {unit_name(stated)}, but {unit_name(unit)} were "
                "chosen."
            )
    elif stated:
        unit, reason = stated, "as the data says"
    else:
        unit = plan_unit(crs) or 1.0
        reason = "as the data gives no unit" if crs.isGeographic() else "like the plan unit"
        if unit != 1:
            run.warn(
                f"{subject}'s heights are taken as {unit_name(unit)}, {reason}. If they are metres, slopes "
                "will look "
                "far safer than they are: set the unit of heights (Z_UNIT), under the advanced parameters."
            )
            return unit
    run.info(f"{subject}'s heights are taken as {unit_name(unit)}, {reason}.")
    return unit


def unit_name(unit: float) -> str:
    for key, name in (("m", "metres"), ("ft", "feet"), ("us-ft", "US survey feet")):
        if abs(unit - HEIGHT_UNITS[key]) < 1e-8:
            return name
    return f"units of {unit:g} m"
