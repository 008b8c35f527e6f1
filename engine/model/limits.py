"""The range of each input quantity, shared by section files, tables and dialogs."""

from __future__ import annotations

from dataclasses import dataclass

MAX_VERTICES = 20_000
MAX_LAYERS = 100
# Of a section's materials, of its loads of each kind, and of its elements of reinforcement.
MAX_ITEMS = 1_000
MAX_PILE_ROWS = 20
MAX_REGIONS = 50
MAX_REGION_VERTICES = 500
MAX_SLIPS = 50
MAX_SLIP_VERTICES = 500
MAX_COORDINATE = 1e8


@dataclass(frozen=True)
class Range:
    low: float
    high: float
    unit: str = ""

    def fault(self, value: float) -> str | None:
        """What is wrong with a value, or None. NaN is out of every range."""
        if self.low <= value <= self.high:
            return None
        return f"must be from {self.low:g} to {self.high:g} {self.unit}".strip() + f", not {value:g}"


RANGES = {
    "unit_weight": Range(0.1, 60, "kN/m³"),
    "unit_weight_sat": Range(0.1, 60, "kN/m³"),
    "cohesion": Range(0, 1e6, "kPa"),
    "cohesion_gradient": Range(0, 1e3, "kPa/m"),
    "undrained_strength": Range(0, 1e6, "kPa"),
    "undrained_gradient": Range(0, 1e3, "kPa/m"),
    "gradient_datum": Range(-MAX_COORDINATE, MAX_COORDINATE, "m"),
    "correlation": Range(-1, 1),
    "table_sd": Range(0, 100, "m"),
    "friction_angle": Range(0, 80, "degrees"),
    "c0": Range(1e-6, 1e6, "kPa"),
    "sigma_t": Range(1e-6, 1e9, "kPa"),
    "m": Range(1, 10),
    "sigma_ci": Range(0.1, 1e6, "kPa"),
    "gsi": Range(0, 100),
    "mi": Range(0.5, 60),
    "disturbance": Range(0, 1),
    "ru": Range(0, 1),
    "permeability": Range(1e-15, 10, "m/s"),
    "diffusivity": Range(1e-12, 100, "m²/s"),
    "suction_angle": Range(0, 60, "degrees"),
    "anisotropy": Range(1e-3, 1e3),
    "shear_wave_velocity": Range(20, 1e6, "m/s"),
    "damping": Range(0, 0.4),
    "poisson": Range(0, 0.499),
    "reference_strain": Range(1e-5, 0.01),
    "kh": Range(0, 2),
    "kv": Range(-0.9, 2),
    "depth": Range(0, 1e4, "m"),
    "water_fill": Range(0, 1),
    "pressure": Range(0, 1e6, "kPa"),
    "tensile_capacity": Range(0, 1e6, "kN/m"),
    "pullout": Range(0, 1e6, "kN/m per m"),
    "plate_capacity": Range(0, 1e6, "kN/m"),
    "stripping": Range(0, 1e6, "kN/m per m"),
    "shear_capacity": Range(0, 1e6, "kN/m"),
    "diameter": Range(0.01, 10, "m"),
    "spacing": Range(0.01, 100, "m"),
    "force": Range(0, 1e6, "kN/m"),
    "target": Range(1, 10),
}
COORDINATE = Range(-MAX_COORDINATE, MAX_COORDINATE, "m")
