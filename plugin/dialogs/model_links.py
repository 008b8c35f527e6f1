"""The inputs of a model that a list of names can be linked to, for the modeller before QGIS 3.44."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsExpression, QgsProcessingModelChildParameterSource

Source = QgsProcessingModelChildParameterSource


def links(model: Any, options: list[str]) -> list[tuple[str, Any]]:
    """Each one's label and source: the String inputs, and the Enum inputs that list some of these options."""
    found = []
    for name in model.parameterComponents():
        given = model.parameterDefinition(name)
        is_enum = given.type() == "enum" and set(given.options()) <= set(options)
        if is_enum and not given.usesStaticStrings() and given.options() != options[: len(given.options())]:
            found.append((given.description(), Source.fromExpression(_names_at_positions(given))))
        elif is_enum or given.type() == "string":
            found.append((given.description(), Source.fromModelParameter(name)))
    return found


def _names_at_positions(given: Any) -> str:
    """An Enum gives positions in its own list, which in ours would be other choices."""
    names = ", ".join(map(QgsExpression.quotedString, given.options()))
    value = f"var({QgsExpression.quotedString(given.name())})"
    positions = f"string_to_array(coalesce(try(array_to_string({value})), to_string({value})))"
    return f"array_to_string(array_foreach({positions}, array_get(array({names}), to_int(@element))))"
