"""Rain as layers: the sections with their critical rain, and the road in each frame of the storm."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from ...engine.model.finding_fields import finding_fields
from ...engine.model.result import NO_SLOPE
from ...engine.studies.assessment import ADEQUATE, NOT_ANALYSED, rate
from ...engine.studies.rain.frames import Frames
from ...engine.studies.rain.study import FIGURES, Rainfall
from ...ui.rain_styles import style_critical_rain, style_storm
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..reading.ground_map import GroundMap
from ..reading.records import IDENTITY, PLACING, STATE, Record

_SECTIONS = {**IDENTITY, **FIGURES, **STATE, **PLACING, "storm": str, "model": str, "result": str}
_STORM = {**IDENTITY, "begins": str, "ends": str, "hours": float, "rain_mm_h": float, "fs": float, "rating": str}
# The temporal controller needs a date, which a design storm lacks.
_NO_DATE = "2000-01-01"


class RainLayers:
    def __init__(self, outputs: Outputs, ground_map: GroundMap, target: float, plays: bool) -> None:
        sections = LayerDesign("Critical rain", _SECTIONS, style=style_critical_rain)
        storm = LayerDesign("The storm", _STORM, has_z=False, style=style_storm)
        self._map, self._target, self._plays = ground_map, target, plays
        self._sections = outputs.layer("OUTPUT", sections, ground_map.crs)
        self._storm = outputs.layer("STORM", storm, ground_map.crs) if plays else None
        self._played: list[tuple[dict[str, Any], np.ndarray, Frames | str]] = []
        self.along_roads: dict[str, list[dict[str, Any]]] = defaultdict(list)

    def add(self, record: Record, found: Rainfall) -> None:
        figures = {**dict.fromkeys(FIGURES), **found.figures, "status": found.status}
        findings, storm = finding_fields(record.findings + found.findings), found.frames and found.frames.to_json()
        self._sections.add(record.points, {**record.values(), **figures, **findings, "storm": storm})
        if record.chainage is not None:
            self.along_roads[record.road or "Road"].append({**figures, "chainage": record.chainage})
        if self._plays and record.points is not None:
            road = record.stretch_points(self._map)
            identity = {name: getattr(record, name) for name in IDENTITY}
            course = replace(found.frames, slips=()) if found.frames else found.status
            self._played.append((identity, record.line[[0, -1], :2] if road is None else road, course))

    def finish(self) -> None:
        """Every piece of road lasts as long as the one that weakens last."""
        courses = [course for *_, course in self._played if isinstance(course, Frames)]
        if not (courses and self._storm):
            return
        longest = max(courses, key=lambda course: course.shown)
        start = datetime.fromisoformat(longest.start or _NO_DATE)
        times = [(start + timedelta(hours=hours)).isoformat(timespec="seconds") for hours in longest.hours]
        for identity, line, course in self._played:
            if isinstance(course, str):
                span = {"begins": times[0], "ends": times[longest.shown - 1]}
                self._storm.add(
                    line, {**identity, **span, "rating": ADEQUATE if course == NO_SLOPE else NOT_ANALYSED}
                )
                continue
            for frame in range(1, longest.shown):
                fs = course.fs[frame]
                when = {"begins": times[frame - 1], "ends": times[frame], "hours": course.hours[frame]}
                state = {"rain_mm_h": course.rain[frame], "fs": fs, "rating": rate(fs, self._target)}
                self._storm.add(line, {**identity, **when, **state})
