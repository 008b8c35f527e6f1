"""Slope Corridor: slope stability along a whole road, in QGIS."""


def classFactory(iface: object) -> object:  # noqa: N802 - QGIS calls this name
    # Imported late, so that the engine and the command line work without QGIS.
    from .plugin.plugin import SlopeCorridorPlugin

    return SlopeCorridorPlugin(iface)
