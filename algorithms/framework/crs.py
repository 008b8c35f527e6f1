"""A coordinate system as a plain value, which means the same on any thread and at any time.

QGIS caches each CRS with the PROJ object of the thread that first built it. Once Qt retires that thread, the
CRS is still "valid", but has no definition and transforms nothing. So the definition is taken as text, GDAL
does the sums, and no CRS that a task builds is left in that cache.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from osgeo import gdal, osr
from qgis.core import QgsCoordinateReferenceSystem

from ...engine.model.errors import InputError
from .compat import WKT2, is_main_thread

# A GeoPackage cannot have no CRS, and stores one of these, which may even claim to be in degrees.
_PLACEHOLDERS = ("undefined geographic srs", "undefined cartesian srs", "undefined srs")
# GDAL would take other text for the name of a file, or an address to fetch.
_CODE = re.compile(r"[A-Za-z]\w+:[\w.+]+")
# The confidence, in percent, from which PROJ calls two definitions equivalent.
_EQUIVALENT = 70


@dataclass(frozen=True)
class Crs:
    """False if there is none."""

    wkt: str = ""
    code: str = ""
    # The year that the coordinates are for, on a datum that moves.
    epoch: float | None = None
    _original: QgsCoordinateReferenceSystem | None = field(default=None, compare=False, repr=False)

    @classmethod
    def of(cls, crs: QgsCoordinateReferenceSystem) -> Crs:
        if not crs.isValid() or crs.description().lower() in _PLACEHOLDERS:
            return NO_CRS
        # Another tool's task may have left it with nothing but its code.
        wkt = crs.toWkt(WKT2) or cls.parse(crs.authid()).wkt or cls.parse(crs.toProj()).wkt
        if not wkt:
            raise InputError(
                f"QGIS has lost the definition of the coordinate system {crs.description() or crs.authid()!r}. "
                "Save the project, and restart QGIS."
            )
        epoch = crs.coordinateEpoch()
        return cls(wkt, crs.authid(), epoch if math.isfinite(epoch) else None, QgsCoordinateReferenceSystem(crs))

    @staticmethod
    @lru_cache(256)
    def parse(text: str) -> Crs:
        """From a code, a PROJ string or well-known text, with or without QGIS's prefix."""
        text, reference = re.sub(r"^(PROJ|WKT):", "", text.strip()), osr.SpatialReference()
        with quiet_gdal():
            if "[" in text:
                reference.ImportFromWkt(text)
                matches = [] if reference.IsCompound() or reference.IsLocal() else reference.FindMatches()
                reference = matches[0][0] if matches and matches[0][1] >= _EQUIVALENT else reference
            elif text.startswith("+"):
                reference.ImportFromProj4(text)
            elif _CODE.fullmatch(text):
                reference.SetFromUserInput(text)
            if wkt := reference.ExportToWkt(["FORMAT=WKT2_2018"]):
                authority = reference.GetAuthorityName(None)
                return Crs(wkt, f"{authority}:{reference.GetAuthorityCode(None)}" if authority else "")
        return NO_CRS

    def __bool__(self) -> bool:
        return bool(self.wkt)

    def for_qgis(self) -> QgsCoordinateReferenceSystem:
        """Off the main thread, call it within `uncached_crs`."""
        if self._original is not None and self._original.toWkt():
            return self._original
        text = self.code if self._has_public_code else f"WKT:{self.wkt}" if self else ""
        crs = QgsCoordinateReferenceSystem(text)
        if crs.isValid() and not crs.toWkt():
            QgsCoordinateReferenceSystem.invalidateCache()
            crs = QgsCoordinateReferenceSystem(text)
        if self.epoch:
            crs.setCoordinateEpoch(self.epoch)
        return crs

    def reference(self) -> osr.SpatialReference:
        """With the easting or longitude first, as in QGIS. A new one each time, as threads cannot share it."""
        reference = osr.SpatialReference()
        if self:
            reference.ImportFromWkt(self.wkt)
        reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
        if self.epoch and hasattr(reference, "SetCoordinateEpoch"):
            reference.SetCoordinateEpoch(self.epoch)
        return reference

    def is_same(self, other: Crs) -> bool:
        return self == other or bool(self and other and self.reference().IsSame(other.reference()))

    @cached_property
    def is_geographic(self) -> bool:
        return bool(self.reference().IsGeographic())

    @cached_property
    def is_on_earth(self) -> bool:
        return self.is_geographic or bool(self.reference().IsProjected())

    @cached_property
    def plan_unit(self) -> float | None:
        """Metres per unit, or None for degrees. With no CRS, a unit is a metre."""
        return None if self.is_geographic else self.reference().GetLinearUnits() or 1.0

    @cached_property
    def height_unit(self) -> float | None:
        """Metres per unit of the vertical CRS, if there is one."""
        return vertical_unit(self.reference())

    @cached_property
    def label(self) -> str:
        name = self.reference().GetName() if self else "no CRS"
        return self.code or (name if name and name != "unknown" else "a custom CRS")

    @cached_property
    def definition(self) -> str:
        """Text from which any QGIS can make the CRS again."""
        if not self.is_on_earth:
            return ""
        if self._has_public_code:
            return self.code
        with quiet_gdal():
            if proj := self.reference().ExportToProj4().strip():
                return f"PROJ:{proj}"
        return f"WKT:{self.wkt}"

    @property
    def _has_public_code(self) -> bool:
        """A USER: code means nothing on another machine."""
        return bool(self.code) and not self.code.upper().startswith("USER")


NO_CRS = Crs()


def vertical_unit(reference: osr.SpatialReference) -> float | None:
    return reference.GetTargetLinearUnits("VERT_CS") if reference.IsVertical() else None


@contextmanager
def quiet_gdal() -> Iterator[None]:
    """GDAL raises, or prints and returns nothing, as whoever last set it up chose. Here it does neither."""
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        with suppress(RuntimeError):
            yield
    finally:
        gdal.PopErrorHandler()


@contextmanager
def uncached_crs() -> Iterator[None]:
    """For work that makes QGIS build a CRS, on a thread that may be a task's."""
    try:
        yield
    finally:
        if not is_main_thread():
            QgsCoordinateReferenceSystem.invalidateCache()
