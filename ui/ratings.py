"""What maps and charts show of a section: its rating, or that the road is not on the ground there."""

from __future__ import annotations

from ..engine.site.road.structures import STRUCTURE_STATUSES
from .palette import RATING_COLOURS

STRUCTURE = "bridge or tunnel"
SHOWN_COLOURS = {**RATING_COLOURS, STRUCTURE: "#8C8C8C"}


def shown_rating(rating: str, status: object) -> str:
    return STRUCTURE if status in STRUCTURE_STATUSES else rating
