"""Results to the report, with the run's inputs and the assumptions that it logged."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from ...engine.model.errors import InputError
from ...engine.model.section import Section
from ...engine.studies.assessment import Assessment, model_digest
from ..framework.outputs.publishing import Outputs
from ..framework.run import Run, require
from ..reading.ground import Ground
from ..reading.ground_map import GroundMap
from ..reading.models import other_models
from ..reading.records import Record
from .report_inputs import inputs_used

_TITLE_BLOCK = ("REPORT_TITLE", "PROJECT", "PREPARED_BY", "CHECKED_BY")
REPORT_NAMES = (*_TITLE_BLOCK, "SLICE_TABLES")
_PDF = ".pdf"


def reporting(run: Run, ground_map: GroundMap, outputs: Outputs, ground: Ground | None) -> Reporting | None:
    """The ground is for the plan's hillshade."""
    path = outputs.file("REPORT", (".html", ".htm", _PDF))
    return Reporting(run, ground_map, path, ground) if path else None


class Reporting:
    def __init__(self, run: Run, ground_map: GroundMap, path: Path, ground: Ground | None) -> None:
        require("matplotlib", "to draw the report's charts")
        from ...ui.report.contents import Contents, TitleBlock

        self._run, self._map, self._path = run, ground_map, path
        self._write, self._ground = _writer(path), ground
        title, *names = (str(run.value(name) or "") for name in _TITLE_BLOCK)
        scratch = run.cleanup.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        self.contents = Contents(TitleBlock(title or "Slope stability along the road", *names), scratch)
        self.contents.crs, self.contents.has_slice_tables = ground_map.crs.label, run.flag("SLICE_TABLES")
        self.contents.is_selection = getattr(run.parameters.get("SECTIONS"), "selectedFeaturesOnly", False)
        # With no road, a DEM only shades the plan.
        self.contents.inputs = inputs_used(run, () if run.value("ROAD") is not None else ("DEM",))

    def place(self, record: Record) -> Any:
        from ...ui.report.contents import Place

        line = None if record.points is None else record.points[[0, -1], :2]
        chainages = record.chainage, record.ch_from, record.ch_to
        stretch, digest = record.stretch_points(self._map), model_digest(record.model or "")
        return Place(record.section_id, record.title, record.road, *chainages, line, stretch, digest)

    def add(self, record: Record, section: Section | None, assessment: Assessment) -> None:
        def others() -> list[Any]:
            # The section's own status says so where a line cannot be read.
            with suppress(InputError):
                return [_line(*other) for other in other_models(record, self._map)]
            return []

        line = _line(record, section) if section else None
        self.contents.add(self.place(record), line, assessment, record.findings, others)

    def write(self) -> None:
        from ...ui.report.parts import document_of

        line = next((entry.place.line for entry in self.contents.entries if entry.place.line is not None), None)
        if line is not None:
            with suppress(InputError):
                self.contents.terrain = self._terrain(line)
        self.contents.log = list(self._run.log.said)
        stop = self._run.stop_if_cancelled
        self._write(self._path, document_of(self.contents, stop), stop)

    def _terrain(self, line: np.ndarray) -> Any:
        from ...ui.charts.plan import Terrain

        across, up = self._map.metres_per_unit(line).tolist()
        terrain, ground = Terrain((across, up), self._map.north_at(line[0])), self._ground
        if ground is None:
            return terrain
        to_ground = self._map.transform_to(ground.crs)

        def heights_at(points: np.ndarray) -> np.ndarray:
            self._run.stop_if_cancelled()
            # A damaged tile is only a gap in the shading.
            with suppress(InputError):
                return ground.heights(to_ground(points))
            return np.full(len(points), np.nan)

        centre, *steps = to_ground(line[0] + np.array([[0, 0], [1 / across, 0], [0, 1 / up]]))
        return terrain._replace(heights_at=heights_at, resolution=ground.resolution(np.array(steps) - centre))


def _line(record: Record, section: Section) -> Any:
    from ...ui.report.contents import Line

    return Line(record.model or "", section, record.line[[0, -1], :2], record.skew or 0.0)


def _writer(path: Path) -> Callable[[Path, Any, Callable[[], None]], None]:
    if path.suffix.lower() != _PDF:
        from ...ui.report.html import write_html

        return write_html
    from ...ui.pdf.fonts import load_font
    from ...ui.pdf.pages import write_pdf

    load_font()
    return write_pdf
