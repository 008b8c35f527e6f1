"""Layers in a GeoPackage such as "km 8.5.gpkg", for which Processing looks for a format named "5.gpkg"."""

from __future__ import annotations

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsVectorFileWriter,
)

from ..addresses import Address
from ..run import Run
from .spool import Spool


def dotted_geopackage_sink(
    run: Run, name: str, address: Address, spool: Spool, crs: QgsCoordinateReferenceSystem
) -> tuple[QgsVectorFileWriter, str]:
    """As `parameterAsSink`."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerName = "GPKG", address.layer
    if address.is_file:
        options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
    writer = QgsVectorFileWriter.create(
        str(address.path), spool.fields, spool.geometry_type, crs, run.context.transformContext(), options
    )
    if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
        raise QgsProcessingException(f"{run.specs[name].title}: could not be written. {writer.errorMessage()}")
    source, given = f"{address.path}|layername={address.layer}", run.parameters[name]
    if isinstance(given, QgsProcessingOutputLayerDefinition) and given.destinationProject is not None:
        title = given.destinationName or run.specs[name].label
        details = QgsProcessingContext.LayerDetails(title, given.destinationProject, name)
        run.context.addLayerToLoadOnCompletion(source, details)
    return writer, source
