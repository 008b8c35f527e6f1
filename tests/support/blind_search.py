"""A search that misses slips, and factors for them that owe nothing to the engine."""

import numpy as np

from slopecorridor.engine.methods.search import analysis


def blind(monkeypatch, depth):
    """It then proposes nothing but circles that are this deep."""
    search = analysis.search_circles
    monkeypatch.setattr(
        analysis, "search_circles", lambda problem, floor: search(problem.with_min_depth(depth), floor)
    )
    monkeypatch.setattr(analysis, "propose", lambda problem, circles: [])


def bishop_by_hand(ground, circle, cohesion, friction_angle, unit_weight, ru=0.0):
    """Bishop (1955), for one soil on a slope that rises to the right."""
    centre_x, centre_z, radius = circle
    x, width = np.linspace(centre_x - radius, centre_x + radius, 20001, retstep=True)
    sine = (x[1:-1] - centre_x) / radius
    cosine = np.sqrt(1 - sine**2)
    height = np.interp(x[1:-1], *np.array(ground).T) - centre_z + radius * cosine
    weight, sine, cosine = (values[height > 0] for values in (unit_weight * width * height, sine, cosine))
    tan_phi, fs = np.tan(np.radians(friction_angle)), 1.0
    for _ in range(50):
        resisting = (cohesion * width + weight * (1 - ru) * tan_phi) / (cosine + sine * tan_phi / fs)
        fs = resisting.sum() / (weight * sine).sum()
    return fs
