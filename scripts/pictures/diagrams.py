"""The manual's diagrams. Every slip, factor and wall in them is the engine's answer."""

from __future__ import annotations

import json
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from slopecorridor import api
from slopecorridor.engine.methods import registry
from slopecorridor.engine.model.result import Result, critical, never
from slopecorridor.engine.model.section import Section
from slopecorridor.engine.model.section_reading import section_from_json
from slopecorridor.engine.studies.assessment import Analysis, rate
from slopecorridor.engine.studies.remedies.comparison import study
from slopecorridor.engine.studies.remedies.design_criteria import DesignCriteria
from slopecorridor.engine.studies.remedies.wall_design import walls_of
from slopecorridor.scripts.build_zip import ROOT
from slopecorridor.ui.call_options import given_surface, load_cases_of, search_options
from slopecorridor.ui.charts.canvas import GREY, new_figure
from slopecorridor.ui.charts.section_drawing import draw_section, draw_slip
from slopecorridor.ui.charts.wall_drawing import draw_details, draw_road
from slopecorridor.ui.charts.works_drawing import draw_ground
from slopecorridor.ui.factors import shown_factor
from slopecorridor.ui.palette import RATING_COLOURS

TARGET, ROAD_WIDTH = 1.5, 7.0
SLOPE = [[0, 0], [10, 0], [28, 10], [44, 10]]
SLOPE_BOX = (0, 44, -7, 13)
HILL_ROAD = [[-36, 11], [-20, 10], [-6, 0], [5, 0], [19, -8], [32, -9]]
ROCK = {"model": "bedrock", "unit_weight": 24}


def soil(cohesion: float, friction_angle: float, **more: float) -> dict[str, float]:
    return {"unit_weight": 19, "cohesion": cohesion, "friction_angle": friction_angle, **more}


def section(ground: list, *layers: tuple[dict, list | None], **more: Any) -> Section:
    """Each layer is a material and its bottom."""
    materials = {f"soil {index}": material for index, (material, _) in enumerate(layers)}
    stack = [
        {"material": name, **({"bottom": bottom} if bottom else {})}
        for name, (_, bottom) in zip(materials, layers)
    ]
    return section_from_json(
        json.dumps({"format": 1, "ground": ground, "materials": materials, "layers": stack, **more})
    )


def solved(shown: Section, method: str = "bishop", search: str = "auto", **options: Any) -> list[Result]:
    return list(registry.solve(shown, method, replace(search_options(method, search, "auto", True), **options)))


def panels(rows: int, columns: int, height: float) -> tuple[Figure, list[Any]]:
    figure = new_figure(8.6, height)
    figure.subplots_adjust(0.01, 0.02, 0.99, 1 - 0.3 / height, 0.05, 0.25)
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def draw(axes: Any, shown: Section, box: tuple[float, ...], results: list[Result], title: str = "") -> None:
    axes.set(xlim=box[:2], ylim=box[2:], aspect="equal")
    axes.set_axis_off()
    draw_section(axes, shown, box[2])
    for result in results:
        draw_slip(axes, shown, result.slip, RATING_COLOURS[rate(result.fs, TARGET)])
    axes.set_title(title, size=10, loc="left")


def point_at(axes: Any, text: str, point: Any, place: Any) -> None:
    arrow = {"arrowstyle": "-", "color": GREY, "linewidth": 0.8, "shrinkB": 0}
    axes.annotate(text, point, place, ha="center", va="center", size=9.5, arrowprops=arrow, zorder=8)


def arrow(axes: Any, start: Any, end: Any, style: str = "->") -> None:
    axes.annotate("", end, start, arrowprops={"arrowstyle": style, "shrinkA": 0, "shrinkB": 0}, zorder=8)


