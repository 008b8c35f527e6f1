"""The layers of other algorithms that a report takes in: movements, remedies, probabilities and rain."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from ...engine.model.codes.remedies import REMEDY_BUILT
from ...engine.model.errors import InputError
from ...engine.model.finding_fields import FINDING_FIELDS
from ...engine.studies.probability.study import FIGURES
from ...engine.studies.rain.study import FIGURES as RAIN_FIGURES
from ...ui.stored_design import design_in
from ..framework.run import Run
from .reporting import Reporting
from .stream import LayerSections

# A field that only that algorithm's output has.
MARKS = {
    "MOVEMENT": "ky",
    "REMEDIES": "fs_after",
    "WORKS": "piece",
    "PROBABILITY": "probability_of_failure",
    "RAINFALL": "fs_soaked",
}
_PLACE_OF_PIECE = ("piece", "road", "side", "ch_from", "ch_to", "section_ids")


class FollowUps:
    def __init__(self, run: Run, sections: LayerSections) -> None:
        self._run = run
        self._layers = {name: self._layer(name, sections) for name in MARKS}

    def add_to(self, report: Reporting) -> None:
        """Once it has every section."""
        from ...ui.report import movements, remedies

        contents = report.contents
        contents.movements = self._rows(report, "MOVEMENT", movements.FIELDS)
        contents.remedies = self._rows(report, "REMEDIES", (*remedies.FIELDS, *remedies.BUILT_FIELDS))
        contents.probabilities = self._rows(report, "PROBABILITY", (*FIGURES, "tornado"))
        contents.rain = self._rows(report, "RAINFALL", tuple(RAIN_FIGURES))
        if works := self._layers["WORKS"]:
            contents.works = [
                self._piece(report, fields) for _, fields in works.with_fields(remedies.WORKS_FIELDS)
            ]

    def _layer(self, name: str, sections: LayerSections) -> LayerSections | None:
        if self._run.value(name) is None:
            return sections if sections.has_field(MARKS[name]) else None
        layer, spec = LayerSections(self._run, sections.map.crs, is_placed=True, name=name), self._run.specs[name]
        if not layer.has_field(MARKS[name]):
            raise InputError(f"{spec.title}: the layer has no {MARKS[name]} field. {spec.help}")
        return layer

    def _rows(self, report: Reporting, name: str, names: tuple[str, ...]) -> list[Any]:
        """A row that was worked out for another state of its section shows no figures."""
        from ...ui.report.contents import Row
        from ...ui.report.remedies import BUILT_FIELDS, KEPT

        rows, layer, contents = [], self._layers[name], report.contents
        for record, fields in layer.with_fields(("status", *names, *FINDING_FIELDS)) if layer else ():
            place, entry = report.place(record), contents.by_id.get((record.road, record.section_id))
            if entry and entry.place.model_digest != place.model_digest and not _is_remedy_of(entry, fields):
                fields = self._blank()
            built = {key: fields.pop(key, None) or "" for key in BUILT_FIELDS}
            rows.append(Row(place, fields | ({KEPT: contents.keep(built)} if fields.get("remedy") else {})))
        return rows

    def _piece(self, report: Reporting, fields: dict[str, Any]) -> dict[str, Any]:
        """Likewise one that was designed for another state of any of its sections."""
        for number, digest in _made_for(fields).items():
            entry = report.contents.by_id.get((fields.get("road"), int(number)))
            is_built = entry and any(item.code == REMEDY_BUILT.name for item in entry.findings)
            if entry and not is_built and entry.place.model_digest != digest:
                return {name: fields.get(name) for name in _PLACE_OF_PIECE} | self._blank()
        return fields

    def _blank(self) -> dict[str, Any]:
        self._run.warn("Some rows of the added layers are for other soils or settings, and are left blank.")
        return {"status": "not for this section as it is now; run it again"}


def _made_for(fields: dict[str, Any]) -> Mapping[str, str]:
    design = design_in(fields.get("design"))
    return (design.made_for if design else None) or {}


def _is_remedy_of(entry: Any, fields: dict[str, Any]) -> bool:
    if digests := _made_for(fields):
        return entry.place.model_digest in digests.values()
    # Those of the first release are known only by their factor before.
    before = (fields.get("remedy") and fields.get("fs_before")) or 0
    return any(math.isclose(fs, before, rel_tol=1e-3) for fs, _ in entry.cases.values() if fs)
