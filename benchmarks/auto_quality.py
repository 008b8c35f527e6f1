"""Sets the default search beside far longer ones, on new sections of hard ground.

    python benchmarks/auto_quality.py [COUNT [SEED]]

A slip counts as the best only if the independent solver in the shared tools finds it admissible, and then at that
solver's factor.
"""

import json
import subprocess
import sys
import tempfile
from dataclasses import replace
from multiprocessing import Pool
from pathlib import Path

import numpy as np
from timing import SHARED

from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.model.result import Options, critical
from slopecorridor.engine.model.section_reading import section_from_json

sys.dont_write_bytecode = True
sys.path.insert(0, str(SHARED / "tools"))
AUTO = Options(min_depth=1, search="auto", by_side=True, second_opinions=False)


def mirrored(value: object) -> object:
    if isinstance(value, dict):
        return {key: mirrored(item) for key, item in value.items()}
    if isinstance(value, list) and value and isinstance(value[0], list):
        return [[-x, z] for x, z in reversed(value)]
    return [mirrored(item) for item in value] if isinstance(value, list) else value


def ratios(path: Path) -> tuple[float, float, float]:
    """The default's factor over the best, over an independent one of its own slip, and over its mirror's."""
    import spencer

    document = json.loads(path.read_text())
    sections = [section_from_json(json.dumps(item)) for item in (document, mirrored(document))]
    found, mirror = (critical(solve(section, "bishop", AUTO)) for section in sections)
    if found.fs is None:
        return (np.nan,) * 3
    longer = (replace(AUTO, effort=effort, by_side=effort > 4) for effort in (4, 9))
    checked = []
    for result in (found, *(critical(solve(sections[0], "spencer", options)) for options in longer)):
        points = result.slip.points[: -1 if result.slip.crack_depth else None]
        root = spencer.solve(document, [list(point) for point in points])
        checked.append(root["fs"] if root else np.nan)
    return found.fs / np.nanmin([found.fs, *checked]), found.fs / checked[0], found.fs / mirror.fs


def main(count: str = "150", seed: str = "77") -> None:
    with tempfile.TemporaryDirectory() as folder, Pool() as pool:
        subprocess.run([sys.executable, "-B", SHARED / "tools/hard_ground.py", folder, count, seed], check=True)
        paths = sorted(Path(folder).glob("*.json"))
        best, own, mirror = np.array(pool.map(ratios, paths)).T
    print(f"{np.isfinite(best).sum()} sections; within 3% of the best: {np.sum(best <= 1.03)}")
    print(f"no admissible independent root for the default's slip: {np.sum(np.isnan(own) & np.isfinite(best))}")
    excesses = {"over the best": best - 1, "under its own slip": 1 - own, "off its mirror": abs(mirror - 1)}
    for title, excess in excesses.items():
        worst = np.argsort(-np.nan_to_num(excess))[:5]
        print(f"most {title}:", ", ".join(f"{excess[index]:.1%} ({paths[index].stem})" for index in worst))


if __name__ == "__main__":
    main(*sys.argv[1:])
