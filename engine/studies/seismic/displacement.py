"""How far one section moves in an earthquake."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ...model.codes import shaking as codes
from ...model.finding import Finding
from ...model.geometry import Geometry
from ...model.limits import Range
from ...model.motion import Motion
from ...model.result import OK, Result, Slip
from ...model.section import Section
from ..assessment import Analysis
from .amplified import AmplifiedMasses
from .estimates import beyond_range, estimates
from .jansen import jansen_settlement, settlement_limit
from .shaker import Shaker
from .sliding import Shaking, Sliding, as_block
from .sliding_column import ColumnMasses, layers_at_deepest, period_of
from .worst_slips import worst_slips

FAILS_UNSHAKEN = "fails with no shaking"
RIGID, DECOUPLED, COUPLED, FINITE_ELEMENT = RESPONSES = ("rigid", "decoupled", "coupled", "finite-element")
LIMITS = {"magnitude": Range(3, 10), "scale": Range(0.01, 20), "pga": Range(0.001, 5), "sa": Range(0.001, 10)}


@dataclass(frozen=True)
class Earthquake:
    """A magnitude and kh give Jansen's settlement, and a record gives a displacement.

    With no record, a magnitude and `pga` give estimates of it. `sa` is the spectral acceleration, in g.
    """

    magnitude: float | None = None
    kh: float | None = None
    motion: Motion | None = None
    response: str = RIGID
    pga: float | None = None
    sa: float | None = None

    def fault(self) -> str | None:
        """What is missing or at odds, with the names of options in backquotes."""
        if self.motion is None and self.response != RIGID:
            return f"the {self.response} `response` needs an accelerogram, `motion`"
        if self.pga and not self.magnitude:
            return "`pga` has no accelerogram to scale; you need an accelerogram `motion`, or else a `magnitude`"
        if self.sa and not self.pga:
            return "`sa` is for an estimate from `magnitude` and `pga`, with no accelerogram"
        if (self.magnitude is None) != (self.kh is None) and not self.pga:
            return "Jansen's settlement needs both `magnitude` and `kh`"
        return None


@dataclass(frozen=True)
class Movement:
    """Of the load case and method that yield first. `figures` holds only what could be found, by field name."""

    status: str
    load_case: str | None = None
    result: Result | None = None
    figures: dict[str, float] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()
    # Unless the block is rigid, the slip that moves most.
    slip: Slip | None = None

    @property
    def values(self) -> dict[str, float | str]:
        values: dict[str, float | str] = dict(self.figures)
        if "settlement" in self.figures:
            is_over = self.figures["settlement"] > self.figures["settlement_limit"]
            values["settlement_check"] = "over the limit" if is_over else "within"
        if self.slip:
            values.update(slip_side=self.slip.side, slip_depth=self.slip.depth)
        return values


class _Part(NamedTuple):
    figures: dict[str, float]
    findings: tuple[Finding, ...] = ()
    shaking: Shaking | None = None


def movement_of(
    section: Section, analysis: Analysis, earthquake: Earthquake, is_cancelled: Callable[[], bool]
) -> tuple[Movement, Shaking | None]:
    options = replace(analysis.options, is_cancelled=is_cancelled)
    shakers = [
        Shaker(case.apply(section), case.name, method, options)
        for case, method in itertools.product(analysis.load_cases, analysis.methods)
    ]
    first = min(shakers, key=lambda shaker: shaker.factor(0))
    if first.ky:
        first = min(shakers, key=lambda shaker: shaker.ky)
    else:
        shakers = [shaker for shaker in shakers if shaker.factor(0) <= 1]
    result = first.at(first.ky)
    figures = _yielding(section, first, result.slip, earthquake) if first.ky else {}
    if math.isfinite(first.factor(0)):
        figures["fs_static"] = first.factor(0)
    if earthquake.motion is None:
        part = _estimated(first, result.slip, earthquake)
    elif earthquake.response == FINITE_ELEMENT:
        part = _by_elements(shakers, earthquake.motion)
    elif not (first.ky and result.slip):
        # What fails with no shaking has no block to slide.
        part = _Part({})
    elif earthquake.response == RIGID:
        part = _as_rigid_block(first, shakers, result.slip, earthquake.motion)
    else:
        part = _as_columns(shakers, earthquake.motion, earthquake.response == COUPLED)
    slip = part.shaking.moves_most.slip if part.shaking and earthquake.response != RIGID else None
    status, findings = OK if first.ky else FAILS_UNSHAKEN, result.findings + part.findings
    return Movement(status, first.load_case, result, figures | part.figures, findings, slip), part.shaking


def _height(section: Section, slip: Slip | None) -> float:
    """Of the ground that slides, which is never more than that of its slope."""
    if slip is None:
        return 0.0
    low, high = sorted((slip.x_toe, slip.x_crest))
    return float(
        np.ptp([slip.points[0][1], slip.points[-1][1], *(z for x, z in section.ground if low < x < high)])
    )


def _yielding(section: Section, shaker: Shaker, slip: Slip | None, earthquake: Earthquake) -> dict[str, float]:
    figures = {"ky": shaker.ky, "height": _height(section, slip)}
    if earthquake.magnitude is not None and earthquake.kh is not None:
        figures["settlement"] = jansen_settlement(earthquake.magnitude, earthquake.kh, shaker.ky)
        figures["settlement_limit"] = settlement_limit(figures["height"])
    return figures


def _estimated(shaker: Shaker, slip: Slip | None, earthquake: Earthquake) -> _Part:
    magnitude, pga, spectral = earthquake.magnitude, earthquake.pga, earthquake.sa
    if not (magnitude and pga and shaker.ky and slip):
        return _Part({})
    findings = tuple(beyond_range(shaker.ky, magnitude, spectral or pga))
    if spectral is None:
        figures = estimates(shaker.ky, pga, magnitude, 0.0, pga)
        return _Part({"pga": pga, **figures}, (*findings, codes.ESTIMATE_RIGID()))
    period = period_of(layers_at_deepest(Geometry(shaker.section), slip)[0])
    return _Part(
        {"pga": pga, "period": period, **estimates(shaker.ky, pga, magnitude, period, spectral)}, findings
    )


def _as_rigid_block(shaker: Shaker, shakers: list[Shaker], slip: Slip, motion: Motion) -> _Part:
    """Every slip shakes alike, so the one that yields first moves most."""
    sliding = Sliding(slip, shaker.ky, motion, shaker.history, as_block(motion, shaker.ky))
    figures = {"pga": motion.peak}
    # Under the peak, another load case or method may be weaker than the one that yields first.
    least = [other.least_factor(motion.peak) for other in shakers]
    if all(least):
        figures["fs_min"] = min(filter(None, least))
    return _Part(figures | sliding.figures, (), Shaking(sliding, sliding, shaker.section))


def _as_columns(shakers: list[Shaker], motion: Motion, is_coupled: bool) -> _Part:
    shaking, masses = worst_slips(shakers, lambda group: ColumnMasses(group, motion, is_coupled))
    layers, base = layers_at_deepest(masses.geometry, shaking.moves_most.slip)
    findings = () if base.is_bedrock else (codes.SOIL_UNDER_SLIP(material=base.name),)
    return _Part(_of_worst(shaking, motion, period_of(layers)), findings, shaking)


def _by_elements(shakers: list[Shaker], motion: Motion) -> _Part:
    shaking, masses = worst_slips(shakers, lambda group: AmplifiedMasses(group, motion))
    response = masses.response
    figures = _of_worst(shaking, motion, response.period)
    return _Part(figures, tuple(response.findings()), replace(shaking, response=response))


def _of_worst(shaking: Shaking, motion: Motion, period: float) -> dict[str, float]:
    sliding = shaking.moves_most
    figures = {"pga": motion.peak, "period": period, "fs_min": shaking.weakest.least_factor, **sliding.figures}
    if sliding.displacements:
        figures["slip_ky"] = sliding.ky
    return figures
