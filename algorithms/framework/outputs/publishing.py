"""A run's outputs. Nothing reaches its destination until all the work is done.

Layers are then written one after another, as several may share a GeoPackage.
"""

from __future__ import annotations

import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsVectorLayer,
)

from ....engine.model.errors import InputError
from ..addresses import Address
from ..compat import FAST_INSERT, LINE, LINE_Z, NO_GEOMETRY, POINT_Z
from ..crs import NO_CRS, Crs, uncached_crs
from ..run import Run
from .destinations import check_folder, discard, file_destinations, input_address, scratch_folder
from .dotted_names import dotted_geopackage_sink
from .spool import Schema, Spool
from .spreadsheets import mark_as_utf8
from .styling import style_on_loading, style_stored


@dataclass(frozen=True)
class LayerDesign:
    title: str
    schema: Schema
    has_z: bool = True
    style: Callable[[QgsVectorLayer], None] | None = None
    is_table: bool = False
    is_points: bool = False

    @property
    def geometry_type(self) -> Any:
        return NO_GEOMETRY if self.is_table else POINT_Z if self.is_points else LINE_Z if self.has_z else LINE


class Outputs:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._files = file_destinations(run)
        self._layers: dict[str, tuple[LayerDesign, Crs, Spool]] = {}
        self._folders: dict[str, tuple[Path, Path]] = {}
        self._single_files: dict[str, tuple[Path, Path]] = {}
        self._results: dict[str, str] = {}

    def layer(self, name: str, design: LayerDesign, crs: Crs = NO_CRS) -> Spool:
        """Where to put a layer's features. If it was not asked for, they go no further."""
        carried = self._run.carried if name == "OUTPUT" and "x_start" in design.schema else {}
        spool = Spool({**design.schema, **carried}, design.geometry_type, self._run.cleanup)
        if self._run.value(name) is not None:
            self._layers[name] = design, crs, spool
        elif not self._run.specs[name].optional:
            raise InputError(self._run.cannot_open(name))
        return spool

    def folder(self, name: str) -> Path | None:
        """Where to put a folder's files for now, if it was asked for."""
        run = self._run
        if run.value(name) is None:
            return None
        folder = Path(run.algorithm.parameterAsFileOutput(run.parameters, name, run.context))
        self._folders[name] = self._staging(name, folder), folder
        return self._folders[name][0]

    def file(self, name: str, suffixes: tuple[str, ...]) -> Path | None:
        """Where to put a single file for now, if it was asked for."""
        run = self._run
        if run.value(name) is None:
            return None
        path = Path(run.algorithm.parameterAsFileOutput(run.parameters, name, run.context))
        if path.suffix.lower() not in suffixes:
            raise InputError(f"{run.specs[name].title}: the file's name must end in {' or '.join(suffixes)}.")
        self._single_files[name] = self._staging(name, path.parent) / path.name, path
        return self._single_files[name][0]

    def _staging(self, name: str, folder: Path) -> Path:
        check_folder(self._run, name, folder)
        staging = scratch_folder(folder)
        self._run.cleanup.callback(shutil.rmtree, staging, ignore_errors=True)
        return staging

    def refuse_inputs(self) -> None:
        for input_name, source in self._run.inputs.items():
            used = input_address(source)
            singles = {name: Address(path, None) for name, (_, path) in self._single_files.items()}
            for name, address in (self._files | singles).items():
                if used.is_file and address.clashes(used):
                    output, overwritten = (self._run.specs[key].title for key in (name, input_name.split()[0]))
                    raise InputError(f"{output}: would overwrite the input {overwritten}. Choose another file.")

    def publish(self) -> dict[str, str]:
        self._run.stop_if_cancelled()
        begun: list[str] = []
        is_complete = False
        try:
            for name in self._layers:
                with uncached_crs():
                    self._write(name, begun)
            for name in self._folders:
                self._move_files(name)
            for name, (staged, path) in self._single_files.items():
                self._results[name] = str(staged.replace(path))
            is_complete = True
        finally:
            if not is_complete:
                self._take_back(begun)
        self._run.feedback.setProgress(100)
        return dict(self._results)

    def apply_styles(self, context: QgsProcessingContext) -> None:
        for name, (design, _, _) in self._layers.items():
            result = self._results[name]
            if context.willLoadLayerOnCompletion(result):
                details = context.layerToLoadOnCompletionDetails(result)
                if details.name == self._run.specs[name].label:
                    details.name = design.title
                if design.style:
                    style_on_loading(details, design.style)
            if design.style and name in self._files and self._files[name].is_geopackage:
                style_stored(result, design.style)

    def _write(self, name: str, begun: list[str]) -> None:
        run, (_, own, spool), address = self._run, self._layers[name], self._files.get(name)
        crs = own.for_qgis()
        if address and address.is_geopackage and address.layer and "." in address.path.stem:
            sink, self._results[name] = dotted_geopackage_sink(run, name, address, spool, crs)
        else:
            sink, self._results[name] = run.algorithm.parameterAsSink(
                {name: self._destination(name)}, name, run.context, spool.fields, spool.geometry_type, crs
            )
        begun.append(name)
        temporary = run.context.temporaryLayerStore().mapLayer(self._results[name])
        if temporary is not None and not crs.isValid():
            # QGIS gives WGS 84 to a temporary layer with no CRS, and a site grid would then be read as degrees.
            temporary.setCrs(crs)
        failure = f"{self._run.specs[name].title}: could not be written."
        try:
            for feature in spool.features(guard_formulas=bool(address and address.path.suffix.lower() == ".csv")):
                run.stop_if_cancelled()
                if not sink.addFeature(feature, FAST_INSERT):
                    raise QgsProcessingException(f"{failure} {sink.lastError()}")
            if not sink.flushBuffer():
                raise QgsProcessingException(f"{failure} {sink.lastError()}")
        finally:
            # The file closes with its last reference, which a traceback would otherwise keep.
            del sink
        if address and address.path.suffix.lower() == ".csv":
            mark_as_utf8(address.path)

    def _destination(self, name: str) -> Any:
        given = self._run.parameters[name]
        address = self._files.get(name)
        if address is None or address == Address.parse(str(self._run.value(name))):
            return given
        if not isinstance(given, QgsProcessingOutputLayerDefinition):
            return address.as_destination()
        changed = QgsProcessingOutputLayerDefinition(given)
        changed.sink = QgsProperty.fromValue(address.as_destination())
        return changed

    def _move_files(self, name: str) -> None:
        staging, folder = self._folders[name]
        new = sorted(staging.iterdir())
        suffixes, names = {path.suffix for path in new}, {path.name for path in new}
        older = sum(path.suffix in suffixes and path.name not in names for path in folder.iterdir())
        for path in new:
            try:
                path.replace(folder / path.name)
            except OSError as error:
                self._run.warn(f"{path.name} is out of date: it could not be replaced ({error.strerror}).")
        if older:
            self._run.warn(
                f"{folder} also holds {older} older files of the same type, which are not from this run."
            )
        self._results[name] = str(folder)

    def _take_back(self, names: list[str]) -> None:
        context, results = self._run.context, {self._results[name] for name in names}
        to_load = context.layersToLoadOnCompletion()
        context.setLayersToLoadOnCompletion({key: to_load[key] for key in to_load if key not in results})
        for name in names:
            if name in self._files:
                discard(self._files[name])
