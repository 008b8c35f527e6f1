"""A section's response to an accelerogram: solved at each of its frequencies, and summed.

Soil with a reference strain is equivalent-linear: it is solved again with the stiffness and damping that its last
strains gave, until they settle.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from ...model.codes import shaking as codes
from ...model.errors import InputError
from ...model.finding import Finding
from ...model.geometry import Geometry
from ...model.motion import GRAVITY, Motion
from ...model.result import Result
from ..loads import unit_weights
from ..mesh import Mesh
from ..sampling import locate, sampler
from .domain import PER_WAVE, Domain
from .equations import Equations
from .stiffness import USUAL_POISSON, Stiffness, damping_of
from .sweep import Sweep

# The mesh is sized for the frequency under which this share of the record's energy lies, within these Hz.
_ENERGY = 0.99
_LOWEST, _HIGHEST = 15.0, 25.0
_MOST_TRIANGLES = 6000
# Frequencies fade out between the highest that the mesh carries and this many times that.
_FADED = 1.5
_MUCH_LEFT_OUT = 0.1
# Quiet follows the record until the ringing has fallen by e to this power, or it would wrap round to the start.
_DECAY, _LONGEST_QUIET = 4.0, 300.0
_LEAST_DAMPING = 0.002
# Undoing the damping on the way up from the base raises no wave by more than e to this power.
_MOST_UNDAMPING = 3.0
_MOST_SAMPLES = 100_000
_MAX_ROUNDS, _REFINED_AT = 20, 2
# The change in velocity that ends the rounds, and the share of the softening ground that may still exceed it.
_SETTLED, _RESTLESS = 0.01, 0.02
_LARGE_STRAIN = 0.01
_BATCH_VALUES = 2_000_000


class Response:
    """Coordinates are the geometry's. Accelerations are horizontal, in g, at the record's step."""

    def __init__(
        self,
        geometry: Geometry,
        motion: Motion,
        results: Sequence[Result],
        check: Callable[[], None],
        fineness: float = 1.0,
    ) -> None:
        """`results` are the section's as it yields. `check` is called often, and may raise."""
        if len(motion.acceleration) > _MOST_SAMPLES:
            raise InputError(f"finite elements take a record of up to {_MOST_SAMPLES:,} samples; shorten it")
        self._geometry, self._check, self.step = geometry, check, motion.step
        self.domain = domain = Domain(geometry, results, fineness)
        for material in domain.materials:
            if not material.is_bedrock and damping_of(material) < _LEAST_DAMPING:
                raise InputError(f"{material.name} needs a damping of {_LEAST_DAMPING:g} or more, or it rings on")
        wanted = float(np.clip(_frequency_under(motion, _ENERGY), _LOWEST, _HIGHEST))
        frequency = wanted * min(np.sqrt(_MOST_TRIANGLES / max(domain.triangles_for(wanted), 1)), 1)
        self._use(domain.mesh(frequency))
        self.period = self._first_period(domain.ringing_shares(self.mesh))
        self._transform(motion, frequency)
        self.is_settled = self._solve(frequency * fineness)

    def histories(self, weights: Any) -> np.ndarray:
        """Of weighted means of the nodes, one for each row of a sparse matrix."""
        return self._in_time(self.transfer(weights))

    def transfer(self, weights: Any) -> np.ndarray:
        """As `histories`, but over the record's own acceleration, at each of `frequencies`."""
        moved = self._sweep.of(weights @ self._equations.horizontal())
        return (1 - (2 * np.pi * self.frequencies) ** 2 * moved) * self._from_datum

    def at(self, points: np.ndarray) -> tuple[Any, np.ndarray]:
        """The weights of these points, and the density at each."""
        triangle, shares = locate(self.mesh, points)
        return sampler(self.mesh, triangle, shares), self._density[triangle]

    def peaks(self, weights: Any) -> np.ndarray:
        return np.concatenate(
            [np.abs(self.histories(weights[rows])).max(axis=1) for rows in self._batches(weights)]
        )

    def peak_strains(self) -> np.ndarray:
        """The greatest shear strain, on any plane, at each triangle's centre."""
        strains, peaks = self._equations.shear_strains(), []
        for rows in self._batches(strains[0]):
            first, second = (self._in_time(self._sweep.of(item[rows]) * self._from_datum, 0) for item in strains)
            peaks.append(GRAVITY * np.sqrt((first * first + second * second).max(axis=1)))
        return np.concatenate(peaks)

    def findings(self) -> Iterator[Finding]:
        if not self._geometry.materials[-1].is_bedrock and self.domain.is_compliant:
            level = self.domain.datum + self._geometry.origin[1]
            yield codes.SOIL_AS_BASE(material=self._geometry.materials[-1].name, level=level)
        if names := dict.fromkeys(item.name for item in self.domain.materials if item.poisson is None):
            yield codes.POISSON_ASSUMED(materials=", ".join(names), poisson=USUAL_POISSON)
        if self._left_out > _MUCH_LEFT_OUT:
            yield codes.FREQUENCIES_LEFT_OUT(share=self._left_out, frequency=self.frequencies[-1] / _FADED)
        if not self.is_settled:
            yield codes.SOFTENING_UNSETTLED()
        if self.mesh.areas @ (self._strain > _LARGE_STRAIN) > _RESTLESS * self._softening_areas.sum():
            yield codes.LARGE_STRAIN(strain=float(self._strain.max()))

    def _use(self, mesh: Mesh) -> None:
        self.mesh, self._small = mesh, self.domain.stiffness.pick(mesh.layer)
        rows = np.minimum(mesh.layer, len(self._geometry.materials) - 1)
        centres = self.domain.ends.carried_back(mesh.corners.mean(axis=1))
        self._density = unit_weights(self._geometry, rows, centres) / GRAVITY
        self._equations = Equations(mesh, self._density, self.domain.stretched(mesh))
        self._softening_areas = mesh.areas * np.isfinite(self._small.reference_strain)

    def _first_period(self, shares: np.ndarray) -> float:
        """With these shares of each triangle's mass, and all of its stiffness."""
        lightened = self._small._replace(velocity=self._small.velocity / np.sqrt(shares))
        plain = Equations(self.mesh, self._density * shares, self.mesh.points)
        return plain.first_period(lightened, self.domain.is_base[self.mesh.layer])

    def _transform(self, motion: Motion, frequency: float) -> None:
        from scipy.fft import next_fast_len

        damping = self._small.damping[~self.domain.is_base[self.mesh.layer]].min(initial=1.0)
        # The deepest ground rings longest, and its period is about four times a wave's time to rise through it.
        period = max(self.period, 4 * float(self.domain.rising_times.max()))
        quiet = min(_DECAY * period / (2 * np.pi * damping), _LONGEST_QUIET) + 1.0
        self._samples = next_fast_len(len(motion.acceleration) + min(int(quiet / self.step), _MOST_SAMPLES), True)
        spectrum, hertz = (
            np.fft.rfft(motion.acceleration, self._samples),
            np.fft.rfftfreq(self._samples, self.step),
        )
        # The ground's shape gives stiff ground a finer mesh than the record asked for.
        carried = max(frequency, float((self._small.velocity / (PER_WAVE * _sizes(self.mesh))).min()))
        kept = ((_FADED - hertz / carried) / (_FADED - 1)).clip(0, 1)
        energy = np.abs(spectrum) ** 2
        self._left_out = float(1 - energy @ kept**2 / energy.sum())
        self._spectrum, self.frequencies = (spectrum * kept)[kept > 0], hertz[kept > 0][1:]
        # The equations take the record at the mesh's base, which the rising wave passes before the datum.
        base = self.domain.stiffness.pick(np.array(-1))
        lead = (self.domain.datum - self.domain.outline.base) / base.velocity / np.sqrt(1 + 2j * base.damping)
        exponent = 2j * np.pi * self.frequencies * lead * self.domain.is_compliant
        self._from_datum = np.exp(np.minimum(exponent.real, _MOST_UNDAMPING) + 1j * exponent.imag)

    def _solve(self, frequency: float) -> bool:
        self._strain = np.zeros(len(self.mesh.triangles))
        for rounds in range(_MAX_ROUNDS):
            # The last round's solution is most of the memory in use.
            vars(self).pop("_sweep", None)
            used = self._small.softened(self._strain)
            self._sweep = Sweep(self._equations.matrices(used), 2 * np.pi * self.frequencies, self._check)
            if not self._softening_areas.any():
                return True
            self._strain = self.peak_strains() * (self._softening_areas > 0)
            softened = self._small.softened(self._strain)
            is_restless = np.abs(softened.velocity / used.velocity - 1) > _SETTLED
            if rounds == _REFINED_AT - 1 and self._refine(softened, frequency):
                continue
            if self._softening_areas @ is_restless <= _RESTLESS * self._softening_areas.sum():
                return True
        return False

    def _refine(self, softened: Stiffness, frequency: float) -> bool:
        """Softening shortens the waves. It damps the shortest too, so they may have fewer triangles."""
        mesh, strain = self.mesh, self._strain
        excess = _sizes(mesh) * frequency * PER_WAVE / softened.velocity / _FADED
        worst = np.argsort(-excess, kind="stable")[: _MOST_TRIANGLES // 4]
        marked = worst[(excess[worst] > 1) & (self._softening_areas[worst] > 0)]
        if len(marked):
            self._use(mesh.refined(marked))
            self._strain = strain[locate(mesh, self.mesh.corners.mean(axis=1))[0]]
        return bool(len(marked))

    def _in_time(self, transfer: np.ndarray, steady: float = 1.0) -> np.ndarray:
        from scipy.fft import irfft

        return irfft(np.hstack([np.full((len(transfer), 1), steady), transfer]) * self._spectrum, self._samples)

    def _batches(self, matrix: Any) -> Iterator[slice]:
        size = _BATCH_VALUES // self._samples + 1
        for start in range(0, matrix.shape[0], size):
            self._check()
            yield slice(start, start + size)


def _sizes(mesh: Mesh) -> np.ndarray:
    """The side of the square whose half each triangle would be."""
    return np.linalg.norm(mesh.sides, axis=2).max(axis=1) / np.sqrt(2)


def _frequency_under(motion: Motion, share: float) -> float:
    energy = np.cumsum(np.abs(np.fft.rfft(motion.acceleration)) ** 2)
    return float(np.fft.rfftfreq(len(motion.acceleration), motion.step)[energy.searchsorted(share * energy[-1])])
