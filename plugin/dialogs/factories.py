"""How Processing gets our widgets: from its registry in QGIS 3.44 and later, and before that by a class's name."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from qgis.gui import QgsGui, QgsProcessingGui, QgsProcessingParameterWidgetFactoryInterface

from ...algorithms.framework.compat import HAS_WIDGET_TYPES, standard_dialog
from .choices import Choices
from .layer_box import LayerBox
from .wrapper import Wrapper, keep_until_deleted


def register_widgets(undo: ExitStack) -> None:
    registry = QgsGui.processingGuiRegistry()
    if HAS_WIDGET_TYPES:
        for factory in (_Factory("Choices", Choices), _Factory("Layers", _layer_widget)):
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


def _layer_widget(parameter: Any, dialog_type: Any) -> Any:
    """The batch dialog and the modeller keep QGIS's own."""
    if dialog_type == standard_dialog():
        return LayerBox(parameter)
    with _as_plain(parameter):
        return QgsGui.processingGuiRegistry().createParameterWidgetWrapper(parameter, dialog_type)


class NamedChoices(Choices):
    def __init__(self, parameter: Any, *_: Any) -> None:
        super().__init__(parameter, standard_dialog())


class NamedLayers:
    def __new__(cls, parameter: Any, dialog: Any, *_: Any) -> Any:
        if type(dialog).__name__ == "ModelerParametersDialog":
            registry = QgsGui.processingGuiRegistry()
            wrapper = registry.createModelerParameterWidget(
                dialog.model, dialog.childId, parameter, dialog.context
            )
        else:
            is_batch = type(dialog).__name__ == "BatchAlgorithmDialog"
            wrapper = _layer_widget(parameter, QgsProcessingGui.Batch if is_batch else standard_dialog())
        wrapper.setDialog(dialog)
        return wrapper


@contextmanager
def _as_plain(parameter: Any) -> Iterator[None]:
    metadata = dict(parameter.metadata())
    parameter.setMetadata({})
    try:
        yield
    finally:
        parameter.setMetadata(metadata)
