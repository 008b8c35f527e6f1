"""A layer of borehole intervals, as the beds and the water along each section."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from qgis.core import QgsFeature

from ...engine.formats.boreholes.log_tables import LogReader, is_collar_heading
from ...engine.model.codes import strata as codes
from ...engine.model.errors import InputError
from ...engine.model.finding import Finding
from ...engine.site.boreholes.interpolation import LoggedBeds, LoggedWater
from ...engine.site.boreholes.kriging import distances_between
from ...engine.site.boreholes.logs import Borehole, check_water, continuous
from ...engine.site.geology.layering import Trace
from ...engine.site.geology.strata import Strata, name_key
from ..framework.geometry import point_parts
from ..framework.input_layer import InputLayer
from ..framework.log import Log
from .ground_map import GroundMap
from .tables import feature_table
from .transforms import assumed_crs

# A collar this near a section, in metres, should be within this height of its ground.
_BESIDE, _LEVEL_MISMATCH = 5.0, 2.0
_SHOWN = 10


def feature_places(features: Iterable[QgsFeature]) -> dict[int, tuple[float, float]]:
    """By row number, as `feature_table` counts them."""
    parts = {row: point_parts(feature.geometry()) for row, feature in enumerate(features, 1)}
    return {row: (float(found[0][0, 0]), float(found[0][0, 1])) for row, found in parts.items() if found}


@dataclass(frozen=True, eq=False)
class Logged:
    """What the boreholes say of one section. Bottoms and water are levels at the offsets of its trace."""

    nearest: str
    distance: float
    beds: list[tuple[str, np.ndarray | None]]
    water: np.ndarray | None
    findings: list[Finding]


class Boreholes:
    def __init__(
        self, given: InputLayer, use: str, by_level: bool, lines_map: GroundMap, strata: Strata, log: Log
    ) -> None:
        """`use` is "strata", "water" or "both"."""
        self._log, self._title, self._by_level = log, given.title, by_level
        table, features = feature_table(given.source, is_collar_heading)
        reader = LogReader(table, feature_places(features))
        self._holes = reader.boreholes()
        for warning in reader.warnings:
            log.warn(warning)
        crs = assumed_crs(self._title, given.crs, lines_map.crs, log)
        if (crs.plan_unit or 1) != 1:
            log.info(f"{self._title}: levels and depths are taken as metres, though the plan is in feet.")
        places = lines_map.transform_from(crs)(np.array([hole.place for hole in self._holes]))
        self._frame = lines_map.frame_for(np.median(places, axis=0)[None])
        self._places = self._frame.to_ground(places)
        try:
            self._beds = None if use == "water" else self._logged_beds(strata)
            self._water = None if use == "strata" else self._logged_water(is_required=use == "water")
        except InputError as error:
            raise InputError(f"{self._title}: {error}.") from error
        if self._beds:
            self._holes, self._places = self._beds.boreholes, self._beds.places
        else:
            wet = [i for i, hole in enumerate(self._holes) if hole.water_depth is not None]
            self._holes, self._places = [self._holes[i] for i in wet], self._places[wet]

    @property
    def has_water(self) -> bool:
        return self._water is not None

    @property
    def logged(self) -> tuple[Sequence[Borehole], np.ndarray]:
        """The holes that give the strata, and their places on the map."""
        count = len(self._holes) if self._beds else 0
        return self._holes[:count], self._frame.to_map(self._places)[:count]

    def along(self, trace: Trace, ends: np.ndarray) -> Logged:
        """`ends` are those of the section, on its map."""
        start, end = self._frame.to_ground(ends)
        shares = ((self._places - start) * (end - start)).sum(axis=1) / ((end - start) ** 2).sum()
        shares = shares.clip(0, 1)
        distances = np.hypot(*(start + np.outer(shares, end - start) - self._places).T)
        nearest = int(distances.argmin())
        # The surfaces are smooth but for a kink at each borehole, so every few metres is enough.
        stations = np.union1d(
            np.linspace(0, 1, 17), shares[distances < max(np.ptp(trace.x) / 4, distances[nearest] + 1)]
        )
        points, offsets = start + np.outer(stations, end - start), trace.x[0] + stations * np.ptp(trace.x)

        def levels(heights: np.ndarray) -> np.ndarray:
            return np.interp(trace.x, offsets, heights) + (0 if self._by_level else trace.ground)

        beds = self._beds.along(distances_between(points, self._places)) if self._beds else []
        water = levels(self._water.along(distances_between(points, self._water.places))) if self._water else None
        ground = float(np.interp(trace.x[0] + shares[nearest] * np.ptp(trace.x), trace.x, trace.ground))
        return Logged(
            self._holes[nearest].name,
            round(float(distances[nearest]), 1),
            [(stratum, None if bottom is None else levels(bottom)) for stratum, bottom in beds],
            water,
            self._cautions(nearest, float(distances[nearest]), ground),
        )

    def _cautions(self, nearest: int, distance: float, ground: float) -> list[Finding]:
        hole, cautions = self._holes[nearest], []
        # Further off, the ground may have changed by as much as a steep slope does.
        if hole.ground_level is not None and abs(hole.ground_level - ground) > _LEVEL_MISMATCH + max(
            distance - _BESIDE, 0
        ):
            cautions.append(codes.COLLAR_OFF_GROUND(borehole=hole.name, height=hole.ground_level - ground))
        if self._beds and self._beds.ends_early[nearest]:
            last = hole.intervals[-1].stratum
            cautions.append(codes.BOREHOLE_STOPS_SHORT(borehole=hole.name, stratum=last, depth=hole.depth))
        return cautions

    def _logged_beds(self, strata: Strata) -> LoggedBeds:
        logs = [continuous(hole) for hole in self._holes]
        holes = [hole for hole, _ in logs]
        if not any(hole.intervals for hole in holes):
            raise InputError("no borehole has a log; it needs the fields stratum and bottom_depth")
        _check_names(holes, strata)
        self._warn(
            "Logs with gaps, each filled by the stratum above it", [hole.name for hole, gaps in logs if gaps]
        )
        beds = LoggedBeds(holes, self._places, strata.ranks, self._by_level)
        self._warn("Left out for a deeper borehole at the same place", beds.repeats)
        self._log.info(
            f"The strata come from the boreholes ({len(beds.boreholes):,}), joined by "
            f"{'level' if self._by_level else 'depth'}. "
            f"The deepest goes {max(hole.depth for hole in holes):g} m down; its last stratum is taken to go "
            "on below."
        )
        return beds

    def _logged_water(self, is_required: bool) -> LoggedWater | None:
        for hole in self._holes:
            check_water(hole)
        depths = {hole.name: hole.water_depth for hole in self._holes if hole.water_depth is not None}
        if not depths:
            if is_required:
                raise InputError("no borehole has a water_depth")
            self._log.warn("No borehole has a water_depth, so they give no water table.")
            return None
        self._warn(
            "Artesian water is cut off at the ground, so pore pressures are too low near",
            [name for name, depth in depths.items() if depth < 0],
        )
        self._log.info(
            f"The water table comes from the {len(depths):,} of {len(self._holes):,} boreholes with water."
        )
        return LoggedWater(self._holes, self._places, self._by_level)

    def _warn(self, what: str, names: list[str]) -> None:
        if names:
            self._log.warn(f"{what}: {', '.join(names[:_SHOWN])}{' and others' * (len(names) > _SHOWN)}.")


def _check_names(holes: list[Borehole], strata: Strata) -> None:
    listed = strata.ranks
    logged = {name_key(item.stratum): item.stratum for hole in holes for item in hole.intervals}
    if lacking := [repr(name) for key, name in logged.items() if key not in listed]:
        raise InputError(f"the strata table has no row for {', '.join(lacking[: 5 * _SHOWN])}")
    rock = {name_key(row.material.name) for row in strata.rows if row.material.is_bedrock}
    for hole in holes:
        for upper, lower in zip(hole.intervals, hole.intervals[1:]):
            # It would spread between the boreholes as a sheet that shields the soil under it.
            if name_key(upper.stratum) in rock and name_key(lower.stratum) not in rock:
                raise InputError(
                    f"{hole.name} has {lower.stratum!r} under {upper.stratum!r}, which the strata table calls "
                    "bedrock. Give that a strength instead"
                )
