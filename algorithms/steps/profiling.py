"""Step 2: a section line to a ground profile."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, partial

import numpy as np

from ...engine.model.codes import code_of
from ...engine.model.codes.ground import CUT_SHORT, MOVED_OFF_STRETCH, TURNED
from ...engine.model.codes.site import MOVED_ONTO_BENCH, OFF_BENCH, ON_STRUCTURE
from ...engine.model.errors import InputError
from ...engine.model.finding import PROFILE
from ...engine.model.result import OK
from ...engine.model.road import WIDEST
from ...engine.site.road.axis import Axis
from ...engine.site.terrain.bench import bench_offset
from ...engine.site.terrain.profiles import Profile, fall_lines, sample_profile, turned_to_fall_line
from ...engine.site.terrain.widening import widened
from ..framework.run import Run
from ..reading.dem import Dem
from ..reading.overlap import check_overlap
from ..reading.records import Record, stretch_text
from .ground_input import GROUND_NAMES, design_of, ground_of
from .stream import LineInput, Stream


class Profiling:
    PARAMETER_NAMES = (*GROUND_NAMES, "DESIGN", "FALL_LINE", "ONTO_BENCH")

    def __init__(self, run: Run, lines: LineInput) -> None:
        self._run = run
        self._map = lines.map
        self.ground = ground_of(run, lines)
        crs = self.ground.crs
        if crs.is_on_earth != lines.map.crs.is_on_earth:
            run.warn(f"{crs.label} and {lines.map.crs.label} cannot be related, and are taken to be the same.")
        check_overlap(lines.extent, lines.map, self.ground.extent, crs)
        self._to_ground = lines.map.transform_to(crs)
        self._is_grid = isinstance(self.ground, Dem)
        self._design = design_of(run, lines, self._natural_at)
        self._heights_at = self._design.heights if self._design else self._natural_at
        self._moves = run.flag("ONTO_BENCH")
        self._turns = run.flag("FALL_LINE")
        self._said: set[str] = set()
        self._load = cache(self.ground.load)

    def drape(self, stream: Stream) -> Stream:
        self._load()
        return stream.then(self._profiled)

    def widened(self, axis: Axis, limit: float | None) -> Axis:
        self._load()
        return widened(axis, self._heights_at, min(limit, WIDEST), self._is_grid) if limit else axis

    def _profiled(self, record: Record) -> Record:
        # Heights are taken afresh along the square line, whichever governed before.
        record = replace(min((record, *record.others), key=lambda line: bool(line.skew)), others=())
        try:
            return self._draped(record)
        except InputError as error:
            # Heights from an earlier run must not pass for this one's.
            ends = None if record.points is None else record.points[[0, -1], :2]
            return replace(record.refused(error), points=ends)

    def _natural_at(self, points: np.ndarray) -> np.ndarray:
        return self.ground.heights(self._to_ground(points))

    def _draped(self, record: Record) -> Record:
        if record.status != OK and any(finding.code == ON_STRUCTURE.name for finding in record.findings):
            raise InputError(record.status)
        axis = self._map.axis(record.line, record.x_start)
        stretch = record.stretch_points(self._map)
        centred = axis if stretch is None else axis.centred_on(stretch)
        if centred is None:
            record = replace(record, stretch=None).with_findings(MOVED_OFF_STRETCH())
        axis = centred or axis

        centre, *steps = self._to_ground(axis.to_map(np.array([0, 1, 0]), np.array([0, 0, 1])))
        resolution = self.ground.resolution(np.array(steps) - centre)
        finest = min(resolution, self._design.resolution(axis)) if self._design else resolution
        wide = self.widened(axis, record.max_width)
        profile = sample_profile(wide, self._heights_at, finest, self._is_grid)
        record = record.before(PROFILE)
        if (shift := bench_offset(profile.offsets, profile.heights, finest)) is not None:
            record, axis = self._off_bench(record, axis, shift)
            wide = self.widened(axis, record.max_width)
            profile = sample_profile(wide, self._heights_at, finest, self._is_grid)
        square = self._with_profile(record, wide, profile, resolution)
        how = (
            axis,
            profile,
            self._heights_at,
            finest,
            partial(self.widened, limit=record.max_width),
            self._is_grid,
        )
        if self._turns:
            turned = turned_to_fall_line(*how)
            return self._with_profile(record, turned.axis, turned.profile, resolution) if turned else square
        tries = fall_lines(*how) if record.stretch and not record.skew else []
        others = (self._with_profile(record, turned.axis, turned.profile, resolution) for turned in tries)
        return replace(square, others=tuple(others))

    def _off_bench(self, record: Record, axis: Axis, shift: float) -> tuple[Record, Axis]:
        place = {"distance": abs(shift), "side": "left" if shift < 0 else "right"}
        if not self._moves:
            return record.with_findings(OFF_BENCH(**place)), axis
        if (stretch := record.stretch_points(self._map)) is not None:
            offsets, ahead = axis.locate(stretch)
            record = replace(record, stretch=stretch_text(axis.to_map(offsets + shift, ahead), self._map))
        moved = replace(axis, left=axis.left + shift * axis.direction)
        return record.with_findings(MOVED_ONTO_BENCH(**place)), moved

    def _with_profile(self, record: Record, axis: Axis, profile: Profile, resolution: float) -> Record:
        plan = axis.to_map(profile.offsets)
        about_data = self.ground.findings(resolution, self._to_ground(plan))
        for finding in about_data:
            if code_of(finding).whole_run and finding.code not in self._said:
                self._run.warn(finding.text)
                self._said.add(finding.code)
        points = np.column_stack([plan, profile.heights])
        record = replace(record, points=points, x_start=float(profile.offsets[0]), status=OK, model=None)
        short = [str(item.figures["side"]) for item in profile.findings if item.code == CUT_SHORT.name]
        turns = [float(item.figures["angle"] or 0) for item in profile.findings if item.code == TURNED.name]
        record = replace(record, open_ends=",".join(short) or None, skew=max(turns, default=record.skew))
        natural, about_design = self._design.under(axis, profile, resolution) if self._design else (None, [])
        return replace(record, natural=natural).with_findings(*profile.findings, *about_data, *about_design)
