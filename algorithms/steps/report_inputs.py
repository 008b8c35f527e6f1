"""The inputs that a run used, in an engineer's words. Load cases and methods are told from the results."""

from __future__ import annotations

from typing import Any, NamedTuple

from qgis.core import QgsMapLayer

from ..framework.addresses import Address
from ..framework.parameter_kinds import SOURCES, Choice, Flag, Number
from ..framework.run import Run


class Wording(NamedTuple):
    subject: str
    # Round the value; or for a choice, the words of each that is worth telling.
    text: str | dict[str, str] = "{}"
    # It has no effect without one of these.
    needs: tuple[str, ...] = ()
    # What a blank means, where that is worth telling.
    blank: str = ""
    is_for_even_sections: bool = False


_SURVEYS, _BOREHOLES = ("CONTOURS", "POINTS"), ("BOREHOLES",)
_WORDINGS = {
    "ROAD": Wording("Road", "centreline from {}"),
    "ONTO_BENCH": Wording("Road", "moved onto its bench where it lay on a slope"),
    "STRUCTURES": Wording("Road", "not rated where {}"),
    "CHAINAGE": Wording("Chainage", {"measures": "from the centreline's own measures"}),
    "START_CHAINAGE": Wording("Chainage", "starts at {} m"),
    "DEM": Wording("Ground", "terrain model {}"),
    "DEM_TILES": Wording("Ground", "terrain model in tiles, {}"),
    "CONTOURS": Wording("Ground", "contours from {}"),
    "POINTS": Wording("Ground", "survey points from {}"),
    "ELEVATION_FIELD": Wording("Ground", "heights in the field {}", _SURVEYS),
    "CAD_LAYERS": Wording("Ground", "drawing layers {}", _SURVEYS),
    "MAX_GAP": Wording("Ground", "gaps bridged up to {} m", _SURVEYS),
    "DESIGN": Wording("Finished ground"),
    "SECTIONS": Wording("Cross-sections", "from {}"),
    "SPACING": Wording("Cross-sections", "every {} m", is_for_even_sections=True),
    "HALF_WIDTH": Wording(
        "Cross-sections",
        "to {} m each side of the centreline",
        blank="to 40 m each side of the centreline, and up to 160 m where the slope goes on",
        is_for_even_sections=True,
    ),
    "FROM_CHAINAGE": Wording("Cross-sections", "from chainage {} m", is_for_even_sections=True),
    "TO_CHAINAGE": Wording("Cross-sections", "up to chainage {} m", is_for_even_sections=True),
    "FALL_LINE": Wording("Cross-sections", "turned to the fall line"),
    "STRATA": Wording("Strata", "from {}"),
    "ZONES": Wording("Strata", "varying by the geology zones of {}"),
    "STRATA_RASTERS": Wording("Strata", "bases of layers from {}"),
    "BOREHOLES": Wording("Boreholes", "logs from {}"),
    "BOREHOLE_USE": Wording(
        "Boreholes",
        {"both": "for the strata and the water", "strata": "for the strata only", "water": "for the water only"},
        _BOREHOLES,
    ),
    "BOREHOLE_JOIN": Wording("Boreholes", {"depth": "joined by depth", "level": "joined by level"}, _BOREHOLES),
    "BOREHOLE_REACH": Wording("Boreholes", "relied on to {} m", _BOREHOLES),
    "WATER_DEPTH": Wording("Groundwater", "water table {} m under the ground"),
    "WATER_LEVEL": Wording("Groundwater", "water at level {} m"),
    "WATER_RASTER": Wording("Groundwater", "water levels from {}"),
    "SUPPORTS": Wording("Existing supports", "from {}"),
    "LOAD_CASE_TABLE": Wording("Load cases", "some from {}"),
}


def inputs_used(run: Run, skipped: tuple[str, ...] = ()) -> list[tuple[str, str]]:
    """A source that has no wording of its own goes by its label."""
    names = [name for name in run.algorithm.PARAMETER_NAMES if name not in skipped]
    plain = {name: Wording(run.specs[name].label) for name in names if isinstance(run.specs[name], SOURCES)}
    found: dict[str, list[str]] = {}
    for name, wording in {**_WORDINGS, **plain, **_WORDINGS}.items():
        if name in names and _has_effect(run, wording) and (text := _said(run, name, wording)):
            found.setdefault(wording.subject, []).append(text)
    return [(subject, ", ".join(texts)) for subject, texts in found.items()]


def _has_effect(run: Run, wording: Wording) -> bool:
    if wording.is_for_even_sections:
        return run.value("SECTIONS") is None
    return not wording.needs or any(run.value(name) is not None for name in wording.needs)


def _said(run: Run, name: str, wording: Wording) -> str:
    parameter, value = run.specs[name], run.value(name)
    if isinstance(wording.text, dict):
        return wording.text.get(run.choices(name)[0], "") if isinstance(parameter, Choice) else ""
    if isinstance(parameter, Flag):
        return wording.text * run.flag(name)
    if isinstance(parameter, Number):
        number = parameter.default if value is None else run.optional_number(name)
        is_blank = number is None or number == parameter.default == 0
        return wording.blank if is_blank else wording.text.format(f"{number:,.10g}")
    items = value if isinstance(value, (list, tuple)) else [value]
    texts = [
        _named(run, item) if isinstance(parameter, SOURCES) else str(item)
        for item in items
        if item not in (None, "")
    ]
    return wording.text.format(", ".join(texts)) if texts else ""


def _named(run: Run, value: Any) -> str:
    """By name alone: an address may hold a password, and the report is passed around."""
    layer = value if isinstance(value, QgsMapLayer) else run.context.getMapLayer(str(value))
    address = Address.parse(layer.source() if layer is not None else str(value))
    if address.is_file or (layer is None and address.path.is_dir()):
        return " ".join(filter(None, [address.path.name, address.layer and f"({address.layer})"]))
    return "a database or service" if layer is None else str(layer.name())
