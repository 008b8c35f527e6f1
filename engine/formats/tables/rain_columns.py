"""The headings and units of a rain table."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

RAIN_UNITS = ("mm", "in", "mm/h", "in/h", "0.1 mm", "0.2 mm", "0.01 in")
WHEN, ELAPSED, STATION, RAIN, TOTAL, GAUGE, OTHER = "when", "elapsed", "station", "rain", "total", "gauge", "other"
PARTS = ("year", "month", "day", "hour", "minute")

_MILLIMETRES = {"mm": 1.0, "millimetres": 1.0, "millimeters": 1.0, "cm": 10.0, "m": 1e3}
_MILLIMETRES |= dict.fromkeys(("in", "inch", "inches"), 25.4)
HOURS = {
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 1.0),
    **dict.fromkeys(("d", "day", "days"), 24.0),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 1 / 60),
    **dict.fromkeys(("s", "sec", "seconds"), 1 / 3600),
}
_WHEN = {"date", "time", "datetime", "timestamp", "fecha", "datum", "data", "hora", "heure", "zeit", "end"}
_STATION = {"station", "gauge", "gage", "site", "stn", "estacion"}
_RAIN = ("rain", "precip", "prcp", "ppt", "intensity", "lluvia", "pluie", "niederschlag", "pioggia", "chuva")
_ALONE = {"depth", "amount", "value", "p", "rr"}
_TOTAL = ("cum", "accum", "running", "acumul", "kumul")
# With any of these, a column is not rain.
_OTHER = (
    "snow",
    "evap",
    "flag",
    "quality",
    "level",
    "code",
    "pet",
    "runoff",
    "elev",
    "alt",
    "max",
)


class RainUnit(NamedTuple):
    millimetres: float
    # The hours that an intensity is for. None is a depth.
    per: float | None = None


class Column(NamedTuple):
    kind: str
    unit: RainUnit | None = None
    # Of elapsed time: the hours in its unit.
    hours: float = 1.0


def _words(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", text).casefold().replace("mmh", "mm h").replace("mmph", "mm h")
    return [word for word in re.findall(r"[a-z]+|\d+", re.sub("[\u0300-\u036f]", "", plain)) if word != "per"]


def unit_in(text: str) -> RainUnit | None:
    """The last one, since the first "in" of "rain in mm" is none."""
    words = _words(text)
    for place in reversed(range(len(words))):
        if words[place] in _MILLIMETRES:
            after = words[place + 1 :]
            count = float(after.pop(0)) if after[1:] and after[0].isdigit() else 1.0
            if not after:
                # "0.01 in" and "1/10 mm" are other units, which are not guessed.
                return (
                    None
                    if re.search(r"0[.,]\d|1/10|tenth|hundredth", text)
                    else RainUnit(_MILLIMETRES[words[place]])
                )
            if after[0] in HOURS:
                return RainUnit(_MILLIMETRES[words[place]], count * HOURS[after[0]])
    return None


def chosen_unit(choice: str) -> RainUnit | None:
    """One of `RAIN_UNITS`, some of which are the tips of a bucket."""
    size, _, name = choice.rpartition(" ")
    unit = unit_in(name)
    return unit and unit._replace(millimetres=unit.millimetres * float(size or 1))


def column_of(heading: str) -> Column | None:
    words = _words(heading)
    # A word of the header that still holds a separator was split the wrong way.
    if not words or len(heading) > 80 or re.search(r"[a-z][,;|\t][a-z]", heading.casefold()):
        return None
    if len(words) == 1 and words[0] in PARTS:
        return Column(words[0])
    if (
        words[-1] in HOURS
        and set(words[:-1]) <= {"time", "t", "elapsed", "in"}
        and words not in (["d"], ["s"], ["min"])
    ):
        return Column(ELAPSED, hours=HOURS[words[-1]])
    if words[0] in _WHEN:
        return Column(WHEN)
    if any(word.startswith(_OTHER) for word in words):
        return Column(OTHER)
    unit = unit_in(heading)
    if any(word.startswith(_TOTAL) for word in words):
        return Column(TOTAL, unit)
    if words[0] in _STATION and unit is None:
        return Column(STATION)
    if any(word.startswith(_RAIN) or word.endswith("precipitation") for word in words) or words[0] in _ALONE:
        is_rate = bool({"intensity", "rate"} & set(words))
        return Column(RAIN, None if is_rate and unit and not unit.per else unit)
    return Column(GAUGE, unit) if unit and unit.millimetres < 1e3 else None


def is_rain_heading(heading: str) -> bool:
    return column_of(heading) is not None
