"""The settings that a layer was analysed with, as the parameters that would analyse it so again."""

from __future__ import annotations

import csv
import hashlib
import io
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsFeatureRequest

from ...engine.model.errors import InputError
from ...engine.model.load_cases import STANDARD_CASES, LoadCase, standard_cases, with_seepage
from ...engine.model.result import Options
from ...engine.model.road import Road
from ...engine.model.section import SOLVED_SEEPAGE
from ...engine.studies.assessment import Analysis, Assessment
from ..framework.compat import NO_FEATURE_GEOMETRY, plain
from ..framework.log import Log
from ..framework.parameters.analysis import NO_SEEPAGE
from .case_targets import targets_text

# Parameters whose change is worth a warning, since it can raise a factor or a rating.
_LOADS = ("TRAFFIC_LOAD", "ROAD_WIDTH", "SEEPAGE", "CRACK_DEPTH", "MIN_DEPTH")
_CRITERIA = ("TARGET", "CASE_TARGETS", "SEISMIC_TARGET", "KH", "KV", "REACH_ANGLE")


def stored_analyses(source: Any) -> list[Analysis]:
    """Those of a layer or a feature source. There are several where the sections of several runs were merged.

    Results are slow to read, so one is read wherever the numbering starts again or other load cases have factors.
    """
    fields = source.fields()
    if fields.lookupField("result") < 0:
        return []
    factors = [name for name in fields.names() if name.startswith("fs_")]
    has_numbers = fields.lookupField("section_id") >= 0
    found: dict[tuple[int, ...], Analysis] = {}
    restarts, last = 0, 0.0
    for feature in source.getFeatures(_request([*factors, "section_id"], fields)):
        if has_numbers and isinstance(number := feature["section_id"], (int, float)):
            restarts, last = restarts + (number <= last), number
        key = (restarts, *(plain(feature[name]) is None for name in factors))
        if key not in found:
            (row,) = source.getFeatures(_request(["result"], fields).setFilterFid(feature.id()))
            with suppress(InputError):
                if (assessment := Assessment.from_json(str(row["result"]))).results:
                    analysis = assessment.analysis
                    found[key] = replace(analysis, road=Road(analysis.road.width, analysis.road.reach_angle))
    return list(dict.fromkeys(found.values()))


def _request(names: list[str], fields: Any) -> QgsFeatureRequest:
    return QgsFeatureRequest().setFlags(NO_FEATURE_GEOMETRY).setSubsetOfAttributes(names, fields)


def combined(analyses: Sequence[Analysis]) -> Analysis:
    """Every load case and method of any. Where they disagree, the first holds."""
    cases: dict[str, LoadCase] = {}
    for case in (case for analysis in analyses for case in analysis.load_cases):
        cases.setdefault(case.name.casefold(), case)
    methods = dict.fromkeys(method for analysis in analyses for method in analysis.methods)
    return replace(analyses[0], load_cases=tuple(cases.values()), methods=tuple(methods))


def name_changes(stored: Sequence[Analysis], chosen: Analysis, is_static: bool, log: Log) -> None:
    """Logs what the sections were analysed with before, and now are not. `is_static` excuses earthquakes."""
    before, now = combined(stored), _settings(chosen)[0]
    cases = [case.name for case in before.load_cases if not (is_static and case.kh)]
    dropped = {
        "load cases that this run leaves out": _left_out(cases, [case.name for case in chosen.load_cases]),
        "methods that this run leaves out": _left_out(before.methods, chosen.methods),
        "settings that this run changes": [
            f"{name} {value:g}" if isinstance(value, float) else f"{name} {value}"
            for analysis in stored
            for name, value in _settings(analysis)[0].items()
            if name in (_LOADS if is_static else _LOADS + _CRITERIA) and value not in (None, NO_SEEPAGE, now[name])
        ],
    }
    for what, names in dropped.items():
        if names:
            log.warn(
                f"The sections were analysed before with {what}: {', '.join(dict.fromkeys(names))}. "
                "Some may now look safer than they did."
            )


