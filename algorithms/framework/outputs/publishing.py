"""A run's outputs. Nothing reaches its destination until all the work is done.

Every file is first written beside its destination, and then they all take the place of the earlier ones.
"""

from __future__ import annotations

import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsVectorLayer,
)

from ....engine.model.errors import InputError
from ..addresses import Address
from ..compat import LINE, LINE_M, LINE_Z, MULTI_POLYGON, NO_GEOMETRY, POINT_Z
from ..crs import NO_CRS, Crs
from ..parameter_kinds import OutputRaster
from ..run import Run
from .destinations import (
    check_folder,
    check_replaceable,
    file_destinations,
    input_address,
    is_updated_in_place,
    scratch_folder,
)
from .on_the_map import reload_layers, with_unsaved_edits
from .replacement import Replacement
from .run_marks import mark, new_run
from .sinks import write_layer
from .spool import Schema, Spool
from .styling import style_on_loading, style_stored


@dataclass(frozen=True)
class LayerDesign:
    title: str
    schema: Schema
    has_z: bool = True
    style: Callable[[QgsVectorLayer], None] | None = None
    is_table: bool = False
    is_points: bool = False
    is_polygons: bool = False
    # The third coordinate of its lines is a measure.
    has_m: bool = False

    @property
    def geometry_type(self) -> Any:
        if self.is_polygons or self.has_m:
            return MULTI_POLYGON if self.is_polygons else LINE_M
        return NO_GEOMETRY if self.is_table else POINT_Z if self.is_points else LINE_Z if self.has_z else LINE


