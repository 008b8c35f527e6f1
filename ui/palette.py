"""Colours shared by maps and charts, mostly from Okabe and Ito's set for colour-blind readers."""

from ..engine.model.materials import Material
from ..engine.model.section import Section
from ..engine.studies.assessment import ADEQUATE, MARGINAL, NOT_ANALYSED, UNSTABLE
from ..engine.studies.remedies.earthworks import FILLS
from ..engine.studies.remedies.kinds import BERM, DRAINAGE, NAILS, REGRADING, REPLACEMENT, WALL
from ..engine.studies.remedies.works import FILL, ROCK_FILL

# They differ in lightness too, so they survive a grey print.
RATING_COLOURS = {UNSTABLE: "#A32C00", MARGINAL: "#E69F00", ADEQUATE: "#0072B2", NOT_ANALYSED: "#000000"}
# From most movement to least.
MOVEMENT_COLOURS = ("#A32C00", "#E69F00", "#56B4E9", "#0072B2")
# From failure with no rain to none in any.
RAIN_COLOURS = ("#4D1400", "#A32C00", "#D55E00", "#E69F00", "#E6CF4B", "#CC79A7", "#0072B2")
CASE_COLOURS = ("#222222", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#332288", "#999933")
SOIL_COLOURS = ("#F1E3BE", "#D9BC8C", "#C4CFA4", "#E3C3B4", "#BDA68C", "#DAD6A8", "#C9BBCF", "#B5C7C0")
BEDROCK_COLOUR = "#BDBDBD"
WATER_COLOUR = "#2B8CC4"
_FILL_COLOURS = {FILLS[FILL][0]: "#FFF7A8", FILLS[ROCK_FILL][0]: "#A9B8CC"}
GRID_COLOUR = "#00684A"
EDIT_COLOUR = "#7B2CBF"
PILE_COLOUR = "#44415E"
REMEDY_COLOURS = {
    WALL: "#009E73",
    REGRADING: "#CC79A7",
    DRAINAGE: "#332288",
    BERM: "#999933",
    REPLACEMENT: "#56B4E9",
    NAILS: "#6A3D9A",
}


def material_colour(section: Section, material: Material) -> str:
    if material.is_bedrock:
        return BEDROCK_COLOUR
    if material.name in _FILL_COLOURS:
        return _FILL_COLOURS[material.name]
    # A remedy's fill takes no soil's colour, so the soils look the same before and after.
    index = [item.name for item in section.materials if item.name not in _FILL_COLOURS].index(material.name)
    return SOIL_COLOURS[index % len(SOIL_COLOURS)]
