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
from ...engine.model.section import SOLVED_SEEPAGE
from ...engine.studies.assessment import Analysis, Assessment
from ..framework.compat import NO_FEATURE_GEOMETRY
from ..framework.log import Log
from ..framework.parameters.analysis import NO_SEEPAGE


def stored_analysis(source: Any) -> Analysis | None:
    """That of the first analysed section of a layer or a feature source."""
    if source.fields().lookupField("result") < 0:
        return None
    request = QgsFeatureRequest().setFlags(NO_FEATURE_GEOMETRY).setSubsetOfAttributes(["result"], source.fields())
    for feature in source.getFeatures(request):
        with suppress(InputError):
            if (assessment := Assessment.from_json(str(feature["result"]))).results:
                return assessment.analysis
    return None


def name_dropped(stored: Sequence[str], chosen: Sequence[str], what: str, log: Log) -> None:
    if dropped := [name for name in stored if name.casefold() not in map(str.casefold, chosen)]:
        log.warn(
            f"The sections were analysed before with {what} that this run leaves out: {', '.join(dropped)}. "
            "Some may now look safer than they did."
        )


def as_parameters(analysis: Analysis) -> dict[str, Any]:
    """None is a blank parameter, or its default."""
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
    standard = [
        replace(case, surcharge=traffic, road_width=blank.road_width)
        for case in standard_cases(list(named), static.target, **figures)
    ]
    # The seepage that leaves the fewest cases to be spelt out, and would change none of those.
    own = {NO_SEEPAGE: [case for case in cases if case not in standard]}
    for kind in SOLVED_SEEPAGE:
        if with_seepage(cases, kind) == cases:
            own[kind] = [case for case in cases if case not in with_seepage(standard, kind)]
    seepage = min(own, key=lambda kind: len(own[kind]))
    return {
        "LOAD_CASES": ",".join(named) or None,
        "LOAD_CASE_TABLE": _case_table(own[seepage], blank) if own[seepage] else None,
        "METHODS": ",".join(analysis.methods),
        "TARGET": static.target,
        "TRAFFIC_LOAD": traffic,
        "ROAD_WIDTH": blank.road_width or None,
        "SEEPAGE": seepage,
        **{name.upper(): value for name, value in figures.items()},
        **_search_parameters(analysis.options),
    }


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
