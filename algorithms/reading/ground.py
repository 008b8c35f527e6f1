"""What a profile needs from any source of ground heights."""

from __future__ import annotations

from typing import Protocol

import numpy as np
from qgis.core import QgsRectangle

from ...engine.model.finding import Finding
from ..framework.crs import Crs
from ..framework.log import Log
from ..framework.parameters.site import GROUND_UNITS

_UNIT_NAMES = {"m": "metres", "ft": "feet", "us-ft": "US survey feet"}
_UNIT_NAMES |= {"dm": "decimetres", "cm": "centimetres", "mm": "millimetres"}


class Ground(Protocol):
    """Points are in the source's own CRS."""

    crs: Crs
    extent: QgsRectangle

    def load(self) -> None:
        """Whatever is too slow for the main thread."""

    def heights(self, points: np.ndarray) -> np.ndarray:
        """In metres, at the points of one section; NaN where there is no ground."""

    def resolution(self, metre_steps: np.ndarray) -> float:
        """The spacing of the data in metres, given two vectors of one metre at right angles."""

    def findings(self, resolution: float, points: np.ndarray) -> tuple[Finding, ...]:
        """What a section through these points should say about the data."""


def metres_per_height_unit(chosen: str, crs: Crs, declared: float | None, subject: str, log: Log) -> float:
    """`chosen` is a key of GROUND_UNITS, or "auto". `declared` is the data's unit, which `crs` may have lost."""
    stated = declared or crs.height_unit
    if chosen in GROUND_UNITS:
        unit, reason = GROUND_UNITS[chosen], "as chosen"
        if stated and abs(stated / unit - 1) > 1e-3:
            log.warn(
                f"{subject} data says that its heights are in {unit_name(stated)}, but {unit_name(unit)} were "
                "chosen."
            )
    elif stated:
        unit, reason = stated, "as the data says"
    else:
        unit = crs.plan_unit or 1.0
        reason = "as the data gives no unit" if crs.is_geographic else "like the plan unit"
        if unit != 1:
            log.warn(
                f"{subject}'s heights are taken as {unit_name(unit)}, {reason}. If they are metres, slopes "
                "will look "
                "far safer than they are: set the unit of heights (Z_UNIT)."
            )
            return unit
    log.info(f"{subject}'s heights are taken as {unit_name(unit)}, {reason}.")
    return unit


def unit_name(unit: float) -> str:
    for key, name in _UNIT_NAMES.items():
        if abs(unit - GROUND_UNITS[key]) < 1e-8:
            return name
    return f"units of {unit:g} m"
