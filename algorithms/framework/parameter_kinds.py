"""The kinds of parameter. Each can make its QGIS definition and say in words what it takes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, ClassVar

from qgis.core import (
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExpression,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterMatrix,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
    QgsProcessingParameterVectorLayer,
)

from ...engine.model.limits import COORDINATE, Range
from .compat import (
    ADVANCED,
    ANY_TABLE,
    AREA_LAYER,
    DOUBLE,
    FOLDER,
    HAS_WIDGET_TYPES,
    INTEGER,
    LINE_LAYER,
    POINT_LAYER,
    RASTER_LAYER,
)
from .layer_kinds import Takes

CHART_FILES = "PNG files (*.png);;SVG files (*.svg);;PDF files (*.pdf)"


def _own_widget(name: str) -> dict[str, Any]:
    """One of plugin/dialogs/factories.py. By name, so that qgis_process loads no widgets."""
    if HAS_WIDGET_TYPES:
        return {"widget_wrapper": {"widget_type": f"slopecorridor:{name}"}}
    return {"widget_wrapper": {"class": f"{__name__.rsplit('.', 3)[0]}.plugin.dialogs.factories.Named{name}"}}


@dataclass(frozen=True)
class Parameter:
    name: str
    label: str
    help: str
    optional: bool = False
    # Never an output: the modeller would fail on showing its advanced parameters.
    advanced: bool = False
    # An optional output that the dialog leaves out until it is asked for.
    is_skipped: bool = False

    @property
    def title(self) -> str:
        """How a message names it, for the dialog and the command line alike."""
        return f"{self.label} [{self.name}]"

    @property
    def kind(self) -> str:
        raise NotImplementedError

    def definition(self) -> QgsProcessingParameterDefinition:
        definition = self._create()
        definition.setHelp(self.help)
        if self.advanced:
            definition.setFlags(definition.flags() | ADVANCED)
        if self.is_skipped:
            definition.setCreateByDefault(False)
        return definition

    def _create(self) -> QgsProcessingParameterDefinition:
        raise NotImplementedError


@dataclass(frozen=True)
class Features(Parameter):
    # None takes any layer of the geometry.
    takes: Takes | None = None
    LAYER_TYPE: ClassVar[Any]
    # As OGR names it, to pick the features of this type out of a drawing.
    GEOMETRY: ClassVar[str]

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFeatureSource(
            self.name, self.label, [self.LAYER_TYPE], optional=self.optional
        )

    def definition(self) -> QgsProcessingParameterDefinition:
        definition = super().definition()
        if self.takes:
            definition.setMetadata(_own_widget("Layers"))
        return definition


class Lines(Features):
    kind = "a line layer"
    LAYER_TYPE, GEOMETRY = LINE_LAYER, "LineString"


class Points(Features):
    kind = "a point layer"
    LAYER_TYPE, GEOMETRY = POINT_LAYER, "Point"


class Areas(Features):
    kind = "a polygon layer"
    LAYER_TYPE, GEOMETRY = AREA_LAYER, "Polygon"


class Marks(Features):
    kind = "a layer of lines, points or polygons"
    GEOMETRY = ""

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFeatureSource(self.name, self.label, [LINE_LAYER, POINT_LAYER, AREA_LAYER])


@dataclass(frozen=True)
class Field(Parameter):
    # The parameter whose layer has the field.
    layer: str = ""
    kind = "a field's name"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterField(self.name, self.label, None, self.layer, optional=self.optional)


class Rasters(Parameter):
    kind = "a list of raster layers"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterMultipleLayers(self.name, self.label, RASTER_LAYER, optional=self.optional)


class InputFile(Parameter):
    kind = "a file"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFile(self.name, self.label, optional=self.optional)


class InputFolder(InputFile):
    kind = "a folder"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFile(self.name, self.label, FOLDER, optional=self.optional)


class Expression(Field):
    kind = "an expression"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterExpression(self.name, self.label, None, self.layer, self.optional)


class Crs(Parameter):
    kind = "a coordinate system"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterCrs(self.name, self.label, optional=self.optional)


class Raster(Parameter):
    kind = "a raster layer"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterRasterLayer(self.name, self.label, optional=self.optional)


class TableSource(Parameter):
    kind = "a table layer or file"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterVectorLayer(self.name, self.label, [ANY_TABLE], optional=self.optional)


@dataclass(frozen=True)
class Rows(Parameter):
    headers: tuple[str, ...] = ()
    default: tuple[str, ...] = ()
    kind = "a list of cells, row after row"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterMatrix(
            self.name,
            self.label,
            numberRows=3,
            headers=list(self.headers),
            defaultValue=list(self.default) or None,
            optional=self.optional,
        )


@dataclass(frozen=True)
class Number(Parameter):
    allowed: Range = COORDINATE
    default: float | None = None
    whole: bool = False

    @property
    def kind(self) -> str:
        limits = "" if self.allowed is COORDINATE else f" from {self.allowed.low:g} to {self.allowed.high:g}"
        return ("a whole number" if self.whole else "a number") + limits

    def _create(self) -> QgsProcessingParameterDefinition:
        definition = QgsProcessingParameterNumber(
            self.name, self.label, INTEGER if self.whole else DOUBLE, self.default, self.default is None
        )
        definition.setMinimum(self.allowed.low)
        definition.setMaximum(self.allowed.high)
        definition.setMetadata({"widget_wrapper": {"decimals": 6 if 0 < self.allowed.low < 1e-3 else 3}})
        return definition


@dataclass(frozen=True)
class Choice(Parameter):
    options: tuple[str, ...] = ()
    default: str = ""
    several: bool = False

    @property
    def kind(self) -> str:
        return ("one or more of " if self.several else "one of ") + ", ".join(self.options)

    def _create(self) -> QgsProcessingParameterDefinition:
        definition = QgsProcessingParameterEnum(
            self.name, self.label, list(self.options), self.several, self.default, usesStaticStrings=True
        )
        if self.several:
            definition.setMetadata(_own_widget("Choices"))
        return definition


class Flag(Parameter):
    kind = "true or false"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterBoolean(self.name, self.label, False)


class Text(Parameter):
    kind = "text"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterString(self.name, self.label, optional=self.optional)


class CaseTargets(Text):
    def _create(self) -> QgsProcessingParameterDefinition:
        definition = super()._create()
        definition.setMetadata(_own_widget("Targets"))
        return definition


class OutputLayer(Parameter):
    kind = "a table to write"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFeatureSink(self.name, self.label, ANY_TABLE, optional=self.optional)


@dataclass(frozen=True)
class OutputFile(Parameter):
    # As a file dialog takes it, such as "PNG files (*.png)".
    filter: str = ""
    kind = "a file to write"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFileDestination(self.name, self.label, self.filter, optional=self.optional)


class OutputLines(OutputLayer):
    kind = "a line layer to write"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFeatureSink(self.name, self.label, LINE_LAYER, optional=self.optional)


class OutputPoints(OutputLayer):
    kind = "a point layer to write"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFeatureSink(self.name, self.label, POINT_LAYER, optional=self.optional)


class OutputAreas(OutputLayer):
    kind = "a polygon layer to write"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFeatureSink(self.name, self.label, AREA_LAYER, optional=self.optional)


class OutputRaster(OutputFile):
    kind = "a GeoTIFF to write"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterRasterDestination(self.name, self.label, optional=self.optional)


class OutputFolder(Parameter):
    kind = "a folder to write"

    def _create(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFolderDestination(self.name, self.label, optional=self.optional)


SOURCES = (Features, Raster, Rasters, TableSource, InputFile)
DESTINATIONS = (OutputLayer, OutputFile, OutputFolder)
