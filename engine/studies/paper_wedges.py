"""Wedges given one by one, as Samadhiya and Mahesh Babu's program takes them: their factor and settlement."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..methods.wedges.equilibrium import Faces, Wedges, solve_wedges
from ..methods.wedges.report import tension_findings, wedge_rows
from ..model.arrays import listed
from ..model.codes import rating as codes
from ..model.envelopes import Power
from ..model.errors import InputError
from ..model.finding import Finding
from ..model.materials import Material, MohrCoulomb
from ..model.result import NO_SLOPE_FACTOR, Result, Slip
from ..model.section import Layer, Section, Seismic, Water
from .seismic.jansen import jansen_settlement, settlement_limit
from .seismic.yielding import yield_coefficient


@dataclass(frozen=True)
class PaperProblem:
    """`top` and `foot` are the ends of each side, from the toe, as x + i z."""

    top: np.ndarray
    foot: np.ndarray
    water_level: np.ndarray
    side_strengths: np.ndarray
    bases: tuple[Material, ...]
    kh: float
    kv_ratio: float
    magnitude: float
    water_weight: float
    crack_thrust: float

    def section(self) -> Section:
        """For drawing only: its one soil is that under the first wedge."""
        order = np.argsort(self.top.real, kind="stable")
        ground = tuple(zip(listed(self.top.real[order]), listed(self.top.imag[order])))
        table = tuple(zip(listed(self.top.real[order]), listed(self.water_level[order])))
        water = Water(table if (self.water_level > self.foot.imag).any() else None)
        return Section(ground, (Layer(self.bases[0]),), water, seismic=Seismic(self.kh, self.kh * self.kv_ratio))

    def areas(self) -> np.ndarray:
        diagonals = (self.top[1:] - self.foot[:-1]).conj() * (self.top[:-1] - self.foot[1:])
        return diagonals.imag / 2 * self.direction

    @property
    def direction(self) -> float:
        return float(np.sign((self.foot[-1] - self.foot[0]).real))

    def weights(self) -> np.ndarray:
        return self.areas() * [material.unit_weight for material in self.bases]

    def wedges(self, kh: float) -> Wedges:
        top, foot = (points.real * self.direction + 1j * points.imag for points in (self.top, self.foot))
        over_top, over_foot = (self.water_weight * (self.water_level - points.imag) for points in (top, foot))
        side_water = _mean_pressure(over_foot, over_top) * np.abs(top - foot)
        load = -self.weights() * (kh + 1j * (1 + kh * self.kv_ratio))
        load -= 1j * np.diff(top) * _mean_pressure(over_top[:-1], over_top[1:])
        inward = -1j * np.exp(1j * np.angle(top - foot + 1e-12j))
        load[0] += inward[0] * side_water[0]
        load[-1] -= inward[-1] * max(side_water[-1], self.crack_thrust)
        base_water = _mean_pressure(over_foot[:-1], over_foot[1:]) * np.abs(np.diff(foot))

        def base_tangent(stress: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            strengths = (item.strength for item in self.bases if isinstance(item.strength, (MohrCoulomb, Power)))
            cohesion, tan_phi = np.stack(
                [strength.tangent(row) for strength, row in zip(strengths, stress)], axis=1
            )
            return cohesion, tan_phi

        cohesion, angle = self.side_strengths[:, 1:-1, None]
        sides = Faces(
            (top - foot)[1:-1, None], side_water[1:-1, None], lambda _: (cohesion, np.tan(np.radians(angle)))
        )
        return Wedges(load[:, None], Faces(np.diff(foot)[:, None], base_water[:, None], base_tangent), sides, True)


def _mean_pressure(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Along a line whose pressure runs straight between these, where suction does not count."""
    return (np.maximum(first, 0) + np.maximum(second, 0)) ** 2 / (2 * (np.abs(first) + np.abs(second)) + 1e-300)


def analyse_paper_file(problem: PaperProblem) -> Result:
    wedges = problem.wedges(problem.kh)
    solution = solve_wedges(wedges)
    fs = float(solution.fs[0])
    if not fs < NO_SLOPE_FACTOR:
        return Result("wedges", status="these wedges lock against each other, or nothing drives them")
    points, tops = ([(point.real, point.imag) for point in listed(line)] for line in (problem.foot, problem.top))
    crack = abs(problem.top[-1] - problem.foot[-1])
    depths = np.interp(problem.foot.real, *np.array(problem.section().ground).T[:2]) - problem.foot.imag
    slip = Slip(
        points=(*points, *tops[-1:] * bool(crack)),
        depth=float(depths.max()),
        area=float(problem.areas().sum()),
        crack_depth=float(crack),
        sides=tuple(zip(points[1:-1], tops[1:-1])),
    )
    table = wedge_rows(wedges, solution, np.transpose(points), problem.weights()[:, None])
    extras, findings = _seismic_figures(problem)
    return Result(
        "wedges",
        slip.side,
        fs,
        slip=slip,
        findings=tension_findings(solution) + findings,
        extras=extras,
        table=table,
    )


def _seismic_figures(problem: PaperProblem) -> tuple[dict[str, float], tuple[Finding, ...]]:
    def factor(kh: float) -> float:
        return float(solve_wedges(problem.wedges(kh)).fs[0])

    static = factor(0)
    extras = {"fs_static": static} if static < NO_SLOPE_FACTOR else {}
    if static <= 1:
        return extras, (codes.FAILS_UNSHAKEN(),)
    try:
        ky = extras["ky"] = yield_coefficient(factor)
    except InputError as error:
        return extras, (codes.NO_YIELD_COEFFICIENT(reason=str(error)),)
    if problem.magnitude:
        extras["settlement"] = jansen_settlement(problem.magnitude, problem.kh, ky)
        extras["settlement_limit"] = settlement_limit(float(np.ptp(problem.top.imag)))
    return extras, ()
