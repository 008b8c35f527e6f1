"""Arrays of points from one coordinate system to another."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property, lru_cache

import numpy as np
from osgeo import osr
from qgis.core import QgsDatumTransform

from ...engine.model.errors import InputError
from ..framework.crs import Crs, quiet_gdal, uncached_crs
from ..framework.log import Log

# The PROJ pipelines that the project chose, by the codes or else the well-known text of source and target.
Operations = Mapping[tuple[str, str], str]
WGS84 = "EPSG:4326"
_ORIGIN = ("central_meridian", "latitude_of_origin", "false_easting", "false_northing")


class Transform:
    """A missing CRS, or a site grid's, is taken to be the same as the other."""

    def __init__(self, source: Crs, target: Crs, operations: Operations) -> None:
        self._source, self._target = source, target
        self._is_needed = source.is_on_earth and target.is_on_earth and not source.is_same(target)
        keys = source.code or source.wkt, target.code or target.wkt
        self._pipeline = operations.get(keys) or _reversed(operations.get(keys[::-1], ""))

    def __call__(self, points: np.ndarray) -> np.ndarray:
        if not self._is_needed or not len(points):
            return points
        plan = np.asarray(points[:, :2], float)
        for transformation in self._transformations:
            with quiet_gdal():
                moved = np.array(transformation.TransformPoints(plan.tolist()))[:, :2]
                if np.isfinite(moved).all() and not self._did_nothing(plan, moved):
                    return moved
        by = " by the operation that the project sets for them" if self._pipeline else ""
        raise InputError(
            f"the coordinates cannot be transformed from {self._source.label} to {self._target.label}{by}"
        )

    @cached_property
    def _transformations(self) -> list[osr.CoordinateTransformation]:
        """Unless the project chose one, PROJ's own choice serves where QGIS's does not reach, as on the map."""
        found = []
        if pipeline := self._pipeline or _as_drawn(self._source, self._target):
            with quiet_gdal():
                options = osr.CoordinateTransformationOptions()
                options.SetOperation(pipeline)
                # QGIS's pipelines take the easting first, so GDAL must not know the systems and swap axes.
                found.append(osr.CreateCoordinateTransformation(None, None, options))
        if not self._pipeline:
            with quiet_gdal():
                found.append(osr.CreateCoordinateTransformation(_in_plan(self._source), _in_plan(self._target)))
        return [transformation for transformation in found if transformation is not None]

    def _did_nothing(self, points: np.ndarray, moved: np.ndarray) -> bool:
        """Only one grid on two like datums, as in ETRS89 and WGS 84, may leave points where they were."""
        return bool(np.array_equal(points, moved) and points.any() and not self._is_one_grid)

    @cached_property
    def _is_one_grid(self) -> bool:
        source, target = (
            [
                crs.plan_unit or 0,
                *(0 if crs.is_geographic else crs.reference().GetNormProjParm(p) for p in _ORIGIN),
            ]
            for crs in (self._source, self._target)
        )
        return bool(np.allclose(source, target))


def assumed_crs(title: str, crs: Crs, lines_crs: Crs, log: Log) -> Crs:
    """A layer with no CRS of its own takes that of the lines."""
    if crs or not lines_crs:
        return crs
    log.warn(f"{title} has no coordinate system, and is taken to be in that of the lines, {lines_crs.label}.")
    return lines_crs


@lru_cache(256)
def _as_drawn(source: Crs, target: Crs) -> str:
    """The shift between two datums with which QGIS draws the layers. GDAL's choice can be metres from it."""
    if source.reference().IsSameGeogCS(target.reference()):
        return ""
    with uncached_crs():
        operations = QgsDatumTransform.operations(source.for_qgis(), target.for_qgis())
    return next((str(operation.proj) for operation in operations if operation.isAvailable), "")


def _in_plan(crs: Crs) -> osr.SpatialReference:
    """Heights are never transformed, so no geoid model is needed."""
    reference = crs.reference()
    if reference.IsCompound():
        reference.DemoteTo2D(None)
    return reference


def _reversed(pipeline: str) -> str:
    if not pipeline:
        return ""
    head, *steps = (step.split() for step in pipeline.split("+step"))
    head, steps = (head, steps) if steps else (["+proj=pipeline"], [head])
    inverses = [[word for word in step if word != "+inv"] if "+inv" in step else ["+inv", *step] for step in steps]
    return " +step ".join(" ".join(words) for words in (head, *reversed(inverses)))
