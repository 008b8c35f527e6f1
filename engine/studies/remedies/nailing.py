"""Soil nails in a square pattern on the face of a cutting, under a mesh.

A nail's bond is that given, or else the strength of the ground round it under the effective weight over it,
c′ + σ′v tan φ′, in the worst load case. It is divided by the factor on pullout, and the pull is then active.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from ...model.arrays import listed
from ...model.section import Reinforcement, Section
from .design_criteria import DesignCriteria
from .earthworks import is_flooded
from .failing_section import FailingSection
from .lines import Line, between, level_at, reaching
from .sites import Site, Span, Use
from .soils import highest_water, materials_at, straightened, strength_of
from .works import Form, NoRemedyError, Placed, TooLargeError, Works

INCLINATION = 15
_LENGTHS = (3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20)
# In metres, both ways on the face; and how far the nails go beyond the slip, over its length.
_PATTERNS = ((2.0, 0.1), (1.5, 0.1), (2.0, 0.7), (1.5, 0.7))
# Flatter ground gets no nails.
_FLAT = 0.25
_SAMPLES = (np.arange(8) + 0.5) / 8
_ALONG = np.array([math.cos(math.radians(INCLINATION)), -math.sin(math.radians(INCLINATION))])


class Nail(NamedTuple):
    u: float
    level: float
    # What each metre of one nail may be counted on to anchor, in kN.
    bond: float


@dataclass(frozen=True, eq=False)
class Nailing(Works):
    kind: ClassVar[str] = "nails"
    # The factor jumps each time that a slip passes a nail, which makes the lowest harder to find.
    reserve: ClassVar[float] = 1.05
    near: ClassVar[float] = 1.3
    use: ClassVar[Use] = Use.COVERED

    nails: tuple[Nail, ...]
    length: float
    spacing: float

    @property
    def anchorage(self) -> Span:
        return self._as_offsets((self.nails[0].u, self._furthest_tail))

    @property
    def land(self) -> float:
        """With the ground that the nails lie under."""
        return max(self._furthest_tail - self.site.crest, 0.0)

    @property
    def _furthest_tail(self) -> float:
        return self.nails[-1].u + self.length * float(_ALONG[0])

    @property
    def quantities(self) -> dict[str, float]:
        rows = len(self.nails)
        return {"soil nail": rows * self.length / self.spacing, "mesh": rows * self.spacing}

    @property
    def figures(self) -> dict[str, float]:
        return {"rows": len(self.nails), "length": self.length, "spacing": self.spacing}

    @property
    def size(self) -> str:
        return f"nails of {self.length:g} m"

    def describe(self) -> str:
        rows = f"{len(self.nails)} row{'s' * (len(self.nails) > 1)}"
        pattern = f"{self.spacing:g} m apart and {INCLINATION}° below level"
        return f"{rows} of {self.length:g} m soil nails, {pattern}, in the {self.site.name}"

    def elements(self, criteria: DesignCriteria) -> tuple[Reinforcement, ...]:
        def per_metre(force: float) -> float:
            return max(math.floor(force / self.spacing * 100) / 100, 0.01)

        return tuple(
            Reinforcement(
                self.point(nail.u, nail.level),
                self.point(*listed((nail.u, nail.level) + self.length * _ALONG)),
                per_metre(criteria.nail_strength),
                per_metre(nail.bond),
                plate_capacity=per_metre(criteria.nail_plate),
            )
            for nail in self.nails
        )


def nailing_forms(tasks: Sequence[FailingSection], sites: Sequence[Site]) -> Iterator[Form]:
    yield from (NailingForm(*pattern) for pattern in _PATTERNS)


@dataclass(frozen=True)
class NailingForm(Form):
    kind: ClassVar[str] = Nailing.kind

    spacing: float
    overrun: float

    @property
    def largest(self) -> int:
        return len(_LENGTHS) - 1

    def build(self, task: FailingSection, site: Site, size: int, setting: Hashable = None) -> Nailing:
        length, slip = _LENGTHS[size], site.slip
        if not site.is_cut:
            raise TooLargeError(f"nails are for cuttings, and this is the {site.name}")
        if length > task.criteria.max_length:
            raise TooLargeError(f"nails may be no longer than {task.criteria.max_length:g} m")
        beyond = self.overrun * (slip.head - slip.toe) + self.spacing
        start, end = max(slip.toe - beyond, site.toe), min(slip.head + beyond, site.room[1])
        # The smaller overrun keeps to the face itself.
        end = min(end, site.crest) if self.overrun < 0.5 else end
        if isinstance(setting, float):
            end = max(end, min(reaching(site.ground, start, setting) or end, site.room[1]))
        heads = self._heads(between(site.ground, start - 1e-6, end + 1e-6))
        if not len(heads):
            raise TooLargeError(f"the {site.name} is too low or flat to nail")
        points = heads[:, None] + length * np.append(_SAMPLES, 1)[:, None] * _ALONG
        if points[..., 0].max() > site.ground[-1, 0]:
            raise TooLargeError(f"nails in the {site.name} would leave the section; a wider one may help")
        if (level_at(site.ground, points[..., 0]) <= points[..., 1]).any():
            raise TooLargeError(f"nails in the {site.name} would come out of the ground behind it")
        bonds = _bonds(task, points[:, :-1] * (site.sign, 1))
        if not bonds.any():
            raise NoRemedyError(f"the ground of the {site.name} gives nails no bond")
        face = between(site.ground, start, min(max(heads[-1, 0] + self.spacing / 2, start + 0.1), end + 0.1))
        nails = tuple(Nail(u, level, bond) for (u, level), bond in zip(listed(heads), listed(bonds)))
        return Nailing(site, face, face, float(face[:, 1].max()), nails, length, self.spacing)

    def settings(self, run: Sequence[Placed]) -> Sequence[Hashable]:
        """The level that the nails go up to, so that the top of the mesh has no notches."""
        road = np.array([level_at(item.task.ground, 0) for item in run])
        own = np.array([item.works.levels[1] for item in run]) - road
        even = np.minimum(np.maximum.accumulate(own), np.maximum.accumulate(own[::-1])[::-1])
        is_notch = even > own + self.spacing / 2
        return [round(level, 1) if notch else None for level, notch in zip(listed(even + road), listed(is_notch))]

    def _heads(self, face: Line) -> np.ndarray:
        along = np.append(0, np.hypot(*np.diff(face, axis=0).T).cumsum())

        def at(distance: np.ndarray) -> np.ndarray:
            return np.column_stack([np.interp(distance, along, axis) for axis in face.T])

        places = np.arange(self.spacing / 3, along[-1], self.spacing)
        run, rise = (at(places + self.spacing / 2) - at(places - self.spacing / 2)).T
        return at(places[rise > _FLAT * run])


def _bonds(task: FailingSection, points: np.ndarray) -> np.ndarray:
    """Of each nail, from its points. The back half counts alone where it is the weaker."""
    criteria = task.criteria
    if criteria.nail_bond is None:
        cases = task.analysis.load_cases
        strengths = [
            _strengths(case.apply(task.section), is_flooded(task.section, case), points) for case in cases
        ]
        stress = np.min(strengths, axis=0)
    else:
        stress = np.full(points.shape[:2], criteria.nail_bond)
    mean = np.minimum(stress.mean(axis=1), stress[:, len(_SAMPLES) // 2 :].mean(axis=1))
    return mean * math.pi * criteria.nail_diameter / criteria.pullout_factor


def _strengths(loaded: Section, is_wet: bool, points: np.ndarray) -> np.ndarray:
    """Bedrock has no strength of its own, and is given that of the strongest soil."""
    x, z = points.reshape(-1, 2).T
    cover = level_at(np.array(loaded.ground), x) - z
    loaded = straightened(loaded, 20 * float(cover.max()))
    soils = materials_at(loaded, x, z)
    weight = cover * min(material.unit_weight for material in loaded.materials)
    head = cover if is_wet else np.maximum(highest_water(loaded, x) - z, 0)
    water = np.maximum(loaded.water.unit_weight * head, weight * [soil.ru for soil in soils])
    effective = np.maximum(weight - water, 0)
    known = {soil: pair[0] + effective * pair[1] for soil in loaded.materials if (pair := strength_of(soil))}
    strongest = np.max(list(known.values()), axis=0)
    return np.reshape([known.get(soil, strongest)[i] for i, soil in enumerate(soils)], points.shape[:2])
