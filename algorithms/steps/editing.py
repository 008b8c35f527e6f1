"""Carries the edits of an earlier layer of sections into this run."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator

import numpy as np
from qgis.core import QgsVectorLayer

from ...engine.model.errors import InputError
from ...engine.model.section_reading import section_from_json
from ...engine.site.road.axis import Axis
from ...engine.studies.edits.edit import Edit, Edits, changed
from ..framework.outputs.destinations import file_destinations
from ..framework.run import Run
from ..reading.edits import HeldEdit, edits_in, made_in
from ..reading.ground_map import GroundMap
from ..reading.records import Record
from .edited_records import RIGHT, with_edit
from .roads import Route
from .stream import Stream

# In metres: how far a section may be from an edit's own, along the chainage and on the map, and still be it.
_SAME_CHAINAGE, _SAME_PLACE = 0.01, 0.5
# In metres: a section is in the place of an edited one if that one's centre is on its stretch, this near the road.
_BESIDE = 5.0
ONLY_AN_EDIT = "an edit was made here, where this run has no section"
_NOT_CUT = "this run has no section at the chainage and place where it was made"


class Editing:
    def __init__(self, run: Run, ground_map: GroundMap) -> None:
        self._run, self._map = run, ground_map
        found: dict[str, HeldEdit] = {}
        for name in ("SECTIONS", "EDITS"):
            if name in run.algorithm.PARAMETER_NAMES and run.value(name) is not None:
                found |= self._read(name)
        # They are all read by now, so the run may replace their layer.
        run.inputs.pop("EDITS", None)
        refuse_lost_edits(run, set(found))
        self._held = dict(sorted(found.items()))
        # For each edit whose own section has come: that section's road, and why the edit does not fit it.
        self._verdicts: dict[str, tuple[str | None, str | None]] = {}
        self._used: set[str] = set()
        self._held_back: dict[str, str] = {}

    def _read(self, name: str) -> dict[str, HeldEdit]:
        layer = self._run.layer(name)
        if layer.fields().lookupField("edits") < 0:
            return {}
        given = self._run.input(name)
        try:
            # With only some sections selected, only their edits are wanted.
            return edits_in(given.source, self._map.in_crs(given.crs), self._map)
        except InputError as error:
            raise InputError(f"{given.title}: {error}.") from error

    def places(self, route: Route) -> list[float]:
        """The distances along a route at which an edit was made, and so needs a section."""
        origins = (item.edit.origin for item in self._held.values())
        own = [
            route.distance(item.chainage)
            for item in origins
            if item.road == route.name and item.chainage is not None
        ]
        return [distance for distance in own if 0 <= distance <= route.alignment.length + _SAME_CHAINAGE]

    def apply(self, stream: Stream) -> Stream:
        return Stream(stream.count, self._edited(stream.records)) if self._held else stream

    def _edited(self, records: Iterator[Record]) -> Iterator[Record]:
        """A section waits until each edit that may be its own has been judged, on the section it was made on."""
        waiting: deque[tuple[Record, list[Edit]]] = deque()
        last_id = 0
        for record in records:
            last_id = max(last_id, record.section_id)
            waiting.append((record, self._concerning(record)))
            while waiting and all(edit.made in self._verdicts for edit in waiting[0][1]):
                yield self._with_edits(*waiting.popleft())
        yield from (self._with_edits(*item) for item in waiting)
        # A row of its own keeps an edit that has no section, and marks its place.
        lost = [item for made, item in self._held.items() if made not in self._used]
        for number, item in enumerate(lost, last_id + 1):
            row = Record(number, item.ends, item.edit.origin.road, x_start=item.x_start)
            yield self._with_edit(row.refused(ONLY_AN_EDIT), item.edit, _NOT_CUT)
        self._report()

    def _concerning(self, record: Record) -> list[Edit]:
        """Judges those that were made on this section, and gives all that may cover it."""
        edits = []
        for item in self._held.values():
            edit = item.edit
            if own := self._own_line(record, item):
                misfit = edit.misfit(section_from_json(own.model)) if own.model else "its own section has no model"
                self._verdicts[edit.made] = own.road, misfit
            if own or edit.covers(record.chainage) or self._is_in_place(record, item):
                edits.append(edit)
        return edits

    def _is_in_place(self, record: Record, item: HeldEdit) -> bool:
        """Whether it stands for road that the edit covered, whatever its chainage is now."""
        if (axis := self._axis(record)) is None:
            return False
        reach = max((record.road_length or 0) / 2, _SAME_PLACE)
        offsets, ahead = axis.locate(item.centres)
        return bool(((np.abs(ahead) <= reach) & (np.abs(offsets) <= max(reach, _BESIDE))).any())

    def _axis(self, line: Record) -> Axis | None:
        try:
            return line.axis or self._map.axis(line.line, line.x_start)
        except InputError:
            return None

    def _own_line(self, record: Record, item: HeldEdit) -> Record | None:
        """Of a section's lines, the nearest to the one that the edit was made on, if it was made here."""
        if abs((record.chainage or 0) - (item.edit.origin.chainage or 0)) > _SAME_CHAINAGE:
            return None
        found = []
        for line in (record, *record.others):
            if axis := self._axis(line):
                offsets, ahead = axis.locate(item.marks)
                if np.hypot(offsets[0], ahead[0]) <= _SAME_PLACE and offsets[1] > 0:
                    found.append((np.hypot(offsets[1] - RIGHT, ahead[1]), line))
        return min(found, key=lambda pair: pair[0])[1] if found else None

    def _with_edits(self, record: Record, edits: list[Edit]) -> Record:
        for edit in edits:
            item, is_judged = self._held[edit.made], edit.made in self._verdicts
            road, misfit = self._verdicts.get(edit.made, (edit.origin.road, _NOT_CUT))
            own = self._own_line(record, item)
            is_covered = record.road == road and edit.covers(record.chainage)
            if own or (is_covered if is_judged else self._is_in_place(record, item)):
                record = self._with_edit(record, edit, misfit or (_fault(own, edit) if own else None))
        return record

    def _with_edit(self, record: Record, edit: Edit, misfit: str | None) -> Record:
        record = with_edit(record, edit, misfit)
        self._used.add(edit.made)
        self._held_back |= Edits.from_json(record.edits).held_back
        return record

    def _report(self) -> None:
        self._run.info(f"Edits carried into this run: {len(self._held) - len(self._held_back):,}.")
        for made, reason in self._held_back.items():
            edit = self._held[made].edit
            place = "" if edit.origin.chainage is None else f" at chainage {edit.origin.chainage:.10g} m"
            self._run.warn(f"The edit{place}, {edit.title}, is left out: {reason}.")


def _fault(own: Record, edit: Edit) -> str | None:
    """Such as a load that now lies beyond the section's end, or a change to an edit that was left out."""
    try:
        changed(section_from_json(own.model or ""), edit.changes, is_own=True)
    except InputError as error:
        return str(error)
    return None


def refuse_lost_edits(run: Run, carried: set[str]) -> None:
    address = file_destinations(run).get("OUTPUT")
    if address is None or not address.path.is_file():
        return
    layer = QgsVectorLayer(address.as_source(), "", "ogr")
    if layer.isValid() and made_in(layer) - carried:
        advice = ", or give that layer as EDITS" * ("EDITS" in run.algorithm.PARAMETER_NAMES)
        raise InputError(
            f"{run.specs['OUTPUT'].title}: would replace sections that were edited in the panel, and lose their "
            f"edits. Choose another file{advice}."
        )
