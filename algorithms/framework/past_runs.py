"""Each algorithm's last parameters, kept in the project."""

from __future__ import annotations

import json
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import QgsMapLayer, QgsProcessing, QgsProcessingUtils, QgsProject

from .addresses import Address
from .compat import plain
from .parameter_kinds import DESTINATIONS, SOURCES, Choice, Flag, Number, Parameter
from .run import Run

_SCOPE, _KEY = "SlopeCorridor", "runs"
# Projects are passed around, and a scheduler can run code on the computer that connects to it.
_NOT_RESTORED = ("SCHEDULER",)


@dataclass(frozen=True)
class PastRun:
    algorithm: str
    # A blank parameter is None.
    values: dict[str, Any]
    # By parameter, the names of layers and files that are no longer there.
    missing: dict[str, str]


def remember(run: Run, project: QgsProject) -> None:
    runs = _stored(project)
    runs.pop(run.algorithm.name(), None)
    runs[run.algorithm.name()] = {
        name: _to_store(run, run.specs[name], project) for name in run.algorithm.PARAMETER_NAMES
    }
    project.writeEntry(_SCOPE, _KEY, json.dumps(runs, default=str))


def past_runs(project: QgsProject) -> list[PastRun]:
    """The latest comes last."""
    runs = []
    for algorithm, stored in _stored(project).items():
        run = PastRun(algorithm, {}, {})
        for name, value in stored.items():
            try:
                run.values[name] = None if name in _NOT_RESTORED else _restored(value, project)
            except LookupError as error:
                run.values[name], run.missing[name] = None, str(error.args[0])
        runs.append(run)
    return runs


def _stored(project: QgsProject) -> dict[str, dict[str, Any]]:
    with suppress(ValueError, AttributeError):
        runs = json.loads(project.readEntry(_SCOPE, _KEY)[0])
        return {name: values for name, values in runs.items() if isinstance(values, dict)}
    return {}


def _to_store(run: Run, parameter: Parameter, project: QgsProject) -> Any:
    name, value = parameter.name, run.value(parameter.name)
    if isinstance(parameter, Choice):
        return ",".join(run.choices(name))
    if isinstance(parameter, Flag):
        return run.flag(name)
    if isinstance(parameter, Number):
        return parameter.default if value is None else run.optional_number(name)
    if value is None:
        return None
    if isinstance(parameter, DESTINATIONS):
        return _destination(str(value), project)
    if isinstance(value, (list, tuple)):
        return [_source(item, project) if isinstance(parameter, SOURCES) else plain(item) for item in value]
    if isinstance(parameter, SOURCES):
        return _source(value, project)
    return value.authid() if hasattr(value, "authid") else value


def _source(value: Any, project: QgsProject) -> dict[str, Any]:
    """Never a database's address, which may hold a password."""
    text = value.id() if isinstance(value, QgsMapLayer) else str(value)
    source = value.source() if isinstance(value, QgsMapLayer) else text
    layers = project.mapLayers().values()
    layer = project.mapLayer(text) or next((item for item in layers if text in (item.source(), item.name())), None)
    source = source if layer is None else layer.source()
    address = Address.parse(source)
    stored = _file(source, project) if address.is_file or Path(source).is_absolute() else {}
    shown = address.path.name if stored else "a layer that is not in the project"
    return {**stored, "name": shown} if layer is None else {**stored, "layer": layer.id(), "name": layer.name()}


def _destination(text: str, project: QgsProject) -> Any:
    path = Address.parse(text).path
    if not path.is_absolute() or Path(QgsProcessingUtils.tempFolder()) in path.parents:
        return QgsProcessing.TEMPORARY_OUTPUT
    return {**_file(text, project), "is_output": True, "name": path.name}


def _file(text: str, project: QgsProject) -> dict[str, str]:
    path = Address.parse(text).path
    return {"text": text, "relative": project.writePath(path.as_posix())}


def _restored(value: Any, project: QgsProject) -> Any:
    if isinstance(value, list):
        return [_restored(item, project) for item in value]
    if not isinstance(value, dict):
        return value
    if project.mapLayer(value.get("layer", "")) is not None:
        return value["layer"]
    if text := value.get("text"):
        # The project may have moved with its files.
        was = Address.parse(text).path
        for path in (Path(project.readPath(value.get("relative", ""))), was):
            if (path.parent if value.get("is_output") else path).exists():
                return text.replace(str(was) if str(was) in text else was.as_posix(), path.as_posix())
    raise LookupError(value.get("name", ""))
