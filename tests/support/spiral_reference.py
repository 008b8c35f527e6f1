"""Γ of a dry, ideal rock slope, from Saada and others' eq. 35 and the moment of a polygon. It shares no code."""

import numpy as np
from scipy.optimize import minimize


def toe_spiral_gravity_factor(angle, height, sigma_ci, gsi, mi, unit_weight, **_):
    m, s = mi * np.exp((gsi - 100) / 28), np.exp((gsi - 100) / 9)
    n = 0.5 + (np.exp(-gsi / 15) - np.exp(-20 / 3)) / 6
    crest = height / np.tan(np.radians(angle)) + 1j * height

    def factor(unknowns):
        phi, sweep, behind = np.exp(unknowns)
        if phi > 1.5 or sweep > 3:
            return 1e30
        arms = np.exp((1j - np.tan(phi)) * np.linspace(0, sweep, 400))
        to_toe = (crest + behind * height) / (arms[-1] - 1)
        outline = np.append(to_toe * arms, crest + to_toe)
        x, following = outline.real, np.roll(outline, -1)
        work = unit_weight * (outline.conj() * following).imag @ (x + following.real) / 6
        power = (n ** (n / (1 - n)) - n ** (1 / (1 - n))) * m ** (n / (1 - n))
        support = s / m + power * ((1 - np.sin(phi)) / (2 * np.sin(phi))) ** (1 / (1 - n))
        resisted = sigma_ci * support * abs(to_toe) ** 2 * (1 - abs(arms[-1]) ** 2) / 2
        return resisted / work if work > 0 else 1e30

    return minimize(factor, np.log([0.6 * np.radians(angle), 0.8, 0.15]), method="Nelder-Mead").fun