def conventions() -> Figure:
    figure = new_figure(8.6, 3.3)
    plan, axes = figure.add_axes((0.01, 0.04, 0.24, 0.86)), figure.add_axes((0.28, 0.15, 0.71, 0.75))
    plan.set(xlim=(-22, 26), ylim=(-8, 50))
    plan.set_axis_off()
    plan.set_title("In plan", size=10, loc="left")
    plan.plot([0, 0], [-6, 42], color="#BBBBBB", linewidth=9, solid_capstyle="butt")
    plan.plot([0, 0], [15, 25], color=RATING_COLOURS["marginal"], linewidth=9, solid_capstyle="butt")
    for chainage in range(0, 41, 10):
        plan.plot([-18, 18], [chainage] * 2, color="black", linewidth=2 if chainage == 20 else 0.7)
        plan.text(19, chainage, f"{chainage} m", va="center", size=9)
    arrow(plan, (0, 41), (0, 47))
    plan.text(0, 47.5, "Up-chainage", ha="center", size=9.5)
    for x, side in ((-11, "Left"), (11, "Right")):
        plan.text(x, -5, side, ha="center", size=9.5)
    point_at(plan, "The road\nthat it rates", (1, 23), (11, 34.8))
    point_at(plan, "A section", (-12, 20), (-12, 14))

    water = {"table": [[-36, 3], [-6, -3], [5, -5], [19, -10.5], [32, -11.5]]}
    shown = section(HILL_ROAD, (soil(8, 28), [[-36, -3], [32, -14]]), (ROCK, None), water=water)
    result = next(item for item in solved(shown, search="circular", by_side=True) if item.side == "left")
    draw(axes, shown, (-36, 32, -15, 17), [result], "The section, facing up-chainage")
    draw_road(axes, shown, ROAD_WIDTH)
    axes.set_axis_on()
    axes.set_yticks([])
    axes.set_xlabel("Offset (m): negative on the left, positive on the right", size=9.5)
    axes.axvline(0, color=GREY, linewidth=0.8, dashes=(10, 3, 2, 3))
    axes.text(0.6, 14.5, "Centreline", size=9.5)
    points = np.array(result.slip.points)
    point_at(axes, "Toe", points[0], (-4, 4.5))
    point_at(axes, "Head", points[-1], (-27, 14.5))
    point_at(axes, "Crest", HILL_ROAD[1], (-17, 14.5))
    point_at(axes, "Road", (2, 0), (6, 4.5))
    point_at(axes, "Water table", (15, -8.9), (23, -2))
    tops = np.interp(points[:, 0], *np.array(HILL_ROAD).T)
    deepest = np.argmax(tops - points[:, 1])
    arrow(axes, points[deepest], (points[deepest, 0], tops[deepest]), "<->")
    point_at(axes, "Depth", (points[deepest, 0], tops[deepest] - 1), (-9, 9.5))
    return figure


def slips() -> Figure:
    cover = [[0, -1.5], [10.5, -1.5], [28.5, 8.2], [44, 8.5]]
    seam = ((soil(20, 28), [[0, -2], [44, -2]]), (soil(0, 11), [[0, -2.6], [44, -2.6]]), (ROCK, None))
    kinds = {
        "A rotational slip, in uniform soil": section(SLOPE, (soil(10, 28), None)),
        "A deep slip, in clay on bedrock": section(SLOPE, (soil(38, 0), [[0, -5], [44, -5]]), (ROCK, None)),
        "A shallow slide of the cover": section(SLOPE, (soil(2, 28), cover), (soil(30, 35), None)),
        "A block on a weak seam": section(SLOPE, *seam),
    }
    figure, plots = panels(2, 2, 4.4)
    for axes, (title, shown) in zip(plots, kinds.items()):
        result = critical(solved(shown))
        draw(axes, shown, SLOPE_BOX, [result], f"{title}: F = {shown_factor(result.fs)}")
    return figure


