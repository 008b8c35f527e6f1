"""The charts folder: a file name for each section's chart, and each road's chart against chainage."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...engine.studies.assessment import Assessment
from ...ui.file_names import FileNames
from ...ui.ratings import shown_rating
from ..framework.run import Run, require
from ..reading.records import Record

if TYPE_CHECKING:
    from ...ui.charts.chainage import Station


class ChartFolder:
    def __init__(self, run: Run, folder: Path) -> None:
        require("matplotlib", "to draw charts")
        self._run = run
        self._paths: dict[int, Path] = {}
        self._names = FileNames(folder)
        self._targets: dict[str, float] = {}
        self._stations: dict[str, list[Station]] = defaultdict(list)

    def path_for(self, record: Record) -> Path:
        if record.attempt:
            return self._paths[record.section_id].with_suffix(f".turned-{record.attempt}.png")
        self._paths[record.section_id] = self._names.new(".png", *record.name_parts)
        return self._paths[record.section_id]

    def keep_one(self, record: Record) -> None:
        """Of the charts of a section's lines, that of this record."""
        if record.attempt and self.path_for(record).exists():
            self.path_for(record).replace(self._paths[record.section_id])
        for other in record.others:
            if other.attempt:
                self.path_for(other).unlink(missing_ok=True)

    def add(self, record: Record, assessment: Assessment) -> None:
        from ...ui.charts.chainage import Station

        # Where sections differ in their targets, the chart shows the highest.
        for case in assessment.load_cases:
            self._targets[case.name] = max(case.target, self._targets.get(case.name, 0))
        if record.chainage is not None:
            factors = {case.name: assessment.of_case(case.name).fs for case in assessment.load_cases}
            rating, span = shown_rating(assessment.rating, assessment.status), record.station.span
            self._stations[record.road or "Road"].append(Station(record.chainage, factors, rating, span))

    def draw_chainage_charts(self) -> None:
        from ...ui.charts.chainage import save_chainage_chart

        self._draw_roads(
            self._stations, lambda path, rows, road: save_chainage_chart(path, rows, self._targets, road)
        )

    def draw_probability_charts(self, roads: dict[str, list[Any]]) -> None:
        from ...ui.charts.canvas import save
        from ...ui.charts.probability_road import probability_road_chart

        self._draw_roads(roads, lambda path, rows, road: save(probability_road_chart(rows, road), path))

    def draw_rain_charts(self, roads: dict[str, list[Any]]) -> None:
        from ...ui.charts.canvas import save
        from ...ui.charts.rain_road import rain_road_chart

        self._draw_roads(roads, lambda path, rows, road: save(rain_road_chart(rows, road), path))

    def _draw_roads(self, roads: dict[str, list[Any]], draw: Callable[[Path, list[Any], str], None]) -> None:
        for road, stations in roads.items():
            self._run.stop_if_cancelled()
            try:
                draw(self._names.new(".png", "chainage", road), stations, road)
            except Exception as error:  # A chart is not worth the results of the whole run.
                self._run.warn(f"The chainage chart of {road} could not be drawn: {error!r}")
