"""Units that tables come in, and their factors to the engine's own."""

from __future__ import annotations

import math
import re
import unicodedata

FOOT = 0.3048
US_FOOT = 1200 / 3937
_GRAVITY = 9.80665
_POUND_FORCE = 0.45359237 * _GRAVITY / 1000
_PSF = _POUND_FORCE / FOOT**2

# By the engine's unit, as engine.section.limits names it. Spellings are as `_spelling` leaves them.
_SPELLINGS = {
    "m": {
        "m metre metres meter meters masl mod maod mbgl": 1.0,
        "dm decimetre decimetres decimeter decimeters": 0.1,
        "cm centimetre centimetres centimeter centimeters": 0.01,
        "mm millimetre millimetres millimeter millimeters": 0.001,
        "km": 1000.0,
        "ft foot feet": FOOT,
        "mi mile miles": 5280 * FOOT,
        "usft ftus ussurveyfoot ussurveyfeet footus": US_FOOT,
        "in inch inches": FOOT / 12,
    },
    "kPa": {
        "kpa kn/m2 knm2 kn/sqm": 1.0,
        "pa n/m2": 0.001,
        "mpa n/mm2 mn/m2": 1000.0,
        "gpa": 1e6,
        "bar": 100.0,
        "psf lb/ft2 lbf/ft2": _PSF,
        "ksf": 1000 * _PSF,
        "tsf": 2000 * _PSF,
        "psi": 144 * _PSF,
        "t/m2 tf/m2": _GRAVITY,
        "kg/cm2 kgf/cm2": 10 * _GRAVITY,
    },
    "kN/m³": {
        "kn/m3 knm3 kn/cum": 1.0,
        "n/m3": 0.001,
        "kg/m3 kgm3": _GRAVITY / 1000,
        # Mg/m³ in small letters; no soil is weighed in milligrams.
        "t/m3 tf/m3 mg/m3 g/cm3 g/cc gm/cc": _GRAVITY,
        "pcf lb/ft3 lbf/ft3": _PSF / FOOT,
    },
    "kPa/m": {"kpa/m kn/m3 kn/m2/m": 1.0, "mpa/m": 1000.0, "psf/ft": _PSF / FOOT},
    "kN": {
        "kn": 1.0,
        "mn": 1000.0,
        "tf tonne tonnes": _GRAVITY,
        "lbf": _POUND_FORCE,
        "kip kips": 1000 * _POUND_FORCE,
    },
    "kN/m": {"kn/m": 1.0, "tf/m t/m": _GRAVITY, "lbf/ft lb/ft": _PSF * FOOT, "kip/ft kips/ft": 1000 * _PSF * FOOT},
    "m/s": {
        "m/s m/sec": 1.0,
        "km/s km/sec": 1000.0,
        "cm/s cm/sec": 0.01,
        "mm/h mm/hr": 1 / 3.6e6,
        "cm/h cm/hr": 1 / 3.6e5,
        "ft/s ft/sec fps": FOOT,
        "m/d m/day": 1 / 86400,
        "ft/d ft/day": FOOT / 86400,
    },
    "m²/s": {"m2/s m2/sec": 1.0, "cm2/s": 1e-4, "m2/d m2/day": 1 / 86400, "m2/yr m2/year": 1 / 31_557_600},
    "1/m": {"1/m /m m1": 1.0, "1/cm /cm cm1": 100.0, "1/kpa /kpa kpa1": _GRAVITY},
    "degrees": {"° o deg degree degrees": 1.0, "rad radian radians": 180 / math.pi},
    "": {"%": 0.01},
}
_US_UNITS = (
    *("ft", "usft", "in", "mi", "psf", "ksf", "tsf", "psi", "pcf", "psf/ft", "ft/d", "ft/s"),
    *("lbf", "kip", "lbf/ft", "kip/ft"),
)
_DATUMS = {"masl": "level", "mod": "level", "maod": "level", "mbgl": "depth"}
_FACTORS = {
    own: {spelling: factor for spellings, factor in units.items() for spelling in spellings.split()}
    for own, units in _SPELLINGS.items()
}


def unit_factor(unit: str, own_unit: str) -> float | None:
    """What to multiply by to get `own_unit`; None if the unit is unknown or of another kind."""
    return _FACTORS.get(own_unit, {}).get(_spelling(unit))


def is_us_factor(factor: float, own_unit: str) -> bool:
    """Whether this is the factor of a unit of feet or pounds."""
    return any(_FACTORS.get(own_unit, {}).get(spelling) == factor for spelling in _US_UNITS)


def measured_from(unit: str) -> str | None:
    """Some units say whether they are of a level or of a depth."""
    return _DATUMS.get(_spelling(unit))


def is_unit(text: str) -> bool:
    return any(_spelling(text) in factors for factors in _FACTORS.values())


def _spelling(unit: str) -> str:
    return re.sub(r"[\s^._\-−·()\[\]]", "", unicodedata.normalize("NFKC", unit).casefold())
