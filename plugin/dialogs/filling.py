"""Fills a dialog from the project's last runs, and from the settings stored in the chosen layer."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.core import Qgis, QgsProject, QgsVectorLayer

from ...algorithms.framework.base import Algorithm
from ...algorithms.framework.parameter_kinds import DESTINATIONS, Choice, Parameter
from ...algorithms.framework.parameters import PARAMETERS
from ...algorithms.framework.past_runs import past_runs
from ...algorithms.steps.stored_settings import as_parameters, combined, stored_analyses
from ...engine.studies.assessment import Analysis
from ..edited_layer import edited_layers

MAIN_JOB = "analysecorridor"
# They suit only the sections that they were typed for.
_GIVEN_SURFACE = ("CIRCLE", "POLYLINE", "SIDES")
_MIXED = "This layer mixes runs whose settings differ. Check those shown."


class Filling:
    def __init__(self, algorithm: Algorithm, wrappers: list[Any], context: Any, bar: Any) -> None:
        self._name, self._specs, self._first = algorithm.NAME, algorithm.specs(), algorithm.PARAMETER_NAMES[0]
        self._context, self._bar = context, bar
        by_name = {wrapper.parameterDefinition().name(): wrapper for wrapper in wrappers}
        # Outputs are left alone, so that earlier results are replaced only on purpose.
        self._wrappers = {
            name: wrapper
            for name, wrapper in by_name.items()
            if not isinstance(self._specs[name], DESTINATIONS) and not name == self._first == "SECTIONS"
        }
        # What each showed when it was last filled. One that differs was set by the user, and is kept.
        self._shown = {name: wrapper.parameterValue() for name, wrapper in self._wrappers.items()}
        self._filled: set[str] = set()

    def fill(self, layer: QgsVectorLayer | None) -> None:
        remembered, missing = self._remembered()
        solves_again = any(name in self._wrappers for name in ("LOAD_CASES", "METHODS"))
        analyses = stored_analyses(layer) if layer is not None and solves_again else []
        stored = self._stored(analyses)
        edited, overlooked = edited_layers() if "EDITS" in self._wrappers else (None, [])
        # The last run's layer has been overtaken by that run's own, and by whatever was edited since.
        if edited is not None or QgsProject.instance().mapLayer(remembered.get("EDITS") or "") is not None:
            remembered["EDITS"] = None if edited is None else edited.id()
            missing.pop("EDITS", None)
        values = dict.fromkeys(self._filled) | remembered | stored
        for name, wrapper in self._wrappers.items():
            if name in values and wrapper.parameterValue() == self._shown[name]:
                value = wrapper.parameterDefinition().defaultValue() if values[name] is None else values[name]
                wrapper.setParameterValue(value, self._context)
                self._shown[name] = wrapper.parameterValue()
                self._filled.add(name)
        if self._bar is None:
            return
        self._bar.clearWidgets()
        warnings, news = [], ""
        if lost := [f"{self._specs[name].label} ({was})" for name, was in missing.items() if name not in stored]:
            warnings.append(f"Used in the last run, and no longer there: {', '.join(lost)}.")
        if names := ", ".join(repr(layer.name()) for layer in overlooked):
            warnings.append(
                f"This run will not keep some edits of {names}, unless you choose that layer for them."
            )
        warnings += [_MIXED] * (len(analyses) > 1)
        if edited is not None:
            news = f"The edits of {edited.name()!r} will be made again in this run."
        elif stored:
            news = "The settings are those that this layer was analysed with."
        elif remembered:
            news = "The settings are those of this project's last run."
        if text := " ".join(warnings) or news:
            level = Qgis.MessageLevel.Warning if warnings else Qgis.MessageLevel.Info
            self._bar.pushMessage("", escape(text, quote=False), level, 0)

    def _remembered(self) -> tuple[dict[str, Any], dict[str, str]]:
        """A step also takes what it shares with the main job, if that ran later."""
        values: dict[str, Any] = {}
        missing: dict[str, str] = {}
        for run in past_runs(QgsProject.instance()):
            if run.algorithm == self._name:
                names = [name for name in run.values if name in self._wrappers]
            elif run.algorithm == MAIN_JOB:
                names = [name for name in run.values if self._is_shared(name) and name not in _GIVEN_SURFACE]
            else:
                continue
            values |= {name: _within(self._specs[name], run.values[name]) for name in names}
            missing = {name: was for name, was in missing.items() if name not in names}
            missing |= {name: was for name, was in run.missing.items() if name in names}
        return values, missing

    def _stored(self, analyses: list[Analysis]) -> dict[str, Any]:
        stored = as_parameters(combined(analyses)) if analyses else {}
        return {name: _within(self._specs[name], stored[name]) for name in stored if self._is_shared(name)}

    def _is_shared(self, name: str) -> bool:
        """Whether it means here what it means in the main job."""
        if name not in self._wrappers or name not in PARAMETERS:
            return False
        return name in ("LOAD_CASES", "DEM") or self._specs[name].help == PARAMETERS[name].help


def _within(parameter: Parameter, value: Any) -> Any:
    if isinstance(parameter, Choice):
        return ",".join(name for name in str(value).split(",") if name in parameter.options) or None
    return value
