"""An independent calculation for a given circle: the textbook's sums over thousands of thin slices.

It shares no code with the product. The slope must rise to the right.
"""

import numpy as np
from scipy.optimize import brentq

SLICES = 20_000


def _at(line, x):
    return np.interp(x, *np.array(line, dtype=float).T)


def textbook_slices(doc, circle):
    """Per slice: base angle, width, downward and toeward forces, their moment about the centre, u, c, tan φ."""
    centre_x, centre_z, radius = circle
    edges = np.linspace(
        max(centre_x - radius, doc["ground"][0][0]), min(centre_x + radius, doc["ground"][-1][0]), SLICES
    )
    x, width = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
    base, ground = centre_z - np.sqrt(radius**2 - (x - centre_x) ** 2), _at(doc["ground"], x)
    crack = doc.get("tension_crack", {"depth": 0, "water_fill": 0})
    inside = (ground > base) & (x <= x[ground - base > crack["depth"]].max())
    rise = np.diff(_at(doc["ground"], edges))[inside]
    x, base, ground = x[inside], base[inside], ground[inside]
    water = doc.get("water", {})
    table, water_weight = _at(water["table"], x) if water else base - 1, water.get("unit_weight", 9.81)

    weight, weight_height, cohesion, tan_phi, ru = np.zeros((5, len(x)))
    top = ground
    for layer in doc["layers"]:
        material = doc["materials"][layer["material"]]
        bottom = np.minimum(top, _at(layer["bottom"], x)) if "bottom" in layer else base - 1
        low = np.minimum(np.maximum(bottom, base), top)
        wet_top = table.clip(low, top)
        wet = material.get("unit_weight_sat", material["unit_weight"])
        for lower, upper, unit_weight in ((low, wet_top, wet), (wet_top, top, material["unit_weight"])):
            weight += unit_weight * (upper - lower) * width
            weight_height += unit_weight * (upper - lower) * width * (upper + lower) / 2
        here = (bottom < base) & (base <= top)
        cohesion[here], ru[here] = material.get("cohesion", 0), material.get("ru", 0)
        tan_phi[here] = np.tan(np.radians(material.get("friction_angle", 0)))
        top = bottom

    seismic = {"kh": 0, "kv": 0, **doc.get("seismic", {})}
    pond = water_weight * np.maximum(table - ground, 0)
    down = weight * (1 + seismic["kv"]) + pond * width
    for load in doc.get("loads", []):
        down += width * np.interp(x, [load["from"], load["to"]], np.resize(load["pressure"], 2), left=0, right=0)
    toeward = seismic["kh"] * weight - pond * rise
    moment = down * (x - centre_x) + seismic["kh"] * (weight * centre_z - weight_height)
    moment -= pond * rise * (centre_z - ground)
    water_depth = crack["depth"] * crack["water_fill"]
    toeward[-1] += water_weight * water_depth**2 / 2
    moment[-1] += water_weight * water_depth**2 / 2 * (centre_z - base[-1] - water_depth / 3)
    pore = np.maximum(water_weight * np.maximum(table - base, 0), ru * weight / width)
    return np.arcsin((x - centre_x) / radius), width, down, toeward, moment, pore, cohesion, tan_phi


def textbook_factor(doc, circle, method):
    angle, width, down, toeward, moment, pore, cohesion, tan_phi = textbook_slices(doc, circle)
    cos, sin, driving = np.cos(angle), np.sin(angle), moment.sum() / circle[2]
    if method == "ordinary":
        normal = np.maximum(down * cos - toeward * sin - pore * width / cos, 0)
        return (cohesion * width / cos + normal * tan_phi).sum() / driving

    def shear(fs):
        return (cohesion * width + (down - pore * width) * tan_phi) / (fs * cos + sin * tan_phi)

    if method == "janbu":
        return brentq(lambda fs: (shear(fs) / cos - down * sin / cos - toeward).sum(), 0.6, 20)
    return brentq(lambda fs: shear(fs).sum() - driving, 0.6, 20)
