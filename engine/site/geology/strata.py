"""The layers of ground along a road, as the strata table gives them."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.envelopes import HoekBrown
from ...model.errors import InputError
from ...model.materials import Material, MohrCoulomb

# No soil has so much drained cohesion, in kPa.
_ROCK_COHESION = 50.0


def name_key(name: str) -> str:
    """For matching names across tables and layers, whatever a spreadsheet or a number field made of them."""
    plain = " ".join(name.casefold().split()).lstrip("'")
    return re.sub(r"^([0-9]+)\.0$", r"\1", plain)


@dataclass(frozen=True)
class Stratum:
    """One row of the table. Thickness and depth are vertical. The last layer has no bottom."""

    row: int
    material: Material
    thickness: float | None = None
    bottom_depth: float | None = None
    bottom_elevation: float | None = None
    from_chainage: float = -math.inf
    to_chainage: float = math.inf
    # As `name_key` gives it. None is every zone.
    zone: str | None = None
    # The name of a raster of the bottom's level, or of its depth.
    bottom_raster: str | None = None
    depth_raster: str | None = None

    @property
    def raster(self) -> str | None:
        return self.bottom_raster or self.depth_raster

    @property
    def has_bottom(self) -> bool:
        return (self.thickness, self.bottom_depth, self.bottom_elevation, self.raster) != (None,) * 4

    def bottom(
        self, ground: np.ndarray, top: np.ndarray, raster: Callable[[str], np.ndarray]
    ) -> np.ndarray | None:
        if self.raster:
            return raster(self.raster) if self.bottom_raster else ground - _depths(raster(self.raster))
        if self.bottom_elevation is not None:
            return np.full_like(ground, self.bottom_elevation)
        if self.bottom_depth is not None:
            return ground - self.bottom_depth
        return None if self.thickness is None else top - self.thickness


def _hardness(material: Material) -> int:
    strength = material.strength
    if isinstance(strength, MohrCoulomb):
        return int(strength.cohesion >= _ROCK_COHESION and strength.friction_angle > 0)
    return 2 if material.is_bedrock else int(isinstance(strength, HoekBrown))


def _depths(values: np.ndarray) -> np.ndarray:
    # Interpolation may dip a little under zero. Depths that are all given as negative would remove the layer.
    if (values < -1).any():
        raise InputError("a raster of depths is negative here; depths count down from the ground")
    return values


@dataclass(frozen=True)
class Strata:
    rows: tuple[Stratum, ...]
    # What embankments are made of. They are no layers of the natural ground.
    fills: tuple[Stratum, ...] = ()
    # Whether any chainage was taken as metres for want of a unit.
    has_bare_chainages: bool = False

    @cached_property
    def zones(self) -> set[str]:
        return {row.zone for row in self.rows if row.zone is not None}

    @cached_property
    def ranks(self) -> dict[str, int]:
        """By name: soil, then rock, then bedrock. The order of the rows plays no part, as tables get sorted."""
        rows = sorted(self.rows, key=lambda row: _hardness(row.material))
        return {name_key(row.material.name): _hardness(row.material) for row in rows}

    @property
    def varies(self) -> bool:
        return bool(self.limits or self.zones)

    def in_zone(self, zone: str | None) -> Strata:
        return Strata(tuple(row for row in self.rows if row.zone in (None, zone))) if self.zones else self

    @cached_property
    def limits(self) -> list[float]:
        """The chainages at which the layers change."""
        ends = {end for row in self.rows for end in (row.from_chainage, row.to_chainage)}
        return sorted(filter(math.isfinite, ends))

    def covering(self, chainage: float) -> list[Stratum]:
        """Top down. Where one range ends and another begins, the one that begins holds."""
        rows = [row for row in self.rows if row.from_chainage <= chainage <= row.to_chainage]
        if any(row.from_chainage == chainage for row in rows):
            return [row for row in rows if row.to_chainage > chainage]
        return rows

    def at(self, chainage: float | None, zone: str | None = None) -> list[Stratum]:
        """A complete stack of layers, or an error that says what is missing."""
        rows = self.applying(chainage, zone)
        if not rows:
            raise InputError(f"no row of the strata table covers {self._place(zone)}")
        if rows[-1].has_bottom:
            raise InputError(
                f"the strata table does not say what lies under row {rows[-1].row} at {self._place(zone)}"
            )
        return rows

    def fill_at(self, chainage: float | None) -> Stratum | None:
        """A row with a range holds over one with none."""
        rows = Strata(self.fills).applying(chainage, None)
        return min(rows, key=lambda row: not Strata((row,)).limits, default=None)

    def named(self, keys: Sequence[str], chainage: float | None, zone: str | None) -> list[Stratum]:
        """The rows for strata that boreholes name."""
        rows = {name_key(row.material.name): row for row in self.applying(chainage, zone)}
        for key in keys:
            if key not in rows:
                raise InputError(f"no row of the strata table for {key!r} covers {self._place(zone)}")
        return [rows[key] for key in keys]

    def applying(self, chainage: float | None, zone: str | None) -> list[Stratum]:
        if chainage is None and self.limits:
            raise InputError("the strata vary with chainage, and this section has none")
        return self.in_zone(zone).covering(chainage or 0.0)

    def _place(self, zone: str | None) -> str:
        if not self.zones:
            return "this chainage"
        part = "the part of the section that is in " + ("no zone" if zone is None else f"the zone {zone!r}")
        return part + ", at this chainage" * bool(self.limits)
