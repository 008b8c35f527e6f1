"""Yield coefficients, settlements and sliding-block displacements of sections."""

from __future__ import annotations

import re
from typing import Any

from ...engine.formats.motions import read_motion
from ...engine.model.errors import InputError
from ...engine.model.finding_fields import finding_fields
from ...engine.model.motion import Motion
from ...engine.model.result import OK
from ...engine.studies.seismic.displacement import FAILS_UNSHAKEN, Earthquake, Movement
from ...engine.studies.seismic.estimates import ESTIMATE_FIELDS
from ...ui.styles import style_movement
from ..framework.base import Algorithm, Work
from ..framework.outputs.publishing import LayerDesign, Outputs
from ..framework.parameters.seismic import SEISMIC_PARAMETERS
from ..framework.run import Run, require
from ..jobs.movement_job import MovementJob
from ..reading.models import read_model
from ..reading.records import IDENTITY, PLACING, STATE, Record
from ..steps.analysis_settings import read_analysis
from ..steps.charting import ChartFolder
from ..steps.stream import LayerSections, Stream, Tally
from ..steps.workers import Workers
from ..steps.worst import worst_sections

_FIGURES = ("fs_static", "ky", "height", "settlement", "settlement_limit", "pga", "displacement")
_FIELDS = {
    **IDENTITY,
    **dict.fromkeys((*_FIGURES, "displacement_normal", "displacement_inverse"), float),
    **dict.fromkeys(("settlement_check", "side", "load_case", "method"), str),
    **dict.fromkeys(("period", "kmax", "fs_min", "slip_ky", "slip_depth", *ESTIMATE_FIELDS), float),
    **dict.fromkeys(("slip_side", "response"), str),
    **STATE,
    **PLACING,
    "model": str,
    "result": str,
}


class SeismicDisplacement(Algorithm):
    NAME = "seismicdisplacement"
    TITLE = "Movement in an earthquake"
    GROUP = "Checks and design aids"
    HELP = (
        "Finds each section's yield coefficient, and how far it settles or slides in an earthquake.",
        "The yield coefficient ky is the kh at which the factor of safety falls to 1, with the slip searched "
        "again. A magnitude and kh give Jansen's settlement. An accelerogram gives Newmark's displacement, in "
        "both polarities. With no accelerogram, a magnitude and a peak acceleration give estimates of it.",
        "A rigid block ignores how the ground amplifies the shaking; choose another response to include it. "
        "Finite elements are slow, so select some sections, or ask for only the worst.",
        "A slope that fails with no shaking is reported as that, with no displacement. "
        "All the methods assume that the ground keeps its strength, so they do not cover liquefaction.",
    )
    PARAMETER_NAMES = (
        *("SECTIONS", "MAGNITUDE", "KH", "MOTION", "MOTION_UNIT", "MOTION_SCALE", "PGA"),
        *("RESPONSE", "SA", "WORST"),
        *("LOAD_CASES", "METHODS", "SEARCH"),
        *("TRAFFIC_LOAD", "ROAD_WIDTH", "MIN_DEPTH", "MAX_DISTANCE", "WORKERS", "SCHEDULER", "OUTPUT", "CHARTS"),
    )
    OWN_PARAMETERS = SEISMIC_PARAMETERS

    def plan(self, run: Run, outputs: Outputs) -> Work:
        require("scipy", "to find yield coefficients")
        sections = LayerSections(run)
        sections.require_models()
        if run.number("WORST"):
            sections.require_results()
        analysis, earthquake = read_analysis(run, uses_kh=False), _earthquake(run)
        sections.name_changes(analysis, is_static=True)
        layer = outputs.layer(
            "OUTPUT", LayerDesign("Earthquake movement", _FIELDS, style=style_movement), sections.map.crs
        )
        folder = outputs.folder("CHARTS")
        charts = ChartFolder(run, folder) if folder and earthquake.motion else None
        workers = Workers(run)

        def with_job(record: Record) -> tuple[Record, MovementJob]:
            try:
                section, _ = read_model(record, sections.map)
            except InputError as error:
                return record, MovementJob(str(error), analysis, Earthquake())
            chart = charts.path_for(record) if charts else None
            return record, MovementJob(section, analysis, earthquake, chart, record.title)

        def work() -> None:
            stream = _chosen(run, sections)
            tally = Tally(run, stream.count)
            for given, (movement, findings) in workers.do(map(with_job, stream.records)):
                record = given.with_findings(*findings)
                values = _values(record, movement) | {"response": earthquake.motion and earthquake.response}
                layer.add(record.points, values)
                tally.add(
                    None if movement.status in (OK, FAILS_UNSHAKEN) else movement.status, bool(values["warnings"])
                )
            tally.report()

        return work


def _chosen(run: Run, sections: LayerSections) -> Stream:
    if not run.number("WORST"):
        return sections.read()
    worst = worst_sections(run, sections)
    return Stream(len(worst), (item.record for item in worst))


def _values(record: Record, movement: Movement) -> dict[str, Any]:
    values = {**record.values(), **movement.values, "status": movement.status, "load_case": movement.load_case}
    if result := movement.result:
        values.update(finding_fields(record.findings + movement.findings), side=result.side, method=result.method)
    return values


def _earthquake(run: Run) -> Earthquake:
    magnitude, kh, pga, sa = map(run.optional_number, ("MAGNITUDE", "KH", "PGA", "SA"))
    motion = None if run.value("MOTION") is None else _motion(run)
    if motion is None and run.optional_number("MOTION_SCALE"):
        raise InputError("There is no accelerogram [MOTION] to scale.")
    earthquake = Earthquake(magnitude, kh, motion, run.choices("RESPONSE")[0], None if motion else pga, sa)
    if fault := earthquake.fault():
        named = re.sub(r"`(\w+)`", lambda name: f"[{name[1].upper()}]", fault)
        raise InputError(f"{named[0].upper()}{named[1:]}.")
    if motion is None and magnitude is None:
        run.info("With no magnitude and no accelerogram, only the yield coefficients are found.")
    return earthquake


def _motion(run: Run) -> Motion:
    (unit,) = run.choices("MOTION_UNIT")
    motion, notes = read_motion(run.file("MOTION"), None if unit == "auto" else unit)
    for note in notes:
        run.info(note)
    scale, peak = run.optional_number("MOTION_SCALE"), run.optional_number("PGA")
    if scale and peak:
        raise InputError("Scale the record by a factor [MOTION_SCALE] or to a peak [PGA], not both.")
    return motion.as_asked(scale, peak)
