"""Times a full Bishop search of ACADS problem 1(a) beside pySlope's, on one core. Run it with `make benchmark`."""

import contextlib
import io
import json
from dataclasses import replace
from functools import partial
from pathlib import Path

from pyslope import Material, Slope
from timing import SHARED, best_time, use_one_core

from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.model.materials import MohrCoulomb
from slopecorridor.engine.model.result import Options, critical
from slopecorridor.engine.model.section import Section
from slopecorridor.engine.model.section_reading import read_section, section_from_json

ACADS = Path(__file__).resolve().parents[1] / "tests" / "verification" / "problems" / "acads_1a.json"
OTHERS = (
    ("acads_1a", "spencer", "circular"),
    ("acads_1a", "spencer", "noncircular"),
    ("acads_4_loads_water", "spencer", "noncircular"),
)
CURVED = ("baker_2003_power", "hammah_hoek_brown", "li_2008_hoek_brown_45")


def with_straight_envelope(section: Section) -> Section:
    straight = [replace(layer.material, strength=MohrCoulomb(15, 25)) for layer in section.layers]
    layers = (
        layer if layer.material.is_bedrock else replace(layer, material=material)
        for layer, material in zip(section.layers, straight)
    )
    return replace(section, layers=tuple(layers))


def pyslope_search() -> float:
    slope = Slope(height=10, angle=None, length=20)
    slope.set_materials(Material(unit_weight=20, friction_angle=19.6, cohesion=3, depth_to_bottom=15))
    slope.update_analysis_options(slices=50, iterations=2500)
    with contextlib.redirect_stderr(io.StringIO()):
        slope.analyse_slope()
    return slope.get_min_FOS()


def time_lidar_sections(peer_time: float) -> None:
    documents = [json.loads(path.read_text()) for path in sorted(SHARED.glob("sections/*.json"))]
    if not documents:
        print(f"The lidar sections are left out: there are none in {SHARED}.")
        return
    seconds = held = 0
    for document in documents:
        (check,) = document["checks"]
        options = Options(min_depth=check["min_depth"], by_side=True, second_opinions=False)
        section = section_from_json(json.dumps(document["section"]))
        best, results = best_time(partial(solve, section, "bishop", options), 10)
        seconds += best / len(documents)
        held += check["accept"][0] <= critical(results).fs <= check["accept"][1]
    pace = f"{peer_time / seconds:.1f} in one pySlope search"
    print(f"lidar section   {seconds * 1000:7.1f} ms  {pace}; {held} of {len(documents)} checks hold")


def main() -> None:
    use_one_core()
    section = read_section(ACADS)
    peer_time, peer_fs = best_time(pyslope_search, 5)
    our_time, (result,) = best_time(lambda: solve(section, "bishop", Options()), 50)
    print(f"pySlope 1.4.0   {peer_time * 1000:7.1f} ms  F = {peer_fs:.4f}")
    print(
        f"bishop          {our_time * 1000:7.1f} ms  F = {result.fs:.4f}  {peer_time / our_time:.0f} times as fast"
    )
    time_lidar_sections(peer_time)
    for problem, method, search in OTHERS:
        section = read_section(ACADS.with_stem(problem))
        bishop_time, _ = best_time(partial(solve, section, "bishop", Options()), 20)
        seconds, (result,) = best_time(partial(solve, section, method, Options(search=search)), 5)
        cost = f"{seconds / bishop_time:.1f} Bishop searches"
        print(f"{method:15} {seconds * 1000:7.1f} ms  F = {result.fs:.4f}  {cost} ({problem}, {search})")
    for problem in CURVED:
        section = read_section(ACADS.with_stem(problem))
        linear_time, _ = best_time(partial(solve, with_straight_envelope(section), "bishop", Options()), 20)
        seconds, (result,) = best_time(partial(solve, section, "bishop", Options()), 10)
        cost = f"{seconds / linear_time:.1f} searches with linear strength"
        print(f"bishop, curved  {seconds * 1000:7.1f} ms  F = {result.fs:.4f}  {cost} ({problem})")


if __name__ == "__main__":
    main()
