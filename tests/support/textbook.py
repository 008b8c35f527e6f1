"""An independent calculation for a given surface: the textbook's sums over thousands of thin slices.

It shares no code with the product. The slope must rise to the right.
"""

import numpy as np
from scipy.optimize import brentq, fsolve

SLICES = 20_000


def _at(line, x):
    return np.interp(x, *np.array(line, dtype=float).T)


def textbook_slices(doc, surface, count=SLICES):
    """Per slice: base angle, width, downward and toeward forces, their moment about the centre, u, c, tan φ.

    `surface` is a circle or a list of points. Also gives each base's place from the centre.
    """
    is_circle = np.ndim(surface) == 1
    centre_x, centre_z, radius = surface if is_circle else (0, 0, 0)
    ends = (centre_x - radius, centre_x + radius) if is_circle else (surface[0][0], surface[-1][0])
    edges = np.linspace(*np.clip(ends, doc["ground"][0][0], doc["ground"][-1][0]), count)
    x, width = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
    if is_circle:
        base, angle = centre_z - np.sqrt(radius**2 - (x - centre_x) ** 2), np.arcsin((x - centre_x) / radius)
    else:
        base, angle = _at(surface, x), np.arctan(np.diff(_at(surface, edges)) / width)
    ground = _at(doc["ground"], x)
    crack = doc.get("tension_crack", {"depth": 0, "water_fill": 0})
    inside = (ground > base) & (x <= x[ground - base > crack["depth"]].max())
    rise = np.diff(_at(doc["ground"], edges))[inside]
    x, base, ground, angle = x[inside], base[inside], ground[inside], angle[inside]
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
    return angle, width, down, toeward, moment, pore, cohesion, tan_phi, x - centre_x, base - centre_z


def textbook_factor(doc, surface, method):
    if method in ("spencer", "morgenstern-price"):
        return _full_equilibrium(doc, surface, method)
    angle, width, down, toeward, moment, pore, cohesion, tan_phi, x, z = textbook_slices(doc, surface)
    cos, sin, driving = np.cos(angle), np.sin(angle), moment.sum() / np.hypot(x[0], z[0])
    if method == "ordinary":
        normal = np.maximum(down * cos - toeward * sin - pore * width / cos, 0)
        return (cohesion * width / cos + normal * tan_phi).sum() / driving

    def shear(fs):
        return (cohesion * width + (down - pore * width) * tan_phi) / (fs * cos + sin * tan_phi)

    if method == "janbu":
        return brentq(lambda fs: (shear(fs) / cos - down * sin / cos - toeward).sum(), 0.6, 20)
    return brentq(lambda fs: shear(fs).sum() - driving, 0.6, 20)


def _full_equilibrium(doc, surface, method):
    """Solves each slice's two force equations in turn, and takes the moment of the forces on the bases."""
    angle, width, down, toeward, moment, pore, cohesion, tan_phi, x, z = textbook_slices(doc, surface, 3000)
    cos, sin = np.cos(angle), np.sin(angle)
    shape = np.ones(len(x) + 1) if method == "spencer" else np.sin(np.linspace(0, np.pi, len(x) + 1))

    def imbalance(unknowns):
        fs, ratio = unknowns
        bond, friction = (cohesion - pore * tan_phi) * width / cos / fs, tan_phi / fs
        thrust, turning = 0.0, -moment.sum()
        for i in range(len(x)):
            # The base's force per unit of N, upward and toward the head.
            up, back = cos[i] + friction[i] * sin[i], friction[i] * cos[i] - sin[i]
            sideways = thrust + bond[i] * cos[i] - toeward[i]
            load = down[i] - ratio * shape[i] * thrust - bond[i] * sin[i]
            normal = (load + ratio * shape[i + 1] * sideways) / (up - ratio * shape[i + 1] * back)
            thrust = sideways + normal * back
            turning += (normal * up + bond[i] * sin[i]) * x[i] - (normal * back + bond[i] * cos[i]) * z[i]
        return thrust / down.sum(), turning / down.sum() / np.ptp(x)

    return fsolve(imbalance, [textbook_factor(doc, surface, "janbu") * 1.05, 0.3])[0]
