"""What every algorithm shares: its description, its checks, and errors as plain messages."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from html import escape
from types import MappingProxyType
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback

from ...engine.model.errors import CancelledError, InputError
from .compat import is_main_thread
from .crs import uncached_crs
from .layer_kinds import A_ROAD, CONTOURS, WITH_MODELS
from .outputs.publishing import Outputs
from .parameter_kinds import DESTINATIONS, Choice, Features, Lines, Number, Parameter, Raster
from .parameters import PARAMETERS
from .past_runs import remember
from .run import Run

Values = dict[str, Any]
Work = Callable[[], None]


class Algorithm(QgsProcessingAlgorithm):
    NAME: str
    TITLE: str
    GROUP = "Step by step"
    # Paragraphs of plain text.
    HELP: tuple[str, ...]
    PARAMETER_NAMES: tuple[str, ...]
    # Those among them that are not shared, or that mean something else here.
    OWN_PARAMETERS: tuple[Parameter, ...] = ()
    # By heading, the parameters that its dialog folds away.
    TOPICS: Mapping[str, tuple[str, ...]] = MappingProxyType({})
    # The kinds of layer that SECTIONS may be.
    TAKES = WITH_MODELS
    # The name of OUTPUT in a GeoPackage that it shares with other outputs.
    OUTPUT_LAYER = "sections"
    # Its place in the manual.
    RANK = 50

    @classmethod
    def specs(cls) -> dict[str, Parameter]:
        specs = PARAMETERS | {parameter.name: parameter for parameter in cls.OWN_PARAMETERS}
        for name, takes in {"ROAD": A_ROAD, "CONTOURS": CONTOURS, "SECTIONS": cls.TAKES}.items():
            if isinstance(lines := specs[name], Lines):
                specs[name] = replace(lines, takes=takes)
        for name in (name for names in cls.TOPICS.values() for name in names):
            if name != cls.PARAMETER_NAMES[0] and not isinstance(specs[name], DESTINATIONS):
                specs[name] = replace(specs[name], advanced=True)
        return specs

    def plan(self, run: Run, outputs: Outputs) -> Work:
        """On the main thread, takes what is needed from the project. The work returned runs off it."""
        raise NotImplementedError

    def name(self) -> str:
        return self.NAME

    def displayName(self) -> str:
        return self.TITLE

    def group(self) -> str:
        return self.GROUP

    def groupId(self) -> str:
        return self.GROUP.lower().replace(" ", "")

    def tags(self) -> list[str]:
        return ["slope", "stability", "landslide", "factor of safety", "road", "cross-section", "geotechnical"]

    def shortDescription(self) -> str:
        return self.HELP[0]

    def shortHelpString(self) -> str:
        return "\n".join(escape(paragraph, quote=False) for paragraph in self.HELP)

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        specs = self.specs()
        for name in self.PARAMETER_NAMES:
            self.addParameter(specs[name].definition())

    def checkParameterValues(self, parameters: Values, context: QgsProcessingContext) -> tuple[bool, str]:
        """QGIS's own check says only "incorrect value", and refuses text tables that we can read."""
        run = Run(self, parameters, context, None)
        try:
            for name in self.PARAMETER_NAMES:
                parameter = run.specs[name]
                if isinstance(parameter, Number):
                    run.optional_number(name)
                elif isinstance(parameter, Choice):
                    run.choices(name)
                elif isinstance(parameter, (Features, Raster)) and (
                    run.value(name) is not None or not parameter.optional
                ):
                    run.layer(name)
        except InputError as error:
            return False, str(error)
        return True, ""

    def prepareAlgorithm(self, parameters: Values, context: QgsProcessingContext, feedback: Any) -> bool:
        self._run = Run(self, parameters, context, feedback)
        self._fault: str | None = None
        try:
            self._outputs = Outputs(self._run)
            # In a model, this too may be a task's thread.
            with uncached_crs():
                self._work = self.plan(self._run, self._outputs)
            self._outputs.refuse_losses()
        except InputError as error:
            # Raised from here, its text would reach the log but not the caller of processing.run.
            self._fault = str(error)
        return True

    def processAlgorithm(self, parameters: Values, context: QgsProcessingContext, feedback: Any) -> Values:
        # In a background task, this context is not the one that the run was prepared in.
        self._run.context = context
        try:
            with uncached_crs(), self._run.cleanup:
                if self._fault is not None:
                    raise InputError(self._fault)
                self._work()
                return self._outputs.publish()
        except InputError as error:
            message = str(error)
        except CancelledError:
            message = "Cancelled. This run wrote no results."
        except OSError as error:
            message = f"A file could not be read or written: {error}"
        # QGIS never frees an exception. All that it led to would stay, with the input files open.
        self.__dict__.clear()
        raise QgsProcessingException(message)

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Values:
        self._outputs.show(context)
        if context.project() is not None and is_main_thread():
            self._run.context = context
            remember(self._run, context.project())
        return {}
