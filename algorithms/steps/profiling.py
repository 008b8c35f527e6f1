"""Step 2: a section line to a ground profile."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ...engine.model.codes import code_of
from ...engine.model.codes.ground import CUT_SHORT, MOVED_OFF_STRETCH, TURNED
from ...engine.model.errors import InputError
from ...engine.model.finding import PROFILE
from ...engine.model.result import OK
from ...engine.site.road.axis import Axis
from ...engine.site.terrain.profiles import Profile, sample_profile, turned_to_fall_line
from ...engine.site.terrain.widening import WIDEST, widened
from ..framework.crs import Crs
from ..framework.run import Run, require
from ..reading.dem import Dem
from ..reading.ground import Ground
from ..reading.height_layers import HeightLayer
from ..reading.overlap import check_overlap
from ..reading.records import Record
from .stream import LineInput, Stream

# In degrees. Nearer the fall line than this, a section shows the gradient within 3.5%.
_WORTH_TURNING = 15.0
_SOURCES = ("DEM", "CONTOURS", "POINTS")


def ground_crs(run: Run) -> Crs:
    return Crs.of(run.layer(_sources(run)[0]).crs())


class Profiling:
    PARAMETER_NAMES = (*_SOURCES, "ELEVATION_FIELD", "Z_UNIT", "MAX_GAP", "FALL_LINE")

    def __init__(self, run: Run, lines: LineInput) -> None:
        self._run = run
        self._map = lines.map
        self._ground = _ground(run, lines)
        crs = self._ground.crs
        if crs.is_on_earth != lines.map.crs.is_on_earth:
            run.warn(f"{crs.label} and {lines.map.crs.label} cannot be related, and are taken to be the same.")
        check_overlap(lines.extent, lines.map, self._ground.extent, crs)
        self._to_ground = lines.map.transform_to(crs)
        self._turns = run.flag("FALL_LINE")
        self._said: set[str] = set()

    def drape(self, stream: Stream) -> Stream:
        self._ground.load()
        return stream.then(self._profiled)

    def _profiled(self, record: Record) -> Record:
        # Heights are taken afresh along the square line, whichever governed before.
        record = replace(record.other if record.skew and record.other else record, other=None)
        try:
            return self._draped(record)
        except InputError as error:
            # Heights from an earlier run must not pass for this one's.
            ends = None if record.points is None else record.points[[0, -1], :2]
            return replace(record.refused(error), points=ends)

    def _heights_at(self, points: np.ndarray) -> np.ndarray:
        return self._ground.heights(self._to_ground(points))

    def _draped(self, record: Record) -> Record:
        axis = self._map.axis(record.line, record.x_start)
        stretch = record.stretch_points(self._map)
        centred = axis if stretch is None else axis.centred_on(stretch)
        if centred is None:
            record = replace(record, stretch=None).with_findings(MOVED_OFF_STRETCH())
        axis = centred or axis

        centre, *steps = self._to_ground(axis.to_map(np.array([0, 1, 0]), np.array([0, 0, 1])))
        resolution = self._ground.resolution(np.array(steps) - centre)
        wide = self._widened(axis, record)
        profile = sample_profile(wide, self._heights_at, resolution)
        square = self._with_profile(record, wide, profile, resolution)
        is_askew = record.stretch and not record.skew and abs(profile.angle_to_fall_line) > _WORTH_TURNING
        if not (self._turns or is_askew):
            return square
        widen = partial(self._widened, record=record)
        turned = turned_to_fall_line(axis, profile, self._heights_at, resolution, widen)
        second = self._with_profile(record, *turned, resolution) if turned else None
        return second if second and self._turns else replace(square, other=second)

    def _widened(self, axis: Axis, record: Record) -> Axis:
        return widened(axis, self._heights_at, min(record.max_width, WIDEST)) if record.max_width else axis

    def _with_profile(self, record: Record, axis: Axis, profile: Profile, resolution: float) -> Record:
        plan = axis.to_map(profile.offsets)
        about_data = self._ground.findings(resolution, self._to_ground(plan))
        for finding in about_data:
            if code_of(finding).whole_run and finding.code not in self._said:
                self._run.warn(finding.text)
                self._said.add(finding.code)
        points = np.column_stack([plan, profile.heights])
        record = replace(record, points=points, x_start=float(profile.offsets[0]), status=OK, model=None)
        short = [str(item.figures["side"]) for item in profile.findings if item.code == CUT_SHORT.name]
        turns = [float(item.figures["angle"] or 0) for item in profile.findings if item.code == TURNED.name]
        record = replace(record, open_ends=",".join(short) or None, skew=max(turns, default=record.skew))
        return record.before(PROFILE).with_findings(*profile.findings, *about_data)


def _sources(run: Run) -> list[str]:
    given = [name for name in _SOURCES if run.value(name) is not None]
    if not given:
        raise InputError("The ground is required: give a DEM [DEM], contours [CONTOURS] or points [POINTS].")
    if "DEM" in given and len(given) > 1:
        raise InputError("Give the ground either as a DEM [DEM], or as [CONTOURS] or [POINTS], not both.")
    return given


def _ground(run: Run, lines: LineInput) -> Ground:
    names, (z_unit,) = _sources(run), run.choices("Z_UNIT")
    if names == ["DEM"]:
        return Dem(run.input("DEM"), lines.map.crs, z_unit, run.log, run.cleanup)
    require("scipy", "to triangulate contours and points")
    from ..reading.surveyed import SurveyedGround

    # With contours and points together, the field need be in only one of them.
    field = str(run.value("ELEVATION_FIELD") or "")
    with_field = [name for name in names if run.layer(name).fields().lookupField(field) >= 0] or names
    layers = [
        HeightLayer(
            run.input(name),
            name == "POINTS",
            run.field("ELEVATION_FIELD", name) if name in with_field else None,
            run.log,
        )
        for name in names
    ]
    return SurveyedGround(layers, lines.map, lines.extent, z_unit, run.optional_number("MAX_GAP"), run.log)
