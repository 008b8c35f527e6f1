"""The fields and features of the three layers that an analysis writes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ...engine.model.finding_fields import FINDING_FIELDS, finding_fields
from ...engine.model.result import SHALLOW_FACTOR, SIDES
from ...engine.site.road.axis import Axis
from ...engine.studies.assessment import NOT_ANALYSED, Analysis, Assessment, CaseResult, rate
from ...ui.map_styles import style_road, style_sections, style_surfaces
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..reading.ground_map import GroundMap
from ..reading.records import IDENTITY, PLACING, STATE, Record

VERDICT = {"fs": float, "target": float, "rating": str, "side": str, "load_case": str, "method": str}
GOVERNING_SLIP = {"solved_by": str, "shape": str, "volume": float, SHALLOW_FACTOR: float}
_THREAT = {"threat": str, "threat_fs": float, "threat_rating": str}
_BY_SIDE = {"left_fs": float, "left_rating": str, "right_fs": float, "right_rating": str}
_SLIP = {"x_toe": float, "x_crest": float, "depth": float, "area": float, "mode": str, **FINDING_FIELDS}
_SLIP |= {"behind_crest": float, "trials": int, "unsolved": int}


class ResultLayers:
    def __init__(self, outputs: Outputs, ground_map: GroundMap, analysis: Analysis) -> None:
        self._map = ground_map
        load_cases = [case.name for case in analysis.load_cases]
        extras = dict.fromkeys(analysis.figures, float)
        summary = {**IDENTITY, **VERDICT, **STATE, **{f"fs_{name}": float for name in load_cases}, **extras}
        summary |= GOVERNING_SLIP | _THREAT | _BY_SIDE
        sections = {**summary, **PLACING, "model": str, "result": str}
        stretches = {**summary, "ch_from": float, "ch_to": float}
        designs = {
            "OUTPUT": LayerDesign("Sections", sections, style=style_sections),
            "SURFACES": LayerDesign(
                "Slip surfaces",
                {**IDENTITY, **VERDICT, **_SLIP, **extras, **GOVERNING_SLIP, "threat": str},
                style=style_surfaces,
            ),
            "ROAD_RATING": LayerDesign("Road rating", stretches, has_z=False, style=style_road),
        }
        self._sections, self._surfaces, self._road = (
            outputs.layer(name, design, ground_map.crs) for name, design in designs.items()
        )
        self.without_stretch = 0

    def add(self, record: Record, assessment: Assessment, axis_of: Callable[[CaseResult], Axis | None]) -> None:
        """`axis_of` gives the line on which a result was found."""
        values = section_values(record, assessment)
        self._sections.add(record.points, values)
        stretch = record.stretch_points(self._map)
        if stretch is None:
            self.without_stretch += 1
        else:
            self._road.add(stretch, values)
        # Of the other lines' slips, those that rate a side.
        rating = [find(side) for side in SIDES for find in (assessment.worst_of, assessment.worst_threat)]
        others = [item for item in assessment.other_line if any(item is worst for worst in rating)]
        for item in (*assessment.results, *assessment.nearer, *others):
            if axis := axis_of(item):
                self._add_surface(record, axis, item)

    def _add_surface(self, record: Record, axis: Axis, item: CaseResult) -> None:
        slip = item.result.slip
        if slip is None or item.result.fs is None:
            return
        offsets, heights = np.array(slip.points).T
        values = {
            **record.values(),
            **_verdict(record, item),
            **{
                name: round(float(getattr(slip, name)), 3)
                for name in ("x_toe", "x_crest", "depth", "area", "behind_crest")
            },
            "rating": rate(item.result.fs, item.load_case.target),
            "mode": slip.mode,
            "trials": item.result.trials,
            "unsolved": item.result.unsolved,
            **finding_fields(item.result.findings),
        }
        self._surfaces.add(np.column_stack([axis.to_map(offsets), heights]), values)


def section_values(record: Record, assessment: Assessment) -> dict[str, Any]:
    return record.values() | assessed_values(record, assessment)


def assessed_values(record: Record, assessment: Assessment) -> dict[str, Any]:
    governing = assessment.governing
    return {
        **(_verdict(record, governing) if governing else dict.fromkeys(VERDICT | GOVERNING_SLIP)),
        SHALLOW_FACTOR: assessment.shallow_fs,
        "threat": governing and governing.result.threat,
        "threat_fs": _factor(assessment.worst_threat(), assessment.threat_rating),
        "threat_rating": assessment.threat_rating,
        **{f"{side}_fs": _factor(assessment.worst_of(side), assessment.rating_of(side)) for side in SIDES},
        **{f"{side}_rating": assessment.rating_of(side) for side in SIDES},
        **{f"fs_{case.name}": assessment.of_case(case.name).fs for case in assessment.load_cases},
        "rating": assessment.rating,
        "status": assessment.status,
        **finding_fields(record.findings + assessment.findings),
        "model": record.model,
        "result": assessment.to_json(record.model),
    }


def _factor(item: CaseResult | None, rating: str) -> float | None:
    return item.result.fs if item and rating != NOT_ANALYSED else None


def _verdict(record: Record, item: CaseResult) -> dict[str, Any]:
    slip, length = item.result.slip, record.road_length
    return {
        **item.result.extras,
        "fs": item.result.fs,
        "target": item.load_case.target,
        "side": item.result.side,
        "load_case": item.load_case.name,
        "method": item.result.method,
        "solved_by": item.result.solved_by or item.result.method,
        "threat": item.result.threat,
        "shape": slip and slip.shape,
        "volume": round(slip.area * length, 1) if slip and length else None,
    }
