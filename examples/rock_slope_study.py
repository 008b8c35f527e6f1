"""The two studies of Saada, Maghous and Garnier (2012): Γ against height, and Γ/Γ0 against slope angle.

The first has the paper's data. The second has its γH/σc; the rocks and angles are our own choice.

    scripts/dev.sh python3 examples/rock_slope_study.py [CHART.png]
"""

from __future__ import annotations

import math
import sys
from pathlib import Path

from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.model.envelopes import HoekBrown
from slopecorridor.engine.model.materials import Material
from slopecorridor.engine.model.result import GRAVITY_FACTOR, Options
from slopecorridor.engine.model.section import SATURATED, Layer, Section, Water
from slopecorridor.ui.charts.canvas import FONT_SIZE, new_figure, save, style_axes
from slopecorridor.ui.palette import CASE_COLOURS

UNIT_WEIGHT, SIGMA_CI = 20.0, 10_000.0
HEIGHTS = (10, 15, 20, 30, 40, 50)
ANGLES = (40, 50, 60, 70, 80)
# GSI and mi.
ROCKS = ((30, 7), (30, 17), (60, 7), (60, 17))
# Curves by name, each with one value for each height or angle.
Curves = dict[str, list[float]]


def gravity_factor(
    height: float, angle: float = 60, rock: tuple[int, int] = (30, 17), ru: float = 0, seepage: str | None = None
) -> float:
    """The sides of the section lie five heights from the toe and the crest."""
    crest = height / math.tan(math.radians(angle))
    ground = ((-5 * height, 0), (0, 0), (crest, height), (crest + 5 * height, height))
    material = Material("rock", HoekBrown(SIGMA_CI, *rock, 0), UNIT_WEIGHT, ru=ru)
    (result,) = solve(Section(ground, (Layer(material),), Water(seepage=seepage)), "log-spiral", Options())
    return result.extras[GRAVITY_FACTOR]


def against_height(heights: tuple[float, ...]) -> Curves:
    curves = {f"ru {ru}" if ru else "dry": [gravity_factor(h, ru=ru) for h in heights] for ru in (0, 0.1, 0.2)}
    return {**curves, "seepage": [gravity_factor(height, seepage=SATURATED) for height in heights]}


def against_angle(angles: tuple[float, ...], rocks: tuple[tuple[int, int], ...]) -> Curves:
    height = 0.012 * SIGMA_CI / UNIT_WEIGHT
    return {
        "GSI {}, mi {}".format(*rock): [
            gravity_factor(height, angle, rock, seepage=SATURATED) / gravity_factor(height, angle, rock)
            for angle in angles
        ]
        for rock in rocks
    }


def main(chart: Path | None) -> None:
    studies = (
        ("Γ, for β 60°, GSI 30, mi 17, σc 10 MPa", "Height (m)", HEIGHTS, against_height(HEIGHTS)),
        ("Γ with seepage over Γ0 dry, for γH/σc 0.012", "Slope angle (°)", ANGLES, against_angle(ANGLES, ROCKS)),
    )
    figure = new_figure(10, 4)
    for axes, (title, label, steps, curves) in zip(figure.subplots(1, 2), studies):
        print(f"\n{title}\n{label:16}", *(f"{step:7}" for step in steps))
        for (name, values), colour in zip(curves.items(), CASE_COLOURS):
            print(f"{name:16}", *(f"{value:7.3f}" for value in values))
            axes.plot(steps, values, "o-", color=colour, label=name, markersize=3)
        style_axes(axes, label, "")
        axes.set_ylim(bottom=0)
        axes.set_title(title, size=FONT_SIZE + 1)
        axes.legend(fontsize=FONT_SIZE)
    if chart:
        figure.tight_layout()
        save(figure, chart)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else None)
