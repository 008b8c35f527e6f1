"""One run of an algorithm: its parameter values, its log and what it must close."""

from __future__ import annotations

import importlib
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsExpression,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsRasterLayer,
)

from ...engine.model.errors import InputError, unknown_name
from .compat import plain
from .crs import Crs
from .file_layers import chosen_layer, next_step
from .input_layer import InputLayer
from .log import Log
from .parameter_kinds import Choice, Features, Lines, Number, Parameter, Raster


class Run:
    """The methods that fetch layers belong in `prepareAlgorithm`, on the main thread."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback | None,
    ) -> None:
        self.algorithm = algorithm
        self.specs: dict[str, Parameter] = algorithm.specs()
        self.parameters = parameters
        self.context = context
        self.feedback = feedback or QgsProcessingFeedback()
        self.log = Log(self.feedback)
        self.info, self.warn, self.stop_if_cancelled = self.log.info, self.log.warn, self.log.stop_if_cancelled
        self.cleanup = ExitStack()
        # The data sources that were read, by parameter, so that no output replaces one.
        self.inputs: dict[str, str] = {}
        # Fields that the sections bring with them or gain on the way, for the output to have too.
        self.carried: dict[str, type] = {}

    def value(self, name: str) -> Any:
        """As it was given, with QGIS's wrappers and expressions resolved. None if it is blank."""
        value = self.parameters.get(name)
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            value = value.source
        elif isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink
        if isinstance(value, QgsProperty):
            value = self._evaluated(name, value)
        return None if isinstance(value, str) and not value.strip() else plain(value)

    def _evaluated(self, name: str, given: QgsProperty) -> Any:
        """QGIS gives a blank for what it cannot work out, which would pass for the default."""
        context = self.context.expressionContext()
        if not given.isActive() or not (given.field() or given.expressionString()):
            return given.value(context)[0]
        expression = QgsExpression(given.asExpression())
        value = expression.evaluate(context)
        if expression.referencedColumns() and not context.hasFeature():
            fault = "takes one value for the whole run, and cannot follow a field. Give the value itself"
        elif expression.hasParserError() or expression.hasEvalError():
            fault = (expression.parserErrorString() or expression.evalErrorString()).strip().rstrip(".")
        else:
            return value
        raise InputError(f"{self.specs[name].title}: {fault}.")

    def optional_number(self, name: str) -> float | None:
        parameter, value = self.specs[name], self.value(name)
        if value is None or not isinstance(parameter, Number):
            return None
        try:
            number = float(value)
        except (TypeError, ValueError):
            raise InputError(f"{parameter.title}: {value!r} is not a number.") from None
        fault = parameter.allowed.fault(number)
        if fault:
            raise InputError(f"{parameter.title}: {fault}.")
        return number

    def number(self, name: str) -> float:
        number = self.optional_number(name)
        return float(self.algorithm.parameterDefinition(name).defaultValue()) if number is None else number

    def flag(self, name: str) -> bool:
        given = {name: self.value(name)} if isinstance(self.parameters.get(name), QgsProperty) else self.parameters
        return bool(self.algorithm.parameterAsBoolean(given, name, self.context))

    def choices(self, name: str) -> list[str]:
        """Read here because QGIS puts the default in place of a name that it does not know."""
        parameter, value = self.specs[name], self.value(name)
        if not isinstance(parameter, Choice):
            raise TypeError(name)
        if value is None:
            # QGIS 3.22 writes ticked choices into its history as '', which must not pass for the default.
            value = [] if parameter.several and self.parameters.get(name) == "" else parameter.default
        items = value if isinstance(value, (list, tuple)) else [value]
        # The batch dialog and the modeller give positions in the list, even for static strings.
        by_position = {str(i): option for i, option in enumerate(parameter.options)}
        parts = [part.strip() for item in items for part in str(item).split(",")]
        names = [by_position.get(part, part) for part in parts]
        if not names:
            raise InputError(f"{parameter.title}: choose at least one.")
        for chosen in names:
            if chosen not in parameter.options:
                raise InputError(f"{parameter.title}: {unknown_name('choice', chosen, parameter.options)}.")
        return list(dict.fromkeys(names))

    def layer(self, name: str) -> QgsMapLayer:
        is_raster = isinstance(self.specs[name], Raster)
        fetch = self.algorithm.parameterAsRasterLayer if is_raster else self.algorithm.parameterAsVectorLayer
        layer = fetch({name: self._within_file(name)[0] or self.value(name)}, name, self.context)
        if layer is None or not layer.isValid():
            raise InputError(self.cannot_open(name))
        parameter = self.specs[name]
        if isinstance(parameter, Features) and parameter.takes and (fault := parameter.takes.fault(layer)):
            raise InputError(f"{parameter.title}: {fault}")
        self.inputs[name] = layer.source()
        return layer

    def input(self, name: str) -> InputLayer:
        source = None if isinstance(self.specs[name], Raster) else self._source(name)
        layer = self.layer(name)
        return InputLayer(self.specs[name].title, layer, Crs.of(layer.crs()), source)

    def drawing(self, name: str) -> InputLayer:
        """As `input`, but a DXF file that was given by its path has its faces as well as its lines."""
        path = self.value(name)
        if isinstance(path, str) and path.lower().endswith(".dxf") and isinstance(self.specs[name], Lines):
            source = self.algorithm.parameterAsSource({name: path}, name, self.context)
            if source is not None and source.featureCount():
                layer = self.algorithm.parameterAsVectorLayer({name: path}, name, self.context)
                return InputLayer(self.specs[name].title, layer, Crs.of(layer.crs()), source)
        return self.input(name)

    def operations(self) -> dict[tuple[str, str], str]:
        """The transformations that the project chose between coordinate systems."""
        return dict(self.context.transformContext().coordinateOperations())

    def _source(self, name: str) -> QgsProcessingFeatureSource:
        within = self._within_file(name)[0]
        source = self.algorithm.parameterAsSource(
            {name: within} if within else self.parameters, name, self.context
        )
        if source is None:
            raise InputError(self.cannot_open(name))
        if source.featureCount() == 0:
            advice = next_step(str(self.value(name)), name)
            raise InputError(f"{self.specs[name].title}: the layer has no features, or none is selected.{advice}")
        if len(names := self._within_file(name)[1]) > 1 and name != "SECTIONS":
            self.warn(f"{self.specs[name].title}: the file has the layers {', '.join(names)}. The first is used.")
        return source

    def rasters(self, name: str) -> list[InputLayer]:
        value = self.value(name)
        layers = []
        for item in value if isinstance(value, (list, tuple)) else [value] * (value is not None):
            found = self.algorithm.parameterAsLayerList({name: [item]}, name, self.context)
            if not found or not isinstance(found[0], QgsRasterLayer):
                raise InputError(f"{self.specs[name].title}: {item!r} is missing, or is not a raster layer.")
            layers.append(InputLayer(self.specs[name].title, found[0], Crs.of(found[0].crs())))
            self.inputs[f"{name} {len(layers)}"] = found[0].source()
        return layers

    def file(self, name: str) -> Path:
        path = Path(str(self.value(name)))
        if self.value(name) is None or not path.is_file():
            raise InputError(self.cannot_open(name))
        self.inputs[name] = str(path)
        return path

    def crs(self, name: str) -> Crs:
        crs = self.algorithm.parameterAsCrs(self.parameters, name, self.context)
        if isinstance(self.value(name), str) and not crs.isValid():
            raise InputError(f"{self.specs[name].title}: {self.value(name)!r} is not a coordinate system.")
        return Crs.of(crs)

    def field(self, name: str, layer_name: str) -> str | None:
        """The name of a field of another parameter's layer, as that spells it. None if it was left blank."""
        if self.value(name) is None:
            return None
        fields, wanted = self.layer(layer_name).fields(), str(self.value(name))
        if fields.lookupField(wanted) < 0:
            raise InputError(
                f"{self.specs[name].title}: {self.specs[layer_name].title} has no field {wanted!r}; "
                f"its fields are: {', '.join(fields.names()) or 'none'}."
            )
        return str(fields.at(fields.lookupField(wanted)).name())

    def cannot_open(self, name: str) -> str:
        parameter, value = self.specs[name], self.value(name)
        if value is None:
            return f"{parameter.title}: this is required."
        shown = value.name() if isinstance(value, QgsMapLayer) else value
        return f"{parameter.title}: {shown!r} is missing, or is not {parameter.kind}." + next_step(
            str(shown), name
        )

    def _within_file(self, name: str) -> tuple[str | None, list[str]]:
        parameter, value = self.specs[name], self.value(name)
        if not (isinstance(parameter, Features) and parameter.GEOMETRY and isinstance(value, str)):
            return None, []
        try:
            return chosen_layer(value, parameter.GEOMETRY)
        except InputError as error:
            raise InputError(f"{parameter.title}: {error}.") from error


def require(package: str, purpose: str) -> None:
    """Some QGIS installers leave packages out, so they are asked for only when needed."""
    try:
        importlib.import_module(package)
    except ImportError as error:
        raise InputError(
            f"The Python package {package} is needed {purpose}, and this QGIS lacks it. "
            "Add it with the installer that QGIS came from (OSGeo4W Setup on Windows), then restart QGIS."
        ) from error
