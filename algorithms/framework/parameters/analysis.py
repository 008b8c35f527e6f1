"""The parameters that say what to analyse, and where the results go."""

from __future__ import annotations

from ....engine.methods.registry import METHODS
from ....engine.model.design_factors import EUROCODE_7
from ....engine.model.limits import RANGES, Range
from ....engine.model.load_cases import STANDARD_CASES
from ....engine.model.result import AUTO, SEARCHES
from ....engine.model.section import SOLVED_SEEPAGE
from ..parameter_kinds import (
    CaseTargets,
    Choice,
    Flag,
    Number,
    OutputAreas,
    OutputFile,
    OutputFolder,
    OutputLines,
    Parameter,
    Rows,
    TableSource,
    Text,
)

NO_SEEPAGE = NO_APPROACH = "none"
FACTOR_HEADERS = ("Approach", "Permanent", "Variable", "tan φ", "c", "su", "Resistance")


def _explained(summaries: dict[str, str]) -> str:
    return " ".join(f"{name}: {summary}." for name, summary in summaries.items())


ANALYSIS_PARAMETERS: tuple[Parameter, ...] = (
    Choice(
        "LOAD_CASES",
        "Load cases",
        _explained(STANDARD_CASES),
        options=tuple(STANDARD_CASES),
        default="site",
        several=True,
    ),
    Choice(
        "METHODS",
        "Methods",
        _explained({name: method.summary for name, method in METHODS.items()}) + " The lowest result governs.",
        options=tuple(METHODS),
        default="bishop",
        several=True,
    ),
    TableSource(
        "LOAD_CASE_TABLE",
        "More load cases, from a table",
        "One row per case, run after those chosen above: name, and any of water (site, dry, saturated, seepage "
        "or saturated-seepage), water_depth, crack (yes or no), crack_depth, undrained, cohesion_factor, "
        "friction_factor, undrained_factor, variable_load_factor, kh, kv, surcharge and target. A row named "
        "like a standard case takes its place.",
        optional=True,
        advanced=True,
    ),
    Choice(
        "DESIGN_APPROACH",
        "Design by partial factors",
        "Each load case with no earthquake is checked with these rows of the partial factors, in place of the "
        "required factor of safety. Eurocode 7's approach 1 needs both DA1-C1 and DA1-C2.",
        options=(NO_APPROACH, *EUROCODE_7),
        default=NO_APPROACH,
        several=True,
        advanced=True,
    ),
    Rows(
        "DESIGN_FACTORS",
        "Partial factors (read second-hand: check them)",
        "On unfavourable permanent and variable actions, tan φ, cohesion, undrained strength and resistance. They "
        "are EN 1997-1's recommended values, read second-hand. Edit them to suit your national annex.",
        headers=FACTOR_HEADERS,
        default=tuple(cell for name, row in EUROCODE_7.items() for cell in (name, *(f"{item:g}" for item in row))),
        optional=True,
        advanced=True,
    ),
    Choice(
        "SEARCH",
        "Shape of slip",
        "auto finds the lowest slip of any shape; those that are not circles are solved by spencer if the method "
        "cannot. circular gives the lowest circle alone. noncircular needs methods that take any shape.",
        options=SEARCHES,
        default=AUTO,
    ),
    Choice(
        "SEEPAGE",
        "Solve the groundwater as steady seepage",
        "By finite elements, in every load case that takes the site's groundwater. unconfined: flow between the "
        "water table's levels at the two ends and in ponds. saturated: water up to the ground everywhere. "
        "The strata table may give each layer's permeability and anisotropy.",
        options=(NO_SEEPAGE, *SOLVED_SEEPAGE),
        default=NO_SEEPAGE,
        advanced=True,
    ),
    Number(
        "TRAFFIC_LOAD",
        "Traffic load (kPa)",
        "A pressure on the width of the road, in every load case. It counts only where it lowers the factor.",
        allowed=Range(0, 1000, "kPa"),
    ),
    Number(
        "ROAD_WIDTH",
        "Width of the road (m)",
        "About the centreline: it carries the traffic load, and a slip may undermine or bury it.",
        advanced=True,
        allowed=Range(0.5, 200, "m"),
        default=7,
    ),
    Number(
        "REACH_ANGLE",
        "Reach angle of debris (degrees)",
        "A slip above the road buries it if the line from its head down to the road's edge is this steep or more. "
        "It is an assumption: wet debris in a gully travels further.",
        advanced=True,
        allowed=Range(5, 60, "°"),
        default=25,
    ),
    Flag(
        "PARTIAL_FACTORS",
        "Add the factors on cohesion, friction and height",
        "How far each alone may change before the slope fails. This takes about 20 times as long.",
        advanced=True,
    ),
    Text(
        "CIRCLE",
        "Solve this circle instead of searching",
        "The centre's offset and elevation and the radius, in metres, as in: -12 850 30",
        optional=True,
        advanced=True,
    ),
    Text(
        "POLYLINE",
        "Solve this polyline instead of searching",
        "Points as offset,elevation in metres, with spaces between them, as in: -20,830 -12,829 3,841",
        optional=True,
        advanced=True,
    ),
    Text(
        "SIDES",
        "Sides of the wedges on that polyline",
        "For the wedges method: one per inner vertex, from the toe. Each is its angle from the vertical toward "
        "the head, or angle,cohesion,friction angle for its own strength. If not set, the worst are found.",
        optional=True,
        advanced=True,
    ),
    Number(
        "TARGET",
        "Required factor of safety",
        "A section is adequate at or above this, marginal under it, and unstable under 1.",
        allowed=RANGES["target"],
        default=1.5,
    ),
    CaseTargets(
        "CASE_TARGETS",
        "Required factor of each load case",
        "For load cases that need a factor of their own. It takes the place of any other given for that case. "
        "In a script or a model, write: saturated=1.2, crack=1.3",
        optional=True,
    ),
    Number(
        "KH",
        "Horizontal seismic coefficient",
        "As a share of gravity, acting out of the slope. Only the seismic load case uses it, and needs it.",
        allowed=RANGES["kh"],
    ),
    Number(
        "KV",
        "Vertical seismic coefficient",
        "As a share of gravity, positive downward. Only the seismic load case uses it.",
        advanced=True,
        allowed=RANGES["kv"],
    ),
    Number(
        "SEISMIC_TARGET",
        "Required factor in the seismic case",
        "The seismic load case is rated against this in place of the usual required factor.",
        advanced=True,
        allowed=RANGES["target"],
        default=1.1,
    ),
    Number(
        "CRACK_DEPTH",
        "Depth of the tension crack (m)",
        "For the crack load case. If not set, the crack reaches the Rankine tension depth through the layers.",
        advanced=True,
        allowed=RANGES["depth"],
    ),
    Number(
        "MIN_DEPTH",
        "Minimum depth of a slip (m)",
        "Slips whose greatest vertical thickness is less than this are not counted. Blank is 1 m, but then a "
        "slip on the base of a cover 0.5 m thick or more counts too.",
        advanced=True,
        allowed=Range(0, 100, "m"),
    ),
    Number(
        "MAX_DISTANCE",
        "Ignore slips further from the road than (m)",
        "From the centreline to the nearest part of the slip. Debris from beyond may still reach the road.",
        advanced=True,
        allowed=Range(0.5, 2000, "m"),
    ),
    Number(
        "WORKERS",
        "Processes to use",
        "0 is one for each processor core. The results are the same for any number.",
        advanced=True,
        allowed=Range(0, 256),
        default=0,
        whole=True,
    ),
    Text(
        "SCHEDULER",
        "Dask scheduler",
        "The address of a cluster to do the work, such as tcp://name:8786. Blank works on this computer. "
        "Use only a cluster that you trust: it can run code here.",
        optional=True,
        advanced=True,
    ),
    OutputLines(
        "OUTPUT",
        "Sections",
        "One line per section, from left to right. Save it in a GeoPackage: a Shapefile cuts long text short.",
    ),
    OutputLines(
        "SURFACES",
        "Slip surfaces",
        "The critical slip as a 3D line, for each section, side, load case and method.",
        optional=True,
    ),
    OutputLines(
        "ROAD_RATING",
        "Road rating",
        "The road cut into stretches, each with the rating of its section.",
        optional=True,
    ),
    OutputLines(
        "STRETCHES",
        "Stretches under target",
        "One line for each run of road under its target, on each side, ranked by threat, factor and size.",
        optional=True,
    ),
    OutputAreas(
        "FOOTPRINTS",
        "Footprints of slips",
        "The sliding ground of each stretch under target in plan, with its depth and volume.",
        optional=True,
    ),
    Text(
        "REPORT_TITLE",
        "Title of the report",
        "Such as the name and number of the scheme.",
        optional=True,
    ),
    Text("PROJECT", "Project", "Its name or number, for the report's title block.", optional=True),
    Text("PREPARED_BY", "Prepared by", "A name or initials, for the report's title block.", optional=True),
    Text("CHECKED_BY", "Checked by", "If blank, the report's title block leaves room to sign.", optional=True),
    Flag(
        "SLICE_TABLES",
        "Add the slice tables to the report",
        "The forces on every slice of each slip that has a calculation sheet. They add a page or two to each.",
    ),
    OutputFile(
        "REPORT",
        "Report (HTML or PDF)",
        "One file: a page for a decision, then the plan, charts, inputs and calculation sheets. For a PDF, give a "
        "name that ends in .pdf.",
        optional=True,
        filter="HTML files (*.html);;PDF files (*.pdf)",
    ),
    OutputFile(
        "CHECKPOINT",
        "Checkpoint",
        "Keeps results as they come. Give the same file again, and agree if asked to replace it: it is added to. "
        "A stopped run then goes on, and after an edit only the changed sections are solved.",
        optional=True,
        is_skipped=True,
        filter="Checkpoints (*.checkpoint)",
    ),
    OutputFolder(
        "CHARTS",
        "Charts",
        "A PNG chart of each section, and one of factor against chainage for each road.",
        optional=True,
        is_skipped=True,
    ),
)
