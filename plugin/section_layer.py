"""A layer of sections, as the panel reads and changes it."""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress
from typing import Any

from qgis.core import QgsFeature, QgsFeatureRequest, QgsProcessingContext, QgsProject, QgsVectorLayer

from ..algorithms.framework.compat import NO_FEATURE_GEOMETRY, plain
from ..algorithms.framework.crs import Crs
from ..algorithms.framework.log import Log
from ..algorithms.reading.edits import HAS_EDITS
from ..algorithms.reading.ground_map import GroundMap
from ..algorithms.reading.models import read_model
from ..algorithms.reading.records import Record
from ..algorithms.reading.stored import read_stored
from ..algorithms.steps.solving import as_crossed
from ..algorithms.writing.result_layers import assessed_values
from ..engine.model.errors import InputError
from ..engine.model.result import SIDES
from ..engine.model.section import Section
from ..engine.studies.assessment import MARGINAL, NOT_ANALYSED, RATINGS, UNSTABLE, Analysis, Assessment
from ..engine.studies.edits.edit import Edits
from ..engine.studies.probability.study import FIGURES
from ..engine.studies.rain.study import FIGURES as RAIN_FIGURES
from ..engine.studies.stretches import Stretch, Verdict, WeakSide, leading_slips, ranked
from ..ui.panel.showing import USUAL, OtherLine, Subject
from ..ui.panel.strip import Station
from ..ui.ratings import shown_rating

_STATION_FIELDS = ("section_id", "road", "chainage", "fs", "target", "rating", "status", "low_fs", "high_fs")
_CHANCE = "probability_of_failure"
# Fields that other algorithms worked out from the model, and that a change to it would leave wrong.
_DERIVED = ("ky", "fs_after", _CHANCE, "fs_soaked", "reduction_fs")
_DERIVED_FIGURES = ("ky", "settlement", "settlement_check", "displacement", "cost", "tornado", *FIGURES)
_OF_RAIN = (*RAIN_FIGURES, "storm")


def has_sections(layer: Any) -> bool:
    return isinstance(layer, QgsVectorLayer) and layer.isSpatial() and layer.fields().lookupField("model") >= 0


def project_context() -> QgsProcessingContext:
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    return context


def ground_map_of(layer: QgsVectorLayer) -> GroundMap:
    return GroundMap(Crs.of(layer.crs()), QgsProject.instance().transformContext().coordinateOperations(), Log())


def subject_of(feature: QgsFeature, layer: QgsVectorLayer) -> Subject:
    record, ground_map = Record.from_feature(feature), ground_map_of(layer)
    can_apply = layer.supportsEditing() and all(layer.fields().lookupField(name) < 0 for name in _DERIVED)
    names = [name for name in (*FIGURES, "tornado", "status") if layer.fields().lookupField(name) >= 0]
    chances = {name: plain(feature[name]) for name in names} if _CHANCE in names else None
    names = [name for name in (*_OF_RAIN, "status") if layer.fields().lookupField(name) >= 0]
    rain = {name: plain(feature[name]) for name in names} if "fs_soaked" in names else None
    section, stored = read_stored(record, ground_map)
    analysis = stored.analysis if stored.results else last_analysis(record) or USUAL
    others = tuple(_other_line(other, ground_map, analysis) for other in record.others if other.model and section)
    subject = Subject(record.title, section, stored, record.findings, can_apply, as_crossed(record, analysis))
    subject = subject._replace(chances=chances, others=others, rain=rain, skew=record.skew or 0.0)
    try:
        return subject._replace(station=record.station, edits=Edits.from_json(record.edits))
    except InputError as error:
        return subject._replace(stored=Assessment(refusal=str(error)), section=None)


def last_analysis(record: Record) -> Analysis | None:
    """Even if its results no longer hold."""
    with suppress(InputError):
        if (assessment := Assessment.from_json(record.result or "")).results:
            return assessment.analysis
    return None


def _other_line(other: Record, ground_map: GroundMap, analysis: Analysis) -> OtherLine:
    try:
        section: Section | str = read_model(other, ground_map)[0]
    except InputError as error:
        section = str(error)
    return OtherLine(section, as_crossed(other, analysis).road, other.skew or 0.0)