def load_cases() -> Figure:
    water = {"table": [[0, -0.5], [10, -0.5], [28, 4.5], [44, 5.5]]}
    given = section(SLOPE, (soil(14, 30, undrained_strength=45), [[0, -5], [44, -5]]), (ROCK, None), water=water)
    names = ("site", "dry", "crack", "saturated", "no-cohesion", "short-term")
    figure, plots = panels(2, 3, 3.2)
    for axes, name in zip(plots, names):
        shown = load_cases_of(name, TARGET, None)[0].apply(given)
        result = critical(solved(shown))
        draw(axes, shown, SLOPE_BOX, [result], f"{name}: F = {shown_factor(result.fs)}")
    return figure


def threats() -> Figure:
    shown = section(HILL_ROAD, (soil(7, 26), None))
    left, right = sorted(solved(shown, search="circular", by_side=True), key=lambda item: item.side)
    figure, (axes,) = panels(1, 1, 3.2)
    draw(axes, shown, (-36, 32, -11, 14), [left, right])
    draw_road(axes, shown, ROAD_WIDTH)
    head, edge = left.slip.points[-1], (-ROAD_WIDTH / 2, 0)
    axes.plot(*zip((head[0] + 6, head[1]), head, edge), color=GREY, dashes=(4, 2), linewidth=1, zorder=7)
    point_at(
        axes, "Debris reaches the road if this line\nis at least as steep as the reach angle", (-7, 1.9), (4, 8)
    )
    point_at(axes, "Buries the road", left.slip.points[len(left.slip.points) // 2], (-22, -3))
    point_at(axes, "Undermines the road", (12, -4), (21, 0))
    point_at(axes, "Road", (0, 0), (0, -4))
    return figure


def wall() -> Figure:
    given = section(
        [[-45, -7], [-15, -7], [-5, 0], [30, 0]], (soil(4, 27), [[-45, -7], [30, -7]]), (soil(25, 33), None)
    )
    options = replace(search_options("bishop", "auto", "auto", True), by_side=True)
    criteria = DesignCriteria(road_width=ROAD_WIDTH)
    found = study(
        given, Analysis(("bishop",), load_cases_of("site", TARGET, None), options), criteria, ("wall",), never
    )
    remedy, box = found.remedies["wall"], (-19, 5, -9.5, 2)
    figure, (before, after) = panels(1, 2, 2.5)
    draw(before, given, box, [found.before.governing.result], f"Before: F = {shown_factor(found.before.fs)}")
    draw_road(before, given, ROAD_WIDTH)
    draw_ground(after, given, remedy.section, remedy.works, box, criteria)
    after.set(aspect="equal")
    after.set_axis_off()
    after.set_title(f"After: F = {shown_factor(remedy.after.fs)}", size=10, loc="left")
    for built in walls_of(remedy.works):
        draw_details(after, built)
    return figure


def wedges() -> Figure:
    shown = api.read_section(ROOT / "examples/cutting.json")
    surface = given_surface("wedges", None, "10,0 18,0.5 29,4 35,10", "-10 -20,0,25")
    result = critical(solved(shown, "wedges", "circular", **surface))
    figure, (axes,) = panels(1, 1, 3.0)
    draw(axes, shown, (2, 46, -2, 13), [result], f"F = {shown_factor(result.fs)}")
    for (foot, top), text in zip(
        (sorted(side, key=lambda point: point[1]) for side in result.slip.sides), ("−10°", "−20°")
    ):
        axes.plot([foot[0]] * 2, [foot[1], top[1] + 2], color=GREY, dashes=(4, 2), linewidth=1, zorder=7)
        point_at(axes, f"Side at {text}", top, (top[0] - 4, top[1] + 2))
    point_at(axes, "Toe", result.slip.points[0], (8, 2))
    point_at(axes, "Head", result.slip.points[-1], (39, 8))
    return figure


DIAGRAMS = {
    draw.__name__.replace("_", "-"): draw for draw in (conventions, slips, load_cases, threats, wall, wedges)
}
