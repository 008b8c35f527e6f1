"""A strata table to fill in. It holds no values, as there are no default soils."""

from __future__ import annotations

from collections.abc import Sequence

_PROPERTIES = ("unit_weight (kN/m3)", "cohesion (kPa)", "friction_angle (deg)", "unit_weight_sat (kN/m3)", "model")
_PLACING = ("from_chainage (m)", "to_chainage (m)", "zone")
_NOTES = (
    "# One row for each layer from the top down. Rows that start with # are skipped.",
    "# Soil needs a unit weight and an effective cohesion and friction angle. The columns after those may "
    "stay blank.",
    "# For ground that no slip can cut write bedrock under model and give only its unit weight.",
    "# To use another unit change it in the heading.",
)
_LAST_LAYER = "# Leave the thickness of the last layer blank."


def template_rows(logged_strata: Sequence[str] = ()) -> list[list[str]]:
    """The header first. Strata from boreholes have their names filled in, and need no thickness."""
    header = ["name", *([] if logged_strata else ["thickness (m)"]), *_PROPERTIES, *_PLACING]
    firsts = [*logged_strata, *_NOTES] if logged_strata else [*_NOTES, _LAST_LAYER]
    return [header, *([first] + [""] * (len(header) - 1) for first in firsts)]
