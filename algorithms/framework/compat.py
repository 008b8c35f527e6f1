"""What differs between QGIS 3.22 and 4.x. It sits here so that the algorithms may import it."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsFeatureSink,
    QgsField,
    QgsProcessing,
    QgsProcessingFeatureSource,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterFile,
    QgsProcessingParameterNumber,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QCoreApplication, QMetaType, QThread, QVariant

if Qgis.QGIS_VERSION_INT >= 33600:
    ADVANCED = Qgis.ProcessingParameterFlag.Advanced
    DOUBLE, INTEGER = Qgis.ProcessingNumberParameterType.Double, Qgis.ProcessingNumberParameterType.Integer
    LINE_LAYER, ANY_TABLE = Qgis.ProcessingSourceType.VectorLine, Qgis.ProcessingSourceType.Vector
    POINT_LAYER, AREA_LAYER = Qgis.ProcessingSourceType.VectorPoint, Qgis.ProcessingSourceType.VectorPolygon
    RASTER_LAYER, POINT_Z = Qgis.ProcessingSourceType.Raster, Qgis.WkbType.PointZ
    MULTI_POLYGON = Qgis.WkbType.MultiPolygon
    ANY_GEOMETRY = Qgis.ProcessingFeatureSourceFlag.SkipGeometryValidityChecks
    LINE, LINE_Z, LINE_M = Qgis.WkbType.LineString, Qgis.WkbType.LineStringZ, Qgis.WkbType.LineStringM
    NO_GEOMETRY = Qgis.WkbType.NoGeometry
    POINTS_AND_AREAS = (Qgis.GeometryType.Point, Qgis.GeometryType.Polygon)
    NO_FEATURE_GEOMETRY = Qgis.FeatureRequestFlag.NoGeometry
    FOLDER = Qgis.ProcessingFileParameterBehavior.Folder
    WKT2 = Qgis.CrsWktVariant.Preferred
else:
    ADVANCED = QgsProcessingParameterDefinition.FlagAdvanced
    DOUBLE, INTEGER = QgsProcessingParameterNumber.Double, QgsProcessingParameterNumber.Integer
    LINE_LAYER, ANY_TABLE = QgsProcessing.TypeVectorLine, QgsProcessing.TypeVector
    POINT_LAYER, AREA_LAYER = QgsProcessing.TypeVectorPoint, QgsProcessing.TypeVectorPolygon
    RASTER_LAYER, POINT_Z = QgsProcessing.TypeRaster, QgsWkbTypes.PointZ
    MULTI_POLYGON = QgsWkbTypes.MultiPolygon
    ANY_GEOMETRY = QgsProcessingFeatureSource.FlagSkipGeometryValidityChecks
    LINE, LINE_Z, LINE_M = QgsWkbTypes.LineString, QgsWkbTypes.LineStringZ, QgsWkbTypes.LineStringM
    NO_GEOMETRY = QgsWkbTypes.NoGeometry
    POINTS_AND_AREAS = (QgsWkbTypes.PointGeometry, QgsWkbTypes.PolygonGeometry)
    NO_FEATURE_GEOMETRY = QgsFeatureRequest.NoGeometry
    FOLDER = QgsProcessingParameterFile.Folder
    WKT2 = QgsCoordinateReferenceSystem.WKT_PREFERRED

if Qgis.QGIS_VERSION_INT >= 33800:
    _FIELD_TYPES = {int: QMetaType.Type.Int, float: QMetaType.Type.Double, str: QMetaType.Type.QString}
else:
    _FIELD_TYPES = {int: QVariant.Int, float: QVariant.Double, str: QVariant.String}

# From here on a parameter's widget can come from a registered factory. QGIS 4.4 drops the older way.
HAS_WIDGET_TYPES = Qgis.QGIS_VERSION_INT >= 34400
FAST_INSERT = QgsFeatureSink.Flag.FastInsert


def field(name: str, kind: type) -> QgsField:
    return QgsField(name, _FIELD_TYPES[kind])


def save_default_style(layer: Any, name: str, description: str) -> None:
    save = layer.saveStyleToDatabaseV2 if hasattr(layer, "saveStyleToDatabaseV2") else layer.saveStyleToDatabase
    save(name, description, True, "")


def standard_dialog() -> Any:
    """As against the batch dialog and the modeller."""
    if hasattr(Qgis, "ProcessingMode"):
        return Qgis.ProcessingMode.Standard
    # Imported late, so that qgis_process loads no widgets.
    from qgis.gui import QgsProcessingGui

    return QgsProcessingGui.WidgetType.Standard


def is_main_thread() -> bool:
    return bool(QThread.currentThread() == QCoreApplication.instance().thread())


def plain(value: Any) -> Any:
    """An attribute with None for null, which Qt 5 gives as a null QVariant."""
    return None if isinstance(value, QVariant) and value.isNull() else value
