"""Results to the report, with the run's inputs and the assumptions that it logged."""

from __future__ import annotations

import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from qgis.core import QgsMapLayer

from ...engine.model.errors import InputError
from ...engine.model.section import Section
from ...engine.studies.assessment import Assessment, model_digest
from ..framework.addresses import Address
from ..framework.outputs.publishing import Outputs
from ..framework.parameter_kinds import DESTINATIONS, Choice, Flag
from ..framework.run import Run, require
from ..reading.ground_map import GroundMap
from ..reading.records import Record

# They change no result.
_NOT_INPUTS = ("WORKERS", "SCHEDULER", "REPORT_TITLE")


def reporting(run: Run, ground_map: GroundMap, outputs: Outputs) -> Reporting | None:
    path = outputs.file("REPORT", (".html", ".htm"))
    return Reporting(run, ground_map, path) if path else None


class Reporting:
    def __init__(self, run: Run, ground_map: GroundMap, path: Path) -> None:
        require("matplotlib", "to draw the report's charts")
        from ...ui.report.contents import Contents

        self._run, self._map, self._path = run, ground_map, path
        title = str(run.value("REPORT_TITLE") or "Slope stability along the road")
        scratch = run.cleanup.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        self.contents = Contents(title, scratch, ground_map.crs.label, inputs=_inputs(run))

    def place(self, record: Record) -> Any:
        from ...ui.report.contents import Place

        line = None if record.points is None else record.points[[0, -1], :2]
        chainages = record.chainage, record.ch_from, record.ch_to
        stretch, digest = record.stretch_points(self._map), model_digest(record.model or "")
        return Place(record.section_id, record.title, record.road, *chainages, line, stretch, digest)

    def add(self, record: Record, section: Section | None, assessment: Assessment) -> None:
        self.contents.add(self.place(record), section, assessment, record.findings)

    def write(self) -> None:
        from ...ui.report.page import write_report

        line = next((entry.place.line for entry in self.contents.entries if entry.place.line is not None), None)
        if line is not None:
            with suppress(InputError):
                self.contents.scale = tuple(self._map.metres_per_unit(line))
        self.contents.log = list(self._run.log.said)
        write_report(self._path, self.contents, self._run.stop_if_cancelled)


def _inputs(run: Run) -> list[tuple[str, str]]:
    found = []
    for name in run.algorithm.PARAMETER_NAMES:
        parameter, value = run.specs[name], run.value(name)
        if name in _NOT_INPUTS or isinstance(parameter, DESTINATIONS):
            continue
        if isinstance(parameter, Choice):
            value = run.choices(name)
        elif isinstance(parameter, Flag):
            value = "yes" if run.flag(name) else None
        elif value is None:
            value = parameter.definition().defaultValue()
        items = value if isinstance(value, (list, tuple)) else [value]
        texts = [_shown(run, item, name in run.inputs) for item in items if item not in (None, "")]
        if texts:
            found.append((parameter.label, ", ".join(texts)))
    return found


def _shown(run: Run, value: Any, is_source: bool) -> str:
    """A source is shown by name alone: its address may hold a password, and the report is passed around."""
    layer = value if isinstance(value, QgsMapLayer) else run.context.getMapLayer(str(value))
    address = Address.parse(layer.source() if layer is not None else str(value))
    if address.is_file:
        return " ".join(filter(None, [address.path.name, address.layer and f"({address.layer})"]))
    if layer is not None:
        return str(layer.name())
    if isinstance(value, float):
        return f"{value:.10g}"
    return "a database or service" if is_source else str(value)
