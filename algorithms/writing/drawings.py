"""A section as a DXF drawing, in metres of offset and elevation."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from osgeo import ogr

from ...engine.model.geometry import Geometry
from ...engine.model.section import Section
from ...engine.studies.assessment import Assessment, rate
from ...ui.factors import shown_factor
from ...ui.file_names import safe_name
from ...ui.palette import PILE_COLOUR, RATING_COLOURS, WATER_COLOUR
from ...ui.support_text import describe_supports
from ..framework.outputs.gdal_files import write_with_gdal

# Of the section's width.
_TEXT_HEIGHT = 1 / 90
_ARROW = np.array([(0, 4), (0, 0), (-0.4, 1), (0.4, 1), (0, 0)])


class _Entity(NamedTuple):
    """A line, or text at one point. With no colour, it takes its layer's."""

    layer: str
    points: Any
    colour: str = ""
    text: str = ""


def write_drawing(path: Path, section: Section, assessment: Assessment, title: str) -> None:
    write_with_gdal(path, "DXF", lambda drawing: _draw(drawing, section, assessment, title))


def _draw(drawing: ogr.DataSource, section: Section, assessment: Assessment, title: str) -> None:
    layer = drawing.CreateLayer("entities")
    for entity in (*_lines(section, assessment), *_texts(section, assessment, title)):
        feature = ogr.Feature(layer.GetLayerDefn())
        geometry = ogr.Geometry(ogr.wkbPoint if entity.text else ogr.wkbLineString)
        for x, z in entity.points:
            geometry.AddPoint_2D(float(x), float(z))
        feature.SetGeometry(geometry)
        feature.SetField("Layer", entity.layer)
        if entity.text:
            feature.SetStyleString(f'LABEL(t:"{_literal(entity.text)}",s:{section.width * _TEXT_HEIGHT:.3f}g)')
        elif entity.colour:
            feature.SetStyleString(f"PEN(c:{entity.colour})")
        layer.CreateFeature(feature)


def _lines(section: Section, assessment: Assessment) -> Iterator[_Entity]:
    geometry = Geometry(section)
    yield _Entity("GROUND", section.ground)
    # Cut off at the ground and at the layers above, as other slope programs want their boundaries.
    for number, (layer, bottom) in enumerate(zip(section.layers, geometry.layer_tops[1:]), 1):
        points = np.column_stack([geometry.x, bottom]) + geometry.origin
        yield _Entity(f"BOTTOM-{number}-{_ascii(layer.material.name)}", points, "#8A7B60")
    for number, region in enumerate(section.regions, 1):
        outline = (*region.polygon, region.polygon[0])
        yield _Entity(f"REGION-{number}-{_ascii(region.material.name)}", outline, "#8A7B60")
    for material in (material for material in section.materials if material.water_table):
        yield _Entity(f"WATER-{_ascii(material.name)}", material.water_table, WATER_COLOUR)
    if section.water.table:
        yield _Entity("WATER", section.water.table, WATER_COLOUR)
    for load in section.loads:
        x = np.linspace(load.start, load.end, 20)
        yield _Entity("LOADS", np.column_stack([x, np.interp(x, *np.array(section.ground).T)]), "#CC79A7")
    for element in section.reinforcement:
        yield _Entity("REINFORCEMENT", (element.head, element.tail), "#009E73")
    for pile in section.piles:
        yield _Entity("PILES", ((pile.x, geometry.level_on_top(pile.x)), (pile.x, pile.tip)), PILE_COLOUR)
    for line_load in section.line_loads:
        foot = np.array([line_load.x, geometry.level_on_top(line_load.x)])
        yield _Entity("LINE-LOADS", foot + section.width * _TEXT_HEIGHT * _ARROW, "#CC79A7")
    for item in assessment.results:
        if item.result.slip and item.result.fs:
            colour = RATING_COLOURS[rate(item.result.fs, item.load_case.target)]
            yield _Entity(f"SLIP-{_ascii(item.load_case.name)}", item.result.slip.points, colour)


def _texts(section: Section, assessment: Assessment, title: str) -> Iterator[_Entity]:
    lines = [title]
    lines += [
        f"{item.name}: {item.strength.describe()}, γ {item.unit_weight:g} kN/m³" for item in section.materials
    ]
    lines += describe_supports(section)
    lines += [
        f"{item.label}: " + (f"F = {shown_factor(item.result.fs)}" if item.result.fs else item.result.status)
        for item in assessment.results
    ]
    top, spacing = max(z for _, z in section.ground), 1.7 * section.width * _TEXT_HEIGHT
    for row, text in enumerate(reversed(lines), 2):
        yield _Entity("TEXT", [(section.ground[0][0], top + row * spacing)], text=text)


def _ascii(name: str) -> str:
    """OGR writes a layer's name in an encoding that the file does not declare."""
    letters = (unicodedata.normalize("NFKD", char)[0] for char in safe_name(name))
    return "".join(char if char.isascii() else f"u{ord(char):x}" for char in letters)


def _literal(text: str) -> str:
    """Without what OGR's styles or CAD's text would read as a code."""
    return re.sub(r"[\x00-\x1f]|%(?=%)", " ", text[:200]).translate(str.maketrans('"\\{}', "'/()"))
