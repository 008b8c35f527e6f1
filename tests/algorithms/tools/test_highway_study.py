import csv
import json
import runpy

import numpy as np
import pytest

from slopecorridor import api
from support import qgis_app  # noqa: F401
from support.shared import ROOT


def table(path):
    with path.open(newline="") as file:
        return {row.pop("chainage"): {case: float(fs) for case, fs in row.items()} for row in csv.DictReader(file)}


def test_the_example_on_one_section(tmp_path, monkeypatch):
    # Charts and strength reduction are slow, and have tests of their own.
    charted, solve = [], api.solve
    monkeypatch.setattr(api, "solve", lambda section, method=None, **options: solve(section, **options))
    monkeypatch.setattr(api, "save_chart", lambda shaken, path, title: charted.append(path))
    time = np.arange(0, 2, 0.02)
    pulse = np.column_stack([time, 0.24 * np.sin(np.pi * time) * np.sin(np.pi * time / 2) ** 2])
    np.savetxt(tmp_path / "pulse.csv", pulse, "%.5f", ",", header="time (s),acceleration (g)", comments="")
    study = runpy.run_path(str(ROOT / "examples" / "highway_study.py"))["study"]
    study(tmp_path, tmp_path / "pulse.csv", elements_at=None, spacing=1000, workers=1)
    before, after = (table(tmp_path / f"{stage}-bishop.csv") for stage in ("before", "after"))
    assert before["0"]["IV"] < 1
    assert all(after["0"][case] >= target for case, target in {"I": 1.5, "II": 1.3, "III": 1.2, "IV": 1.1}.items())
    # At the peak of the slip that is weakest, a steady kh gives the least factor.
    assert table(tmp_path / "before-elements.csv")["0"] == pytest.approx(before["0"], abs=0.02)
    assert all(max(row, key=row.get) == "I" for row in before.values())
    assert before["0"]["V"] < after["0"]["V"] < after["0"]["I"]
    assert len(charted) == 2
    fill = json.loads((tmp_path / "after" / "00.json").read_text())["materials"]["Granular fill"]
    assert (fill["shear_wave_velocity"], fill["damping"]) == pytest.approx((250, 0.05))
