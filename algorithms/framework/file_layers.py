"""The layer that is meant when a parameter is given the path of a file that has several, or is no layer."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from osgeo import gdal, ogr

from ...engine.formats.surveys.landxml import is_xml
from ...engine.model.errors import InputError
from .addresses import Address
from .crs import quiet_gdal

_CONTAINERS = (".gpx", ".kml", ".kmz", ".gpkg", ".sqlite", ".gml")
_DIMENSIONS = {"Point": 0, "LineString": 1, "Polygon": 2}
_NOUNS = {"Point": "points", "LineString": "lines", "Polygon": "polygons"}
# A layer of mixed types is judged by this many of its features.
_SAMPLE = 1000


def chosen_layer(text: str, geometry: str) -> tuple[str | None, list[str]]:
    """The source to open, where QGIS would open another by that path, and the layers that could be meant.

    QGIS takes a file's first layer, even if that is empty, and its first feature's type.
    """
    path = Path(text)
    if path.suffix.lower() == ".dxf":
        return f"{text}|geometrytype={geometry}25D", []
    if path.suffix.lower() not in _CONTAINERS or not Address(path).is_file:
        return None, []
    dimension = _DIMENSIONS[geometry]
    with quiet_gdal():
        dataset = gdal.OpenEx(text, gdal.OF_VECTOR)
        layers = [dataset.GetLayer(i) for i in range(dataset.GetLayerCount())] if dataset else []
        fitting = [i for i, layer in enumerate(layers) if _holds(layer, dimension)]
        names = [layers[i].GetName() for i in fitting]
        if len(fitting) > 1 and fitting[0] > 0:
            raise InputError(
                f"{path.name} has several layers of {_NOUNS[geometry]}: {', '.join(names)}. Add the file to the "
                f"project and choose one, or write {path.name}|layername={names[0]}"
            )
        if not fitting:
            return None, []
        layer = layers[fitting[0]]
        is_mixed = ogr.GT_Flatten(layer.GetGeomType()) == ogr.wkbUnknown and not _holds(layer, dimension, 1)
        source = f"{text}|layername={names[0]}" + f"|geometrytype={geometry}25D" * is_mixed
        return source if fitting[0] or is_mixed else None, names
    return None, []


def _holds(layer: ogr.Layer, dimension: int, among: int = _SAMPLE) -> bool:
    layer.ResetReading()
    for _, feature in zip(range(among), layer):
        if (shape := feature.GetGeometryRef()) is not None and shape.GetDimension() == dimension:
            return True
    return False


def next_step(text: str, name: str) -> str:
    """What to do with a path that is not a layer, where that is known. `name` is the parameter's."""
    path = Path(text)
    if path.suffix.lower() in (".las", ".laz"):
        return (
            " It is a point cloud. Make a DEM of its ground points (class 2) with Export to raster (using "
            "triangulation), under Point cloud conversion in the toolbox of QGIS 3.32 or later."
        )
    if Address(path).is_file and path.suffix.lower() in (".xml", ".landxml") and is_xml(path):
        tool = {"ROAD": "Import alignments (importalignment)", "DESIGN": "Surface to raster (surfacetoraster)"}
        return f" For a LandXML file, run {tool.get(name, 'Import a survey (importsurvey)')} first."
    with suppress(OSError, ValueError):
        if name == "DEM" and path.is_dir():
            return " Give a folder of tiles as DEM_TILES."
    return ""
