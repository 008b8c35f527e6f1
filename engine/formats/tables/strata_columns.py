"""The columns of a strata table."""

from __future__ import annotations

from dataclasses import fields

from ...model.curve_reading import DRAWDOWN_RANGES
from ...model.limits import COORDINATE, RANGES
from ...model.materials import COMMON_KEYS, STRENGTH_MODELS
from ...model.scatter import SCATTER_KEYS, SD_RANGES
from ...model.unsaturated import RETENTION_RANGES
from .chainages import CHAINAGE_ALIASES, CHAINAGES
from .columns import Layout

MATERIAL_KEYS = ("unit_weight", *COMMON_KEYS)
STRENGTH_KEYS = tuple(dict.fromkeys(field.name for model in STRENGTH_MODELS.values() for field in fields(model)))
BOTTOMS = {"thickness": RANGES["depth"], "bottom_depth": RANGES["depth"], "bottom_elevation": COORDINATE}
DEVIATIONS = {f"{key}_sd": SD_RANGES[key] for key in SCATTER_KEYS}
QUANTITIES = {**{key: RANGES[key] for key in MATERIAL_KEYS + STRENGTH_KEYS}, **BOTTOMS, **CHAINAGES, **DEVIATIONS}
RETENTION = {key if "_" in key else f"retention_{key}": allowed for key, allowed in RETENTION_RANGES.items()}
DRAWDOWN = {f"drawdown_{key}": allowed for key, allowed in DRAWDOWN_RANGES.items()}
QUANTITIES |= RETENTION | DRAWDOWN
RASTERS = ("bottom_raster", "depth_raster")
_DECISIVE = ("model", "zone", "role", "distribution", "retention", *RASTERS)

_ALIASES = {
    "name": "layer, stratum, soil, material, unit, soil type, lithology",
    "model": "strength model, material model",
    "zone": "geology zone, geological zone, zone name",
    "bottom_raster": "base raster, level raster, elevation raster",
    "thickness": "layer thickness, thick",
    "bottom_depth": "depth to bottom, depth to base, base depth, depth to, to depth",
    "bottom_elevation": "bottom level, base level, base elevation, bottom rl",
    **CHAINAGE_ALIASES,
    "unit_weight": "γ, gamma, weight, unit wt, bulk unit weight, moist unit weight, γb, density, bulk density",
    "unit_weight_sat": "γsat, gamma sat, saturated unit weight, sat unit weight, unit weight saturated, "
    "saturated weight, saturated density",
    "cohesion": "c, effective cohesion, c eff",
    "friction_angle": "φ, phi, ø, friction, effective friction angle, angle of friction, phi eff, "
    "angle of internal friction, internal friction angle, angle of shearing resistance",
    "permeability": "k, kx, ksat, hydraulic conductivity, horizontal permeability, coefficient of permeability, "
    "saturated permeability",
    "anisotropy": "kh/kv, kx/ky, kx/kz, permeability ratio, anisotropy ratio, permeability anisotropy",
    "diffusivity": "hydraulic diffusivity, d0, saturated diffusivity",
    "suction_angle": "φb, phi b",
    "retention": "retention model, retention curve, swcc",
    "retention_alpha": "alpha, α, vg alpha, van genuchten alpha",
    "retention_n": "vg n, van genuchten n",
    "theta_s": "θs, retention theta s, saturated water content",
    "theta_r": "θr, retention theta r, residual water content",
    "shear_wave_velocity": "vs, shear wave speed, s wave velocity, shear velocity",
    "damping": "damping ratio, ξ, small strain damping",
    "poisson": "poisson ratio, poissons ratio, poisson's ratio, ν, nu",
    "reference_strain": "reference shear strain, ref strain",
    "c0": "initial cohesion, cohesion at zero stress",
    "sigma_t": "σt, sig t, tensile strength, tension cut-off",
    "m": "power m, exponent m, nonlinearity, nonlinear coefficient, nonlinearity coefficient",
    "sigma_ci": "σci, sig ci, ucs, intact ucs, intact strength, intact rock strength, uniaxial compressive "
    "strength, "
    "unconfined compressive strength",
    "gsi": "geological strength index",
    "mi": "intact rock constant, material constant, hoek brown mi",
    "disturbance": "disturbance factor, blast damage, blast damage factor, damage factor",
    "ru": "pore pressure ratio",
    "undrained_strength": "su, cu, undrained shear strength, undrained cohesion",
    "gradient_datum": "strength datum, datum level, datum elevation",
    "correlation": "c phi correlation, correlation c phi, correlation coefficient",
}
_ALIASES |= {
    f"{key}_sd": ", ".join(
        f"{name} {word}, {word} {name}"
        for name in (key, *_ALIASES.get(key, key).split(", ")[:2])
        for word in ("sd", "std", "st dev", "std dev", "standard deviation")
    )
    for key in SCATTER_KEYS
}
# Columns that would change the answer and cannot be used, by what to tell the user.
_REFUSED = {
    "road": ("area, side", "is not supported; place layers by from_chainage and to_chainage, or by zone"),
    "borehole": ("", "is not read from this table; import the boreholes, and give them in the dialog"),
    "depth": ("", "is ambiguous; name it thickness or bottom_depth"),
    "elevation": ("level, rl", "is ambiguous; name it bottom_elevation"),
    "bottom": ("base", "is ambiguous; name it bottom_depth or bottom_elevation"),
    "from": ("to, start, end, chainage, station", "is ambiguous; use bottom_depth, from_chainage or to_chainage"),
    "kv/kh": ("ky/kx, kz/kx", "is the wrong way up; give anisotropy as horizontal over vertical permeability"),
    "top": (
        "top depth, depth from, from depth, top elevation, top level",
        "is not used: each layer starts under the one above. Remove it, and give each layer's bottom",
    ),
    "water": (
        "water depth, water level, water table, groundwater, gwl",
        "is not read from this table; remove it, and give the groundwater in the dialog",
    ),
}


STRATA = Layout(
    ("name", *_DECISIVE),
    QUANTITIES,
    _ALIASES,
    _REFUSED,
    decisive=_DECISIVE,
    fallbacks={"d": "disturbance", "n": "retention_n"},
)