def _left_out(stored: Sequence[str], chosen: Sequence[str]) -> list[str]:
    return [name for name in stored if name.casefold() not in map(str.casefold, chosen)]


def as_parameters(analysis: Analysis) -> dict[str, Any]:
    """None is a blank parameter, or its default."""
    settings, own_cases, blank = _settings(analysis)
    return settings | {"LOAD_CASE_TABLE": _case_table(own_cases, blank) if own_cases else None}


def _settings(analysis: Analysis) -> tuple[dict[str, Any], list[LoadCase], LoadCase]:
    """With the cases that only a table can give, and what a blank row of that table means."""
    cases = analysis.load_cases
    named = {case.name.casefold(): case for case in cases if case.name.casefold() in STANDARD_CASES}
    seismic, crack = named.get("seismic"), named.get("crack")
    if seismic and not seismic.kh:
        del named["seismic"]
    static = next((case for name, case in named.items() if name != "seismic"), cases[0])
    traffic = None if any(case.surcharge is None for case in cases) else static.surcharge
    figures: dict[str, Any] = {"kh": seismic and seismic.kh, "kv": seismic and seismic.kv}
    figures |= {"seismic_target": seismic and seismic.target, "crack_depth": crack and crack.crack_depth}
    blank = LoadCase("", static.target, surcharge=traffic, road_width=static.road_width)
    targets = {
        name: case.target for name, case in named.items() if case is not seismic and case.target != static.target
    }
    standard = [
        replace(case, target=targets.get(case.name, case.target), surcharge=traffic, road_width=blank.road_width)
        for case in standard_cases(list(named), static.target, **figures)
    ]
    # The seepage that leaves the fewest cases to be spelt out, and would change none of those.
    own = {NO_SEEPAGE: [case for case in cases if case not in standard]}
    for kind in SOLVED_SEEPAGE:
        if with_seepage(cases, kind) == cases:
            own[kind] = [case for case in cases if case not in with_seepage(standard, kind)]
    seepage = min(own, key=lambda kind: len(own[kind]))
    settings = {
        "LOAD_CASES": ",".join(named) or None,
        "METHODS": ",".join(analysis.methods),
        "TARGET": static.target,
        "CASE_TARGETS": targets_text(targets) or None,
        "TRAFFIC_LOAD": traffic,
        "ROAD_WIDTH": blank.road_width or None,
        "REACH_ANGLE": analysis.road.reach_angle,
        "SEEPAGE": seepage,
        **{name.upper(): value for name, value in figures.items()},
        **_search_parameters(analysis.options),
    }
    return settings, own[seepage], blank


def _search_parameters(options: Options) -> dict[str, Any]:
    sides = [(side.angle, *(side.strength or ())) for side in options.sides or ()]
    return {
        "SEARCH": options.search,
        "MIN_DEPTH": None if options.thin_cover else options.min_depth,
        "MAX_DISTANCE": options.max_distance,
        "PARTIAL_FACTORS": options.partial_factors,
        "CIRCLE": " ".join(map(str, options.circle or ())) or None,
        "POLYLINE": " ".join(f"{x},{z}" for x, z in options.polyline or ()) or None,
        "SIDES": " ".join(",".join(map(str, side)) for side in sides) or None,
    }


def _case_table(cases: Sequence[LoadCase], blank: LoadCase) -> str:
    """The user's own table may be gone, or changed. This one is kept in the QGIS profile, named by its text."""
    rows = [{key: value for key, value in vars(case).items() if value != getattr(blank, key)} for case in cases]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(key for row in rows for key in row)), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    content = text.getvalue().encode("utf-8-sig")
    name = f"load cases {hashlib.sha256(content).hexdigest()[:8]}.csv"
    path = Path(QgsApplication.qgisSettingsDirPath(), "slopecorridor", name)
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    return str(path)
