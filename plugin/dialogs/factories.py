"""How Processing gets our widgets: from its registry in QGIS 3.44 and later, and before that by a class's name."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

from qgis.gui import QgsGui, QgsProcessingGui, QgsProcessingParameterWidgetFactoryInterface

from ...algorithms.framework.compat import HAS_WIDGET_TYPES, standard_dialog
from .choices import Choices
from .layer_box import LayerBox
from .targets import Targets
from .wrapper import Wrapper, keep_until_deleted


def register_widgets(undo: ExitStack) -> None:
    registry = QgsGui.processingGuiRegistry()
    if HAS_WIDGET_TYPES:
        makers = {"Layers": partial(_own_or_plain, LayerBox), "Targets": partial(_own_or_plain, Targets)}
        for factory in (_Factory("Choices", Choices), *(_Factory(*item) for item in makers.items())):
            if registry.addParameterWidgetFactory(factory):
                undo.callback(registry.removeParameterWidgetFactory, factory)


class _Factory(QgsProcessingParameterWidgetFactoryInterface):
    def __init__(self, name: str, create: Callable[[Any, Any], Any]) -> None:
        super().__init__()
        self._name, self._create = name, create

    def parameterType(self) -> str:
        return f"slopecorridor:{self._name}"

    def createWidgetWrapper(self, parameter: Any, dialog_type: Any) -> Any:
        wrapper = self._create(parameter, dialog_type)
        if isinstance(wrapper, Wrapper):
            keep_until_deleted(wrapper)
        return wrapper


def _own_or_plain(own: Callable[[Any], Wrapper], parameter: Any, dialog_type: Any) -> Any:
    """The batch dialog and the modeller keep QGIS's own."""
    if dialog_type == standard_dialog():
        return own(parameter)
    with _as_plain(parameter):
        return QgsGui.processingGuiRegistry().createParameterWidgetWrapper(parameter, dialog_type)


class NamedChoices(Choices):
    def __init__(self, parameter: Any, dialog: Any, *_: Any) -> None:
        super().__init__(parameter, standard_dialog(), dialog.model if _is_modeller(dialog) else None)


class NamedLayers:
    OWN: Callable[[Any], Wrapper] = LayerBox

    def __new__(cls, parameter: Any, dialog: Any, *_: Any) -> Any:
        if _is_modeller(dialog):
            registry = QgsGui.processingGuiRegistry()
            wrapper = registry.createModelerParameterWidget(
                dialog.model, dialog.childId, parameter, dialog.context
            )
        else:
            is_batch = type(dialog).__name__ == "BatchAlgorithmDialog"
            wrapper = _own_or_plain(cls.OWN, parameter, QgsProcessingGui.Batch if is_batch else standard_dialog())
        wrapper.setDialog(dialog)
        return wrapper


class NamedTargets(NamedLayers):
    OWN = Targets


def _is_modeller(dialog: Any) -> bool:
    return type(dialog).__name__ == "ModelerParametersDialog"


@contextmanager
def _as_plain(parameter: Any) -> Iterator[None]:
    metadata = dict(parameter.metadata())
    parameter.setMetadata({})
    try:
        yield
    finally:
        parameter.setMetadata(metadata)
