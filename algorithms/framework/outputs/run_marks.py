"""Which run made a layer.

The mark is kept beside the features, since two runs of one job must give the same rows. A GeoPackage has it as the
description of its stored style, and any other layer as a property, which is saved with the project.
"""

from __future__ import annotations

import hashlib
import os
import uuid
from pathlib import Path

from osgeo import gdal
from qgis.core import QgsMapLayer, QgsVectorLayer

from ..addresses import Address
from ..crs import quiet_gdal

_PROPERTY = "slopecorridor/run"
_PREFIX = "Slope Corridor run "


def new_run() -> str:
    return uuid.uuid4().hex


def mark(layer: QgsMapLayer, run: str) -> None:
    # Pasting a style copies the property, so it names its own layer.
    layer.setCustomProperty(_PROPERTY, f"{run} {layer.id()}")


def unmark(layer: QgsMapLayer) -> None:
    layer.removeCustomProperty(_PROPERTY)


def style_description(source: str, run: str) -> str:
    return _PREFIX + " ".join([run, *_place(Address.parse(source).path)])


def run_of(layer: QgsVectorLayer) -> str | None:
    """Equal for the layers of one run. A copy of its files is a run apart, so that it can be changed freely."""
    if layer.providerType() == "ogr" and (address := Address.parse(layer.source())).is_geopackage:
        for run, *written in _stored_marks(address):
            folder, name = _place(address.path)
            if written == [folder, name]:
                return run
            return f"{run} {folder}" if name in written else f"{run} {folder} {name}"
    run, _, owner = str(layer.customProperty(_PROPERTY, "")).partition(" ")
    return run if owner == layer.id() else None


def _stored_marks(address: Address) -> list[list[str]]:
    """Through GDAL, since QGIS 3.22 lists no styles once a layer of the file is being edited."""
    with quiet_gdal():
        dataset = gdal.OpenEx(str(address.path), gdal.OF_VECTOR)
        styles = dataset.GetLayerByName("layer_styles") if dataset else None
        if styles is not None:
            table = (address.layer or dataset.GetLayer(0).GetName()).lower()
            texts = [row["description"] or "" for row in styles if str(row["f_table_name"]).lower() == table]
            return [text[len(_PREFIX) :].split(" ") for text in texts if text.startswith(_PREFIX)]
    return []


def _place(path: Path) -> list[str]:
    """Its folder and name as digests, since the file may be sent to others."""
    parts = os.path.split(os.path.normcase(os.path.realpath(path)))
    return [hashlib.sha256(os.fsencode(part)).hexdigest()[:8] for part in parts]