class Outputs:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._files = file_destinations(run)
        self._layers: dict[str, tuple[LayerDesign, Crs, Spool]] = {}
        self._folders: dict[str, tuple[Path, Path]] = {}
        self._single_files: dict[str, tuple[Path, Path]] = {}
        self._results: dict[str, str] = {}
        self._stagings: list[Path] = []
        self._kept: list[Path] = []
        run.cleanup.callback(self._clear_stagings)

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
        check_replaceable(run, name, path)
        self._single_files[name] = self._staging(name, path.parent) / path.name, path
        return self._single_files[name][0]

    def _staging(self, name: str, folder: Path) -> Path:
        check_folder(self._run, name, folder)
        self._stagings.append(scratch_folder(folder))
        return self._stagings[-1]

    @property
    def _addresses(self) -> dict[str, Address]:
        return self._files | {name: Address(path) for name, (_, path) in self._single_files.items()}

    def refuse_losses(self) -> None:
        """Of an input, or of edits that are not yet saved."""
        for name, address in self._addresses.items():
            for layer in with_unsaved_edits(self._run.context.project(), address):
                raise InputError(
                    f"{self._run.specs[name].title}: would replace the layer {layer.name()!r}, which has edits "
                    "that are not saved. Choose another file, or stop editing that layer."
                )
        for input_name, source in self._run.inputs.items():
            used = input_address(source)
            for name, address in self._addresses.items():
                if used.is_file and address.clashes(used):
                    output, overwritten = (self._run.specs[key].title for key in (name, input_name.split()[0]))
                    raise InputError(f"{output}: would overwrite the input {overwritten}. Choose another file.")

    def publish(self) -> dict[str, str]:
        self._run.stop_if_cancelled()
        to_load = self._run.context.layersToLoadOnCompletion()
        try:
            staged = self._stage_layers()
            self._replace(staged)
        except BaseException:
            self._run.context.setLayersToLoadOnCompletion(to_load)
            raise
        self._run.feedback.setProgress(100)
        return dict(self._results)

    def show(self, context: QgsProcessingContext) -> None:
        """Names and styles the new layers, and refreshes one that is on the map already in place of a copy."""
        for name, address in self._addresses.items():
            if name in self._results and reload_layers(context.project(), address, self._run.log):
                to_load = context.layersToLoadOnCompletion()
                to_load.pop(self._results[name], None)
                context.setLayersToLoadOnCompletion(to_load)
        run_id = new_run()
        for name, (design, _, _) in self._layers.items():
            result = self._results[name]
            if (temporary := context.temporaryLayerStore().mapLayer(result)) is not None:
                mark(temporary, run_id)
            if context.willLoadLayerOnCompletion(result):
                details = context.layerToLoadOnCompletionDetails(result)
                if details.name == self._run.specs[name].label:
                    details.name = design.title
                if design.style:
                    style_on_loading(details, design.style, run_id)
            if design.style and name in self._files and self._files[name].is_geopackage:
                style_stored(result, design.style, run_id)

    def _stage_layers(self) -> dict[str, Path]:
        """Writes each file beside its destination. Gives them by the first output that goes into each."""
        run, staged = self._run, dict[str, Path]()
        for name, (_, crs, spool) in self._layers.items():
            address, given = self._files.get(name), run.parameters[name]
            is_defined = isinstance(given, QgsProcessingOutputLayerDefinition)
            if address is None or (is_defined and given.useRemapping()):
                continue
            first = next((other for other in staged if address.shares_file(self._files[other])), name)
            if first == name:
                # For a layer in "km 8.5.gpkg", Processing would look for a format named "5.gpkg".
                file_name = address.path.stem.replace(".", " ") if address.layer else address.path.stem
                staged[name] = self._staging(name, address.path.parent) / (file_name + address.path.suffix)
                if address.layer and address.is_file and not is_updated_in_place(address):
                    # A workbook keeps its other sheets.
                    shutil.copyfile(address.path, staged[name])
            file = Address(staged[first], address.layer)
            destination = QgsProcessingOutputLayerDefinition(file.as_destination())
            destination.createOptions = given.createOptions if is_defined else {}
            write_layer(run, name, destination, spool, crs, file)
            self._results[name] = address.as_source()
            self._load_if_asked(name)
        return staged

    def _load_if_asked(self, name: str) -> None:
        run, given = self._run, self._run.parameters[name]
        if isinstance(given, QgsProcessingOutputLayerDefinition) and given.destinationProject is not None:
            title = given.destinationName or run.specs[name].label
            details = QgsProcessingContext.LayerDetails(title, given.destinationProject, name)
            run.context.addLayerToLoadOnCompletion(self._results[name], details)

    def _replace(self, staged: dict[str, Path]) -> None:
        run, replacement = self._run, Replacement()
        try:
            for name, new in staged.items():
                _put_layer_file(replacement, new, self._files[name])
            for name, (new, path) in self._single_files.items():
                replacement.clear_companions(path)
                replacement.put_file(new, path)
                self._results[name] = str(path)
                if isinstance(run.specs[name], OutputRaster):
                    self._load_if_asked(name)
            for name in self._folders:
                self._put_folder(replacement, name)
            # Last, since what goes to a database server cannot be taken back.
            for name, (_, crs, spool) in self._layers.items():
                if name not in self._results:
                    self._results[name] = write_layer(run, name, run.parameters[name], spool, crs)
            replacement.commit()
        except OSError as error:
            raise InputError(self._not_replaced(error, replacement)) from None
        except BaseException:
            for folder in replacement.undo():
                run.warn(f"Some earlier files could not be put back, and are in {folder}.")
            raise

    def _put_folder(self, replacement: Replacement, name: str) -> None:
        staging, folder = self._folders[name]
        new = sorted(staging.iterdir())
        suffixes, names = {path.suffix for path in new}, {path.name for path in new}
        older = sum(path.suffix in suffixes and path.name not in names for path in folder.iterdir())
        for path in new:
            replacement.put_file(path, folder / path.name)
        if older:
            self._run.warn(
                f"{folder} also holds {older} older files of the same type, which are not from this run."
            )
        self._results[name] = str(folder)

    def _not_replaced(self, error: OSError, replacement: Replacement) -> str:
        """Undoes the replacement, and keeps the new files, which may be hours of work."""
        stranded = replacement.undo()
        self._kept = [folder for folder in self._stagings if any(folder.iterdir())]
        file = Path(error.filename).name if error.filename else "A file"
        but = f", but for {_listed(replacement.committed)}" if replacement.committed else ""
        sentences = [
            f"{file} could not be replaced ({error.strerror}). Is it open in another program?",
            f"Some earlier files could not be put back, and are in {_listed(stranded)}."
            if stranded
            else f"Earlier results are as they were{but}.",
            f"This run's files are in {_listed(self._kept)}." if self._kept else "",
        ]
        return " ".join(sentences).strip()

    def _clear_stagings(self) -> None:
        for folder in self._stagings:
            if folder not in self._kept:
                shutil.rmtree(folder, ignore_errors=True)


def _put_layer_file(replacement: Replacement, new: Path, address: Address) -> None:
    if is_updated_in_place(address):
        replacement.put_layers(new, address.path)
        return
    replacement.clear_companions(address.path)
    for file in sorted(new.parent.iterdir()):
        replacement.put_file(file, address.path.with_name(file.name.replace(new.stem, address.path.stem, 1)))


def _listed(paths: list[Path]) -> str:
    return " and ".join(map(str, paths))
