"""The ranked stretches under target, as lines on the road and as the footprints of their slips."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from qgis.core import QgsGeometry

from ...engine.model.road import NO_THREAT
from ...engine.site.road.axis import Axis
from ...engine.studies.assessment import Assessment, CaseResult
from ...engine.studies.stretches import Stretch, Verdict, WeakSide, leading_slips, ranked
from ...ui.map_styles import style_footprints, style_stretches
from ..framework.geometry import from_wkb, line_wkb
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..reading.ground_map import GroundMap
from ..reading.records import Record

_FIELDS = {
    **{"rank": int, "road": str, "side": str, "ch_from": float, "ch_to": float, "length": float},
    **{"threat": str, "threat_fs": float, "threat_rating": str, "fs": float, "target": float, "rating": str},
    **{"section_id": int, "chainage": float, "load_case": str, "sections": int, "depth": float, "volume": float},
}


class _Plan(NamedTuple):
    """On the map."""

    road: np.ndarray | None
    centre: np.ndarray
    # The ends of the leading slip, from left to right, and their offsets.
    slip: np.ndarray
    offsets: np.ndarray


class StretchLayers:
    def __init__(self, outputs: Outputs, ground_map: GroundMap) -> None:
        self._map = ground_map
        lines = LayerDesign("Stretches under target", _FIELDS, has_z=False, style=style_stretches)
        areas = LayerDesign("Footprints of slips", _FIELDS, has_z=False, style=style_footprints, is_polygons=True)
        self._lines = outputs.layer("STRETCHES", lines, ground_map.crs)
        self._footprints = outputs.layer("FOOTPRINTS", areas, ground_map.crs)
        self._weak_sides: list[WeakSide[_Plan]] = []

    def add(
        self, record: Record, assessment: Assessment, axis: Axis, axis_of: Callable[[CaseResult], Axis | None]
    ) -> None:
        """`axis_of` gives the line on which a result was found."""
        for side, lowest, leading in leading_slips(assessment):
            line = axis_of(leading) or axis
            slip = leading.result.slip
            offsets = np.sort([slip.x_toe, slip.x_crest]) if slip else np.zeros(2)
            plan = _Plan(
                record.stretch_points(self._map), axis.to_map(np.zeros(1))[0], line.to_map(offsets), offsets
            )
            self._weak_sides.append(WeakSide(record.station, side, Verdict.of(lowest), Verdict.of(leading), plan))

    def finish(self) -> list[Stretch[Any]]:
        stretches = ranked(self._weak_sides)
        for rank, stretch in enumerate(stretches, 1):
            plans, values = [part.tag for part in stretch.parts], stretch_values(stretch) | {"rank": rank}
            self._lines.add(_joined(plans), values)
            self._footprints.add(_footprint(plans), values)
        return stretches


def stretch_values(stretch: Stretch[Any]) -> dict[str, Any]:
    worst, lowest, span = stretch.worst, stretch.lowest, stretch.span
    threatens = worst.leading.threat not in (NO_THREAT, None)
    return {
        **worst.station._asdict(),
        **dict(zip(("ch_from", "ch_to", "length"), (*span, round(span[1] - span[0], 3)) if span else ())),
        **{"side": worst.side, "threat": worst.leading.threat, "load_case": worst.leading.load_case},
        **({"threat_fs": worst.leading.fs, "threat_rating": worst.leading.rating} if threatens else {}),
        **{"fs": lowest.fs, "target": lowest.target, "rating": lowest.rating, "sections": len(stretch.parts)},
        **{"depth": round(stretch.depth, 2), "volume": round(stretch.volume, 1) or None},
    }


def _joined(plans: list[_Plan]) -> np.ndarray:
    """With no road, the slip's line."""
    pieces = [plan.road for plan in plans if plan.road is not None]
    return joined_pieces(pieces) if pieces else plans[0].slip


def joined_pieces(pieces: list[np.ndarray]) -> np.ndarray:
    """In the road's own direction, which its chainage may run against."""
    if len(pieces) > 1 and np.hypot(*(pieces[0][0] - pieces[1][-1])) < np.hypot(*(pieces[0][-1] - pieces[1][0])):
        pieces = pieces[::-1]
    return np.vstack([pieces[0], *(piece[1:] for piece in pieces[1:])])


def _footprint(plans: list[_Plan]) -> bytes | None:
    hulls = [from_wkb(line_wkb(points)).convexHull() for points in _pieces(plans)]
    shape = QgsGeometry.unaryUnion([hull for hull in hulls if hull.area() > 0])
    return bytes(shape.asWkb()) if not shape.isEmpty() and shape.convertToMultiType() else None


def _pieces(plans: list[_Plan]) -> Iterator[np.ndarray]:
    """Neighbouring slips that overlap are joined. Elsewhere a slip goes on to the end of its section's stretch."""
    for index, plan in enumerate(plans):
        neighbours = plans[max(index - 1, 0) : index] + plans[index + 1 : index + 2]
        joined = [item for item in neighbours if _overlap(plan.offsets, item.offsets)]
        yield from (np.vstack([plan.slip, item.slip]) for item in joined)
        for end in () if plan.road is None else plan.road[[0, -1]]:
            if not any((item.centre - plan.centre) @ (end - plan.centre) > 0 for item in joined):
                yield np.vstack([plan.slip, plan.slip + end - plan.centre])


def _overlap(one: np.ndarray, other: np.ndarray) -> bool:
    return bool(min(one[1], other[1]) > max(one[0], other[0]))
