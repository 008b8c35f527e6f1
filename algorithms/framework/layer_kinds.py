"""What a line layer is, and which kinds a parameter takes.

A layer is known by its fields, which survive copying, reprojecting and any file format.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from qgis.core import QgsVectorLayer, QgsWkbTypes


class Kind(Enum):
    OTHER = "lines of your own"
    LINES = "section lines"
    PROFILES = "ground profiles"
    MODELS = "sections with their strata"
    ANALYSED = "analysed sections"
    CHECKED = "sections checked by finite elements"
    MOVEMENT = "earthquake movements"
    REMEDIED = "sections with their remedies built"
    SAMPLED = "probabilities of failure"
    RAINED_ON = "critical rains"
    STORM = "the frames of a storm"
    TO_INVESTIGATE = "stretches to investigate"
    WORKS = "pieces of works"
    SURFACES = "slip surfaces"
    ROAD_RATING = "the rated stretches of a road"
    STRETCHES = "stretches under target"


# The first kind whose fields are all there.
_MARKS = (
    (Kind.SURFACES, {"section_id", "x_toe", "x_crest"}),
    (Kind.REMEDIED, {"fs_before", "fs_after", "model"}),
    (Kind.WORKS, {"piece", "kind", "fs_after"}),
    (Kind.MOVEMENT, {"fs_static", "ky", "model"}),
    (Kind.SAMPLED, {"probability_of_failure", "model"}),
    (Kind.RAINED_ON, {"fs_soaked", "model"}),
    (Kind.STORM, {"section_id", "rain_mm_h"}),
    (Kind.TO_INVESTIGATE, {"rank", "chance_of_change"}),
    (Kind.CHECKED, {"reduction_fs", "model"}),
    (Kind.ANALYSED, {"model", "result"}),
    (Kind.MODELS, {"model", "x_start"}),
    (Kind.LINES, {"section_id", "x_start", "stretch"}),
    (Kind.STRETCHES, {"rank", "threat", "sections"}),
    (Kind.ROAD_RATING, {"section_id", "rating", "ch_from", "load_case"}),
)


def kind_of(layer: QgsVectorLayer) -> Kind:
    names = {name.lower() for name in layer.fields().names()}
    kind = next((kind for kind, marks in _MARKS if marks <= names), Kind.OTHER)
    return Kind.PROFILES if kind is Kind.LINES and QgsWkbTypes.hasZ(layer.wkbType()) else kind


@dataclass(frozen=True)
class Takes:
    # A dialog opens with one of the first, and offers the second too.
    usual: tuple[Kind, ...]
    others: tuple[Kind, ...]
    # What to choose in place of a wrong kind.
    advice: str
    # Not offered, but left for the tool to use, or to say which step is missing.
    unready: tuple[Kind, ...] = ()
    # A layer of any kind that has one of these fields is offered, and comes first.
    telling_fields: tuple[str, ...] = ()

    def is_told(self, layer: QgsVectorLayer) -> bool:
        return any(layer.fields().lookupField(name) >= 0 for name in self.telling_fields)

    def offers(self, layer: QgsVectorLayer) -> bool:
        if self.is_told(layer):
            return True
        kind = kind_of(layer)
        if kind is Kind.OTHER and Kind.MODELS in self.usual + self.others:
            return Kind.OTHER in self.usual + self.others or layer.fields().lookupField("model") >= 0
        return kind in self.usual + self.others

    def fault(self, layer: QgsVectorLayer) -> str | None:
        kind = kind_of(layer)
        if kind in (Kind.OTHER, *self.usual, *self.others, *self.unready):
            return None
        return f"the layer holds {kind.value}. {self.advice}"


_BARE = (Kind.LINES, Kind.PROFILES)
_FOLLOW_UPS = (Kind.CHECKED, Kind.MOVEMENT, Kind.REMEDIED, Kind.SAMPLED, Kind.RAINED_ON)
_CHOOSE_SECTIONS = "Choose a layer of sections."

A_ROAD = Takes((Kind.OTHER,), (Kind.ROAD_RATING,), "Choose the road's centreline.")
CONTOURS = Takes((Kind.OTHER,), (), "Choose the ground's own lines.", (Kind.PROFILES, Kind.MODELS, Kind.ANALYSED))
# Our own layers may be marked by hand. They all have a status, which tells nothing.
OBSERVATIONS = Takes((Kind.OTHER,), (), "", tuple(Kind), ("state", "observed", "condition", "failed"))
SECTION_LINES = Takes(
    (Kind.LINES,), (Kind.OTHER, Kind.PROFILES, Kind.MODELS, Kind.ANALYSED, *_FOLLOW_UPS), _CHOOSE_SECTIONS
)
WITH_HEIGHTS = Takes(
    (Kind.PROFILES, Kind.MODELS, Kind.ANALYSED), (Kind.OTHER, *_FOLLOW_UPS), _CHOOSE_SECTIONS, (Kind.LINES,)
)
WITH_MODELS = Takes((Kind.MODELS, Kind.ANALYSED), _FOLLOW_UPS, _CHOOSE_SECTIONS, _BARE)
WITH_RESULTS = Takes((Kind.ANALYSED,), _FOLLOW_UPS, _CHOOSE_SECTIONS, (*_BARE, Kind.MODELS))
TO_REMEDY = Takes(
    (Kind.ANALYSED,),
    (Kind.CHECKED, Kind.MOVEMENT, Kind.SAMPLED, Kind.RAINED_ON),
    "Choose the analysed sections, as they stand. To add to a remedy, run Analyse sections on its layer first.",
    (*_BARE, Kind.MODELS),
)
MOVEMENTS = Takes((Kind.MOVEMENT,), (), "Choose the output of Movement in an earthquake.")
PROBABILITIES = Takes((Kind.SAMPLED,), (), "Choose the output of Probability of failure.")
RAINS = Takes((Kind.RAINED_ON,), (), "Choose the critical rain that Rain: storms and thresholds gives.")
WORKS = Takes((Kind.WORKS,), (), "Choose the works that Design a scheme of works gives.")
REMEDIES = Takes((Kind.REMEDIED,), (), "Choose the sections that one of the Remedies tools gives.")
