"""Remedies."""

from ..finding import ACT, NOTE, REMEDY, Code

REMEDY_BUILT = Code(
    "remedy-built",
    NOTE,
    "This is the section with its remedy built, not as it stands.",
    meaning="The section's model holds a designed remedy.",
    step=REMEDY,
)
NO_REMEDY = Code(
    "no-remedy",
    ACT,
    "{reason}",
    meaning="The section is not brought to its target, and the text says what stood in the way.",
    advice="Ease the limit that is named, or design this slope separately.",
    step=REMEDY,
)
WALL_WEDGE = Code(
    "wall-wedge",
    ACT,
    "The wall on the {site} misses its target on a sliding wedge, with {fs:.2f} against {target:g} ({case}) by"
    " Spencer's method.",
    meaning="In layers of the first release: a wedge under the wall is lower than the slips that sized it.",
    advice="Design it again.",
    step=REMEDY,
)
SIZED_ON_CIRCLES = Code(
    "sized-on-circles",
    ACT,
    "Sized on circular slips. Others under a wall are often lower.",
    meaning="In layers of the first release: the wall was sized with the circular search.",
    advice="Design it again.",
    step=REMEDY,
)
SHORING = Code(
    "shoring",
    NOTE,
    "There is no room to slope the whole excavation: its back needs shoring, which is not priced.",
    meaning="The wall's excavation needs temporary support.",
    advice="Allow for shoring in the cost.",
    step=REMEDY,
)
OPEN_EXCAVATION = Code(
    "open-excavation",
    ACT,
    "While the excavation is open the factor is {fs:.2f}.",
    meaning="The slope may fail while the works are being built.",
    advice="Dig in short bays or support it, which is not priced.",
    step=REMEDY,
)
GRIDS_UNDER_ROAD = Code(
    "grids-under-road",
    NOTE,
    "The grids run under the road, which must be dug up and rebuilt; its pavement is not priced.",
    meaning="Building the wall digs up the road.",
    advice="Allow for the pavement and for closing the road.",
    step=REMEDY,
)
DUG_UNDER_ROAD = Code(
    "dug-under-road",
    NOTE,
    "The pit runs under the road, which must be dug up and rebuilt; its pavement is not priced.",
    meaning="Digging out the slip digs up the road.",
    advice="Allow for the pavement and for closing the road.",
    step=REMEDY,
)
BOND_ASSUMED = Code(
    "bond-assumed",
    NOTE,
    "The nails' bond is worked out from the strength of the ground.",
    meaning="No bond was given for the nails, so it is c′ + σ′v tan φ′ round each.",
    advice="Confirm it with pull-out tests, and give it as NAIL_BOND.",
    step=REMEDY,
)
DRAINS_BLOCKED = Code(
    "drains-blocked",
    NOTE,
    "Where a load case sets the water, the slip search takes the wall's drains as blocked.",
    meaning="The wall gets no credit for its drains in a load case that sets its own water.",
    step=REMEDY,
)
REINFORCEMENT_DUG_UP = Code(
    "reinforcement-dug-up",
    NOTE,
    "The works dig up existing reinforcement, which is no longer counted.",
    meaning="Existing reinforcement lies in the excavation.",
    step=REMEDY,
)
WORKS_UNDER_LOAD = Code(
    "works-under-load",
    ACT,
    "The works reach under the load from offset {start:g} m to {end:g} m.",
    meaning="The works dig or fill where a permanent load stands.",
    advice="Check that what stands there can be moved or underpinned.",
    step=REMEDY,
)
BARE_FACE = Code(
    "bare-face",
    ACT,
    "The {site} lays bare {soil}, which has little or no cohesion: at {angle:g}° its surface has {fs:.2f} "
    "against {target:g} ({case}), on slips under the minimum depth.",
    meaning="In layers of the first release: a regraded face exposes soil that ravels at that angle.",
    advice="Design it again.",
    step=REMEDY,
)
LOWERING_ASSUMED = Code(
    "lowering-assumed",
    NOTE,
    "The lowering is assumed over the whole section; whether drains can achieve it is not analysed.",
    meaning="Drainage is sized as a fall of the water table, not from the ground's permeability.",
    advice="Confirm it with a permeability test or a trial drain.",
    step=REMEDY,
)
NO_OUTFALL = Code(
    "no-outfall",
    ACT,
    "The lowered water lies under the lowest ground.",
    meaning="Drains cannot reach this level by gravity within the section.",
    advice="Find a lower outfall, or allow for pumps.",
    step=REMEDY,
)
PER_METRE = Code(
    "per-metre",
    NOTE,
    "The section stands for no stretch of road, so its quantities and cost are for one metre.",
    meaning="Quantities and cost are for one metre of road.",
    step=REMEDY,
)
UNPRICED = Code(
    "unpriced",
    ACT,
    "The cost leaves out {items}: no rate.",
    meaning="The table of rates lacks an item that the works need.",
    advice="Add it to the table of rates.",
    step=REMEDY,
)
