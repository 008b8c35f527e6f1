"""The records of an AGS file that tell where the water is, and the depth that each of them means."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from ...model.errors import InputError
from ...model.limits import COORDINATE, RANGES, Range
from ...site.boreholes.logs import Borehole
from ...site.geology.strata import name_key
from ..tables.units import measured_from, unit_factor
from .ags_groups import Group

GROUPS = ("WSTG", "WSTD", "MONG", "MOND")
_DEPTH = Range(-100, 1e4, "m")
_PRESSURE = Range(-1e4, 1e5, "kPa")
_WATER_WEIGHT = 9.81
# The dictionary's readings in metres that are not of groundwater.
_OTHER_LENGTHS = re.compile("DBSE|DS[PT].|[DL]NAPL|EAST|GAUG|LEV|NRTH|RLEVEL")
_READING, _TIP = "MOND_RDNG", "MONG_DIS"
_DENIES = re.compile(r"\b(no|not|none|nil|dry|added)\b", re.I)
_AFFIRMS = re.compile(r"surface|ground level|\bGL\b|standing|artesian|flood|strike|struck|seep|flow|ingress", re.I)


class Readings(NamedTuple):
    group: Group
    quantities: dict[str, Range]
    # From a record's values, in metres and kPa. None where it found no water.
    depth: Callable[[Mapping[str, float], Borehole], float | None]


def water_readings(groups: Mapping[str, Group], warnings: list[str]) -> list[Readings]:
    by_kind: dict[str, dict[int, dict[str, str]]] = {kind: {} for kind in ("WDEP", "WLEV", "WHD", "PRES")}
    instruments = {_instrument(item): item.get("MONG_TYPE", "") for item in groups["MONG"].records.values()}
    others = set()
    for line, record in groups["MOND"].records.items():
        kind = _kind(record, instruments.get(_instrument(record), ""))
        if kind in by_kind and record.get(_READING):
            # Monitoring holds readings of all kinds, each with its own unit.
            by_kind[kind][line] = {**record, _READING: f"{record[_READING]} {_unit(record)}".strip()}
        elif kind and record.get(_READING) and unit_factor(_unit(record), "m") == 1:
            others.add(kind)
    if unread := [kind for kind in others if not _OTHER_LENGTHS.fullmatch(kind)]:
        warnings.append(
            f"{groups['MOND'].source}: readings in metres of the type {', '.join(sorted(unread))} were not read. "
            "If they are of water, change MOND_TYPE to WDEP for a depth, or WLEV for a level."
        )
    monitored = {kind: replace(groups["MOND"], records=records) for kind, records in by_kind.items()}
    tip = {_TIP: RANGES["depth"]}
    return [
        Readings(_real_strikes(groups, warnings), {"WSTG_DPTH": _DEPTH}, lambda got, _: got.get("WSTG_DPTH")),
        Readings(groups["WSTD"], {"WSTD_POST": _DEPTH}, lambda got, _: got.get("WSTD_POST")),
        Readings(monitored["WDEP"], {_READING: _DEPTH}, lambda got, _: got.get(_READING)),
        Readings(monitored["WLEV"], {_READING: COORDINATE}, _under_collar),
        Readings(monitored["WHD"], {_READING: _DEPTH, **tip}, lambda got, _: _over_tip(got, 1.0)),
        Readings(monitored["PRES"], {_READING: _PRESSURE, **tip}, lambda got, _: _over_tip(got, _WATER_WEIGHT)),
    ]


def _instrument(record: Mapping[str, str]) -> tuple[str, str]:
    return name_key(record.get("LOCA_ID", "")), record.get("MONG_ID", "")


def _unit(record: Mapping[str, str]) -> str:
    return re.sub(r"(?i) ?(h2o|of water)$", "", record.get("MOND_UNIT", ""))


def _kind(record: Mapping[str, str], instrument: str) -> str:
    kind, unit = record.get("MOND_TYPE", "").upper(), _unit(record)
    if kind == "PRES":
        # Gas wells and earth pressure cells read pressures too.
        if instrument and not re.search("PIE|VW|GWMP|^SP$", instrument.upper()):
            return ""
        kind = "WHD" if unit_factor(unit, "m") else kind
    # WLEV is not in the dictionary, but is used for a level. A unit such as mOD or mbgl holds over the type.
    datum = measured_from(unit) if kind in ("WDEP", "WLEV", "WHD") else None
    return {"level": "WLEV", "depth": "WDEP"}[datum] if datum else kind


def _under_collar(values: Mapping[str, float], hole: Borehole) -> float | None:
    if hole.ground_level is None:
        raise InputError(f"is a level, but {hole.name} has no ground level (LOCA_GL)")
    return round(hole.ground_level - values[_READING], 6) if _READING in values else None


def _over_tip(values: Mapping[str, float], per_metre: float) -> float | None:
    """With no head, or with suction, the water is somewhere under the tip."""
    if _TIP not in values:
        raise InputError(f"is measured from the tip, whose depth ({_TIP}) is not given")
    head = values.get(_READING, 0.0) / per_metre
    return round(values[_TIP] - head, 3) if head > 0 else None


def _real_strikes(groups: Mapping[str, Group], warnings: list[str]) -> Group:
    """A remark needs a strike to hang on, so some loggers enter one at 0.00."""
    strikes = groups["WSTG"]
    remarks: dict[str, list[str]] = {}
    for record in (*strikes.records.values(), *groups["WSTD"].records.values()):
        if _is_at_surface(record):
            texts = filter(None, (record.get("WSTG_REM"), record.get("WSTD_REM")))
            remarks.setdefault(name_key(record.get("LOCA_ID", "")), []).extend(texts)
    records = dict(strikes.records)
    for line, record in strikes.records.items():
        if _is_at_surface(record):
            remark = "; ".join(dict.fromkeys(remarks[name_key(record.get("LOCA_ID", ""))]))
            is_water = not remark or (_AFFIRMS.search(remark) and not _DENIES.search(remark))
            taken = "water at the surface" if is_water else f"no water, as it only carries the remark {remark!r}"
            warnings.append(f"{strikes.source}, row {line}: a strike at a depth of 0 was taken as {taken}.")
            if not is_water:
                del records[line]
    return replace(strikes, records=records)


def _is_at_surface(record: Mapping[str, str]) -> bool:
    return re.fullmatch(r"0+[.,]?0*", record.get("WSTG_DPTH", "")) is not None