def stations_by_road(layer: QgsVectorLayer) -> dict[str, list[Station]]:
    """In order of chainage. Sections with none are laid out by their numbers, as a road of their own."""
    # Movements and remedies have no rating field, and their results are read in its place.
    wanted = _STATION_FIELDS if layer.fields().lookupField("rating") >= 0 else (*_STATION_FIELDS, "result")
    present = [name for name in wanted if layer.fields().lookupField(name) >= 0]
    request = QgsFeatureRequest().setFlags(NO_FEATURE_GEOMETRY).setSubsetOfAttributes(present, layer.fields())
    roads: dict[str, list[Station]] = defaultdict(list)
    marked = QgsFeatureRequest().setFlags(NO_FEATURE_GEOMETRY).setNoAttributes().setFilterExpression(HAS_EDITS)
    edited = {item.id() for item in layer.getFeatures(marked)} if layer.fields().lookupField("edits") >= 0 else ()
    for feature in layer.getFeatures(request):
        values = {name: plain(feature[name]) for name in present}
        values |= _verdict_in(values["result"]) if values.get("result") else {}
        number, chainage, fs, target, low, high = (
            float(value) if isinstance(value, (int, float)) else None
            for value in map(values.get, ("section_id", "chainage", "fs", "target", "low_fs", "high_fs"))
        )
        road = "" if chainage is None else str(values.get("road") or "Road")
        rating = values["rating"] if values.get("rating") in RATINGS else NOT_ANALYSED
        place = (number or feature.id()) if chainage is None else chainage
        shown, band = shown_rating(rating, values.get("status")), (low, high) if low and high else None
        roads[road].append(Station(feature.id(), road, place, fs, target, shown, band, feature.id() in edited))
    return {road: sorted(stations, key=lambda station: station.chainage) for road, stations in roads.items()}


def stretches_of(layer: QgsVectorLayer, roads: dict[str, list[Station]]) -> list[Stretch[int]]:
    """Each is tagged with its feature's id."""
    weak = [item.feature_id for road in roads.values() for item in road if item.rating in (UNSTABLE, MARGINAL)]
    found = []
    for feature in layer.getFeatures(QgsFeatureRequest().setFilterFids(weak)) if weak else ():
        record = Record.from_feature(feature)
        with suppress(InputError):
            for side, lowest, leading in leading_slips(Assessment.from_json(record.result or "", record.model)):
                found.append(WeakSide(record.station, side, Verdict.of(lowest), Verdict.of(leading), feature.id()))
    return ranked(found)


def chances_of(layer: QgsVectorLayer) -> dict[int, float]:
    """Each feature's probability of failure, where it has one."""
    if layer.fields().lookupField(_CHANCE) < 0:
        return {}
    request = QgsFeatureRequest().setFlags(NO_FEATURE_GEOMETRY).setSubsetOfAttributes([_CHANCE], layer.fields())
    return {item.id(): item[_CHANCE] for item in layer.getFeatures(request) if isinstance(item[_CHANCE], float)}


def _verdict_in(result: str) -> dict[str, Any]:
    try:
        assessment = Assessment.from_json(result)
    except InputError:
        return {}
    target = assessment.governing.load_case.target if assessment.governing else None
    return {"fs": assessment.fs, "target": target, "rating": assessment.rating}


def outdated_values(layer: QgsVectorLayer, feature_id: int) -> dict[int, Any]:
    """The changes, by field, that make a feature's rating follow an edit. Empty if it still holds."""
    feature = layer.getFeature(feature_id)
    if not feature.isValid() or not (record := Record.from_feature(feature)).result:
        return {}
    assessment, names = subject_of(feature, layer).stored, layer.fields().names()
    has_rating = "rating" in names
    # A section that is not analysed may still have one side rated.
    ratings = {"rating": assessment.rating, **{f"{side}_rating": assessment.rating_of(side) for side in SIDES}}
    agrees = all(feature[name] == rating for name, rating in ratings.items() if name in names)
    if agrees if has_rating else not assessment.refusal:
        return {}
    figures = [name for name in names if name.startswith("fs_") or name in _DERIVED_FIGURES]
    figures += [name for name in _OF_RAIN if name in names and name not in figures] * ("fs_soaked" in names)
    values = dict.fromkeys(figures) | assessed_values(record, assessment)
    # The result is kept for its settings and in case the edit is reversed, unless the strip would read it.
    kept = ("model", "result") if has_rating else ("model",)
    return {names.index(name): value for name, value in values.items() if name in names and name not in kept}
