"""Sections flow through the steps one at a time, from a road or a layer to a layer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsFeature, QgsFeatureRequest, QgsWkbTypes

from ...engine.model.errors import CancelledError, InputError
from ...engine.model.finding import has_warning
from ...engine.model.result import OK
from ...engine.site.road.structures import STRUCTURE_STATUSES
from ...engine.studies.assessment import Analysis
from ..framework.compat import ANY_GEOMETRY, NO_GEOMETRY, POINTS_AND_AREAS, plain
from ..framework.crs import NO_CRS, Crs
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..framework.progress import Progress
from ..framework.run import Run
from ..reading.ground_map import GroundMap
from ..reading.records import IDENTITY, PLACING, STATE, Record
from ..reading.user_fields import UserFields
from .batches import in_batches
from .stored_settings import name_changes, stored_analyses

MAX_SECTIONS = 1_000_000
_REASONS_SHOWN = 5


@dataclass(frozen=True)
class Stream:
    count: int
    records: Iterator[Record]

    def then(self, step: Callable[[Record], Record]) -> Stream:
        return Stream(self.count, (_survive(step, record) for record in in_batches(self.records)))


def _survive(step: Callable[[Record], Record], record: Record) -> Record:
    """One bad section never ends a run."""
    try:
        return step(record)
    except CancelledError:
        raise
    except InputError as error:
        return record.refused(error)
    except Exception as error:
        return record.refused(f"internal error, please report it: {error!r}")


class LineInput:
    """A line layer and its map. With no CRS of its own, it takes that of the ground."""

    def __init__(self, run: Run, name: str, ground_crs: Crs) -> None:
        self._run = run
        self._title = run.specs[name].title
        given = run.input(name)
        self._source = given.source
        if QgsWkbTypes.geometryType(self._source.wkbType()) in POINTS_AND_AREAS:
            raise InputError(run.cannot_open(name))
        if self._source.wkbType() == NO_GEOMETRY:
            raise InputError(
                f"{self._title}: is a table with no lines. A CSV file or a workbook keeps none; use a GeoPackage."
            )
        self.extent = self._source.sourceExtent()
        crs = given.crs
        if not crs and ground_crs:
            run.warn(
                f"{self._title} has no coordinate system, and is taken to be in the ground's, {ground_crs.label}."
            )
            crs = ground_crs
        self.map = GroundMap(crs, run.operations(), run.log)

    def _features(self) -> Iterator[QgsFeature]:
        for feature in self._source.getFeatures(QgsFeatureRequest(), ANY_GEOMETRY):
            self._run.stop_if_cancelled()
            yield feature


class LayerSections(LineInput):
    def __init__(
        self,
        run: Run,
        ground_crs: Crs = NO_CRS,
        is_placed: bool = False,
        name: str = "SECTIONS",
    ) -> None:
        """`is_placed` says that a road will give the lines their centreline."""
        super().__init__(run, name, ground_crs)
        if self._source.featureCount() > MAX_SECTIONS:
            raise InputError(
                f"{self._title}: is over the limit of {MAX_SECTIONS:,} sections. Select some of them."
            )
        self._carried = UserFields(self._source.fields(), run.carried)
        if not is_placed and not self.has_field("x_start"):
            run.info("The sections have no x_start field, so the middle of each line is taken as the centreline.")

    def has_field(self, name: str) -> bool:
        return bool(self._source.fields().lookupField(name) >= 0)

    def with_fields(self, names: Iterable[str]) -> Iterator[tuple[Record, dict[str, Any]]]:
        present = [name for name in names if self.has_field(name)]
        for feature in self._features():
            yield self._record(feature), {name: plain(feature[name]) for name in present}

    def require_heights(self) -> None:
        if not QgsWkbTypes.hasZ(self._source.wkbType()):
            raise InputError(
                f"{self._title}: the lines have no heights. Run step 2, Extract ground profiles, first."
            )

    def require_models(self) -> None:
        if not self.has_field("model"):
            raise InputError(f"{self._title}: the layer has no model field. Run step 3, Assign strata, first.")
        self._carried.keep_nearest_borehole()

    def require_results(self) -> None:
        if not self.has_field("result"):
            raise InputError(f"{self._title}: the layer has no result field. Analyse the sections first.")

    def name_changes(self, analysis: Analysis, is_static: bool = False) -> None:
        if stored := stored_analyses(self._source):
            name_changes(stored, analysis, is_static, self._run.log)

    def read(self) -> Stream:
        return Stream(self._source.featureCount(), map(self._record, self._features()))

    def _record(self, feature: QgsFeature) -> Record:
        return Record.from_feature(feature).carrying(**self._carried.values(feature))


class Tally:
    """Shows progress, and at the end says what went wrong and how often."""

    def __init__(self, run: Run, count: int, verb: str = "analysed") -> None:
        self._verb = verb
        self._run = run
        self._progress = Progress(run.feedback, count)
        self._warned = self._on_structures = 0
        self._reasons: Counter[str] = Counter()

    def add(self, failure: str | None, is_warned: bool) -> None:
        self._run.stop_if_cancelled()
        self._warned += is_warned
        if failure in STRUCTURE_STATUSES:
            self._on_structures += 1
        elif failure:
            self._reasons[failure] += 1
        self._progress.add()

    def report(self) -> None:
        self._run.info(
            f"{self._progress.done:,} section{'s' * (self._progress.done != 1)}, of which {self._warned:,} "
            f"{'has' if self._warned == 1 else 'have'} warnings in the warnings field."
        )
        if self._on_structures:
            self._run.info(f"Sections on bridges, in tunnels or on other structures: {self._on_structures:,}.")
        if self._reasons:
            self._run.warn(
                f"{sum(self._reasons.values()):,} cannot be {self._verb}; the status field of each says why."
            )
        for reason, count in self._reasons.most_common(_REASONS_SHOWN):
            self._run.warn(f"  {count:,} × {reason}")


class SectionWriter:
    """The output of a step before the analysis."""

    def __init__(
        self,
        run: Run,
        ground_map: GroundMap,
        outputs: Outputs,
        title: str,
        has_z: bool = True,
        has_model: bool = False,
    ) -> None:
        self._run = run
        schema = {**IDENTITY, **STATE, **PLACING, **({"model": str} if has_model else {})}
        self._spool = outputs.layer("OUTPUT", LayerDesign(title, schema, has_z), ground_map.crs)

    def write(self, stream: Stream) -> None:
        tally = Tally(self._run, stream.count)
        for record in stream.records:
            self._spool.add(record.points, record.values())
            tally.add(None if record.status == OK else record.status, has_warning(record.findings))
        tally.report()
