"""What a run's other layers must hold to agree with its sections as they now stand."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from qgis.core import QgsFeature, QgsFeatureRequest, QgsVectorLayer

from ..algorithms.framework.compat import NO_FEATURE_GEOMETRY, plain
from ..algorithms.framework.layer_kinds import Kind, kind_of
from ..algorithms.reading.records import Record
from ..algorithms.writing.result_layers import assessed_values
from ..algorithms.writing.stretch_layers import stretch_values
from ..engine.studies.assessment import Assessment, rank, rate
from ..engine.studies.stretches import Station, Verdict, WeakSide, leading_slips, ranked
from ..ui.map_styles import OUT_OF_DATE
from .section_layer import subject_of

# By feature, then by field.
Values = dict[int, dict[str, Any]]
# In metres.
_TOUCHING = 0.01
# Those by which a stretch is drawn and ranked.
_OF_STRETCH = ("side", "ch_from", "ch_to", "section_id", "fs", "threat", "threat_fs", "volume")
_OF_VERDICT = ("fs", "rating", "left_rating", "right_rating", "status")


def following_values(follower: QgsVectorLayer, sections: QgsVectorLayer, edited: set[Station]) -> Values:
    return dict(FOLLOWERS[kind_of(follower)](follower, sections, edited))


def disagreeing(road: QgsVectorLayer, sections: QgsVectorLayer) -> set[Station]:
    """The sections that were edited while this road rating was not in the project."""
    names = [name for name in _OF_VERDICT if name in road.fields().names() and name in sections.fields().names()]
    rated = {station: values for station, _, values in _scan(road, names)}
    return {station for station, _, values in _scan(sections, names) if rated.get(station, values) != values}


def _of_road(road: QgsVectorLayer, sections: QgsVectorLayer, edited: set[Station]) -> Iterator[Any]:
    current = _current(sections, edited)
    for station, feature_id, _ in _scan(road):
        if station in current:
            record, assessment = current[station]
            figures = [name for name in road.fields().names() if name.startswith(("fs_", "factor_on_"))]
            yield feature_id, dict.fromkeys(figures) | assessed_values(record, assessment)


def _of_surfaces(surfaces: QgsVectorLayer, sections: QgsVectorLayer, edited: set[Station]) -> Iterator[Any]:
    """A slip holds while its section's results still have it."""
    slips = {
        station[:3]: {
            (item.result.side, item.load_case.name, item.result.fs)
            for item in (*assessment.results, *assessment.nearer)
        }
        for station, (_, assessment) in _current(sections, edited).items()
    }
    for station, feature_id, (side, case, fs, target) in _scan(surfaces, ("side", "load_case", "fs", "target")):
        if station[:3] in slips and fs and target:
            holds = (side, case, fs) in slips[station[:3]]
            yield feature_id, {"rating": rate(fs, target) if holds else OUT_OF_DATE}


def _of_stretches(stretches: QgsVectorLayer, sections: QgsVectorLayer, edited: set[Station]) -> Iterator[Any]:
    """A stretch holds while its sections and their neighbours would still give it."""
    for stretch, feature_id, (target, *stored) in _scan(stretches, ("target", *_OF_STRETCH)):
        fs = stored[_OF_STRETCH.index("fs")]
        if fs and target and any(_touches(stretch, station) for station in edited):
            near = {station for station, _, _ in _scan(sections) if _touches(stretch, station)}
            weak = [
                WeakSide(station, side, Verdict.of(lowest), Verdict.of(leading), None)
                for station, (_, assessment) in _current(sections, near).items()
                for side, lowest, leading in leading_slips(assessment)
            ]
            holds = any(list(map(stretch_values(item).get, _OF_STRETCH)) == stored for item in ranked(weak))
            yield feature_id, {"rating": rate(fs, target) if holds else OUT_OF_DATE}


FOLLOWERS = {Kind.ROAD_RATING: _of_road, Kind.SURFACES: _of_surfaces, Kind.STRETCHES: _of_stretches}


def _touches(stretch: Station, section: Station) -> bool:
    if stretch.span is None or section.span is None:
        return stretch.section_id == section.section_id
    gap = max(stretch.span[0], section.span[0]) - min(stretch.span[1], section.span[1])
    return stretch.road == section.road and gap < _TOUCHING


def _current(sections: QgsVectorLayer, wanted: set[Station]) -> dict[Station, tuple[Record, Assessment]]:
    """Where a section was copied or split, the worst that has a factor."""
    found = []
    for station, feature_id, _ in _scan(sections):
        if station in wanted:
            feature = sections.getFeature(feature_id)
            found.append((station, (Record.from_feature(feature), subject_of(feature, sections).stored)))
    return dict(sorted(found, key=lambda item: _rank(item[1][1]), reverse=True))


def _rank(assessment: Assessment) -> float:
    return rank(assessment.fs, assessment.governing.load_case.target if assessment.governing else None)


def station_of(feature: QgsFeature) -> Station:
    return Station(*_read(feature, Station._fields))


def _scan(layer: QgsVectorLayer, names: Iterable[str] = ()) -> list[tuple[Station, int, list[Any]]]:
    """Without the long fields."""
    request = QgsFeatureRequest().setFlags(NO_FEATURE_GEOMETRY)
    request.setSubsetOfAttributes([*Station._fields, *names], layer.fields())
    return [(station_of(feature), feature.id(), _read(feature, names)) for feature in layer.getFeatures(request)]


def _read(feature: QgsFeature, names: Iterable[str]) -> list[Any]:
    return [None if (index := feature.fieldNameIndex(name)) < 0 else plain(feature[index]) for name in names]
