"""Taylor's friction circle (1937): a rigid mass on a circle, in one uniform soil.

Q is the resultant of the weight, the loads and the pore pressure, and M its moment about the centre. Cohesion
acts along the chord with force C = c · chord / F and moment c · arc · R / F. The reaction P = −(Q + C) touches a
circle of radius K R sin φm, where tan φm = tan φ / F:

    M = c · arc · R / F + |P| K R sin φm,    K = (1 − (2θ/π)²) / cos θ

θ is half the central angle. K is Taylor's allowance for normal stress that varies as a half-sine along the arc.
"""

from __future__ import annotations

import numpy as np

from ...model.errors import InputError
from ...model.result import NO_SLOPE_FACTOR, Options, Result
from ...model.section import Section
from ..equilibrium.bishop import bishop
from ..equilibrium.slices import Slices
from ..equilibrium.solution import MIN_FACTOR, Forces, Solution, is_driven
from ..search.circle_search import search_circles
from ..search.given import solve_given
from ..search.outcome import given_result, searched_results
from ..search.problem import Problem
from .uniform import compared_with_bishop, refuse_noncircular_search, require_uniform_soil

_HALVINGS = 26


def friction_circle(slices: Slices) -> Solution:
    aided, slices = slices, slices.as_cut or slices
    surfaces = slices.surfaces
    centre_u, centre_z = slices.centre()
    radius = np.hypot(surfaces.x[0] * surfaces.direction - centre_u, surfaces.z[0] - centre_z)
    run, rise = slices.width.sum(axis=0), surfaces.z[-1] - surfaces.z[0]
    theta = np.arcsin(np.minimum(np.hypot(run, rise) / (2 * radius), 0.99999))
    friction_arm = radius * (1 - (2 * theta / np.pi) ** 2) / np.cos(theta)
    toeward = (slices.horizontal + slices.uplift * slices.slope).sum(axis=0)
    downward = (slices.vertical - slices.uplift).sum(axis=0)
    moments = slices.vertical * (slices.u - centre_u) + slices.horizontal * (centre_z - slices.z) - slices.moment
    moment = moments.sum(axis=0)
    cohesion, tan_phi = slices.cohesion[0], slices.tan_phi[0]
    # What cohesion and passive supports hold at F = 1: toward the head, upward, and about the centre.
    back, up, turning = cohesion * run, cohesion * rise, cohesion * 2 * theta * radius**2
    if slices.passive:
        vertical, horizontal, own = slices.passive
        back, up = back - horizontal.sum(axis=0), up - vertical.sum(axis=0)
        turning -= (vertical * (slices.u - centre_u) + horizontal * (centre_z - slices.z) - own).sum(axis=0)

    # Bisection on log F: it needs no start, and each step costs one number a surface.
    low, high = (np.full_like(moment, np.log(limit)) for limit in (MIN_FACTOR, 10 * NO_SLOPE_FACTOR))
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        fs = np.exp(middle)
        sideways, down = toeward - back / fs, downward - up / fs
        # A mass that the pore pressure lifts off its base has no friction.
        reaction = np.hypot(sideways, down) * (downward * run > toeward * rise)
        resisting = turning / fs + reaction * friction_arm * tan_phi / np.hypot(fs, tan_phi)
        low, high = np.where(resisting > moment, (middle, high), (low, middle))
    fs = np.where(is_driven(moment, np.abs(moments).sum(axis=0)), np.exp(low), np.inf)
    # The method does not say how the reaction is spread along the arc.
    return Solution(fs, lambda: Forces(bishop(aided).forces().normal))


def analyse_friction_circle(section: Section, method: str, options: Options) -> tuple[Result, ...]:
    problem = Problem(section, friction_circle, options)
    require_uniform_soil(problem, method)
    refuse_noncircular_search(options, method)
    if options.circle or options.polyline:
        found = [] if options.polyline else solve_given(problem)
        if options.polyline or (found and not found[0].surface.is_whole_circle()[0]):
            raise InputError(f"{method} solves only a whole circle, clear of the bedrock")
        return (given_result(problem, method, found),)
    return compared_with_bishop(section, options, searched_results(problem, method, search_circles(problem, None)))
