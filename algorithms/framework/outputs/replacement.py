"""Puts finished files and layers in the place of earlier ones: all of them, or none."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from osgeo import gdal, ogr

from ..crs import quiet_gdal
from .destinations import scratch_folder

# Files that belong to a layer's file, and would spoil a new one of the same name.
_JOURNALS = ("-wal", "-shm", "-journal")
_COMPANIONS = {".shp": (".prj", ".qpj", ".cpg", ".qix", ".sbn", ".sbx"), ".gml": (".gfs",)}
# A raster's pyramids, mask and notes. GDAL prefers what they say to the raster's own heights and CRS.
_COMPANIONS |= {tif: (f"{tif}.ovr", f"{tif}.msk", f"{tif}.aux.xml") for tif in (".tif", ".tiff")}


class Replacement:
    """Until `commit`, earlier files are only moved aside, and each database is in a transaction."""

    def __init__(self) -> None:
        self._moves: list[tuple[Path, Path]] = []
        self._aside: dict[Path, Path] = {}
        self._databases: dict[Path, gdal.Dataset] = {}
        # Those whose new layers can no longer be taken back.
        self.committed: list[Path] = []

    def put_file(self, new: Path, path: Path) -> None:
        if path.is_dir() and not new.is_dir():
            raise OSError(0, "a folder has that name", str(path))
        journals = [Path(f"{path}{end}") for end in _JOURNALS]
        before = len(self._moves)
        try:
            for earlier in (path, *journals):
                self._move_aside(earlier)
            self._move(new, path)
        except OSError:
            self._move_back(before)
            raise

    def clear_companions(self, path: Path) -> None:
        for suffix in _COMPANIONS.get(path.suffix.lower(), ()):
            self._move_aside(path.with_suffix(suffix))

    def put_layers(self, new: Path, path: Path) -> None:
        """The database keeps its other layers, and may stay open in QGIS."""
        with _gdal_errors(path):
            source = gdal.OpenEx(str(new), gdal.OF_VECTOR)
            database = gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE)
            _check(source is not None and database is not None and not database.StartTransaction())
            self._databases[path] = database
            try:
                for index in range(source.GetLayerCount()):
                    _copy(source.GetLayer(index), database)
            finally:
                # A file closes with its last reference, which a traceback would otherwise keep.
                del source, database

    def commit(self) -> None:
        for path in list(self._databases):
            with _gdal_errors(path):
                _check(not self._databases[path].CommitTransaction())
            del self._databases[path]
            self.committed.append(path)
        self._moves.clear()
        for folder in self._aside.values():
            shutil.rmtree(folder, ignore_errors=True)

    def undo(self) -> list[Path]:
        """Gives the folders that still hold earlier files, should any refuse to go back."""
        while self._databases:
            _roll_back(self._databases.popitem()[1])
        self._move_back(0)
        for folder in self._aside.values():
            with suppress(OSError):
                folder.rmdir()
        return [folder for folder in self._aside.values() if folder.exists()]

    def _move_aside(self, path: Path) -> None:
        if path.exists():
            if path.parent not in self._aside:
                self._aside[path.parent] = scratch_folder(path.parent, "earlier")
            self._move(path, self._aside[path.parent] / path.name)

    def _move(self, source: Path, target: Path) -> None:
        source.replace(target)
        self._moves.append((source, target))

    def _move_back(self, kept: int) -> None:
        while len(self._moves) > kept:
            source, target = self._moves.pop()
            with suppress(OSError):
                target.replace(source)


def _copy(layer: ogr.Layer, database: gdal.Dataset) -> None:
    """GDAL's own CopyLayer commits as it goes."""
    name = layer.GetName()
    for index in range(database.GetLayerCount()):
        if database.GetLayer(index).GetName().lower() == name.lower():
            _check(not database.DeleteLayer(index))
            break
    options = [f"GEOMETRY_NAME={layer.GetGeometryColumn()}"] if layer.GetGeometryColumn() else []
    copy = database.CreateLayer(name, layer.GetSpatialRef(), layer.GetGeomType(), options)
    _check(copy is not None and not copy.CreateFields(layer.schema))
    for feature in layer:
        row = ogr.Feature(copy.GetLayerDefn())
        _check(not row.SetFrom(feature) and not copy.CreateFeature(row))
    _check(not copy.SyncToDisk())


def _roll_back(database: gdal.Dataset) -> None:
    with quiet_gdal():
        database.RollbackTransaction()
    # After a commit that failed, GDAL takes the transaction for ended, while SQLite keeps its lock.
    # Before GDAL 3.8 a file cannot be closed on demand.
    with quiet_gdal():
        database.Close() if hasattr(database, "Close") else database.ExecuteSQL("ROLLBACK TRANSACTION")


def _check(has_worked: bool) -> None:
    if not has_worked:
        raise RuntimeError(gdal.GetLastErrorMsg())


@contextmanager
def _gdal_errors(path: Path) -> Iterator[None]:
    with quiet_gdal():
        try:
            yield
        except RuntimeError as error:
            reason = str(error).rpartition("failed: ")[2] or "it is no database that can be written"
            raise OSError(0, reason, str(path)) from None
