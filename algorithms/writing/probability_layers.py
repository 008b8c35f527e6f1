"""Probabilities as layers: one of sections, and one of the stretches to investigate."""

from __future__ import annotations

import json
from collections import defaultdict
from typing import Any

import numpy as np

from ...engine.model.finding_fields import finding_fields
from ...engine.studies.probability.investigation import Doubt, ranked_for_investigation
from ...engine.studies.probability.study import FIGURES, Reliability
from ...ui.probability_styles import style_investigation, style_probability
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..reading.ground_map import GroundMap
from ..reading.records import IDENTITY, PLACING, STATE, Record
from .stretch_layers import joined_pieces

_SECTIONS = {**IDENTITY, **FIGURES, **STATE, **PLACING, "tornado": str, "model": str, "result": str}
_STRETCHES = {
    **{"rank": int, "road": str, "ch_from": float, "ch_to": float, "chance_of_change": float},
    **{"rating_at_means": str, "driver": str, "section_id": int, "chainage": float, "length_at_stake": float},
}


class ProbabilityLayers:
    def __init__(self, outputs: Outputs, ground_map: GroundMap) -> None:
        sections = LayerDesign("Probability of failure", _SECTIONS, style=style_probability)
        stretches = LayerDesign("Where to investigate", _STRETCHES, has_z=False, style=style_investigation)
        self._map = ground_map
        self._sections = outputs.layer("OUTPUT", sections, ground_map.crs)
        self._stretches = outputs.layer("INVESTIGATE", stretches, ground_map.crs)
        # Each with its piece of road, and its own line.
        self._doubts: list[tuple[Doubt, tuple[np.ndarray | None, np.ndarray]]] = []
        self.along_roads: dict[str, list[dict[str, Any]]] = defaultdict(list)

    def add(self, record: Record, found: Reliability) -> None:
        figures = {**found.figures, "status": found.status}
        tornado = (
            json.dumps([bar._asdict() for bar in found.tornado], ensure_ascii=False) if found.tornado else None
        )
        findings = finding_fields(record.findings + found.findings)
        self._sections.add(record.points, {**record.values(), **figures, **findings, "tornado": tornado})
        if record.chainage is not None:
            self.along_roads[record.road or "Road"].append({**figures, "chainage": record.chainage})
        if found.figures:
            doubt = Doubt(
                record.station, *(figures[key] for key in ("chance_of_change", "rating_at_means", "driver"))
            )
            self._doubts.append((doubt, (record.stretch_points(self._map), record.line[[0, -1], :2])))

    def finish(self) -> None:
        for rank, stretch in enumerate(ranked_for_investigation(self._doubts), 1):
            best, pieces = stretch.best_place, [road for _, (road, _) in stretch.parts if road is not None]
            values = {
                **best.station._asdict(),
                **dict(zip(("ch_from", "ch_to"), stretch.span or ())),
                **{"rank": rank, "chance_of_change": best.chance, "rating_at_means": best.rating},
                **{"driver": best.driver, "length_at_stake": round(stretch.length_at_stake, 1)},
            }
            self._stretches.add(joined_pieces(pieces) if pieces else stretch.parts[0][1][1], values)
