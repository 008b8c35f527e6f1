"""The charts folder: a file name for each section's chart, and each road's chart against chainage."""

from __future__ import annotations

import unicodedata
from collections import defaultdict
from pathlib import Path

from ...engine.assessment import Assessment
from ..layers.records import Record
from ..run import Run, require

# Windows allows a path of 260 characters, and other systems a name of 255 bytes.
_LONGEST_NAME = 40


class ChartFolder:
    def __init__(self, run: Run, folder: Path) -> None:
        require("matplotlib", "to draw charts")
        self._run = run
        self._folder = folder
        self._targets: dict[str, float] = {}
        self._stations: dict[str, list[tuple[float, dict[str, float | None], str]]] = defaultdict(list)
        self._taken: set[str] = set()

    def path_for(self, record: Record) -> Path:
        chainage = None if record.chainage is None else f"ch{record.chainage:.0f}"
        return self._new_path("section", f"{record.section_id:05d}", record.road, chainage)

    def add(self, record: Record, assessment: Assessment) -> None:
        # Where sections differ in their targets, the chart shows the highest.
        for case in assessment.load_cases:
            self._targets[case.name] = max(case.target, self._targets.get(case.name, 0))
        if record.chainage is not None:
            factors = {case.name: assessment.of_case(case.name).fs for case in assessment.load_cases}
            self._stations[record.road or "Road"].append((record.chainage, factors, assessment.rating))

    def draw_chainage_charts(self) -> None:
        from ...ui.charts.chainage import Station, save_chainage_chart

        for road, rows in self._stations.items():
            self._run.stop_if_cancelled()
            stations = [Station(*row) for row in sorted(rows, key=lambda row: row[0])]
            try:
                save_chainage_chart(self._new_path("chainage", road), stations, self._targets, road)
            except Exception as error:  # A chart is not worth the results of the whole run.
                self._run.warn(f"The chainage chart of {road} could not be drawn: {error!r}")

    def _new_path(self, *parts: str | None) -> Path:
        stem = name = "_".join(_safe(part) for part in parts if part)
        copy = 1
        # Windows does not tell capitals from small letters.
        while name.casefold() in self._taken:
            copy += 1
            name = f"{stem}_{copy}"
        self._taken.add(name.casefold())
        return self._folder / f"{name}.png"


def _safe(text: str) -> str:
    """Letters, marks and digits of any script; everything else becomes a hyphen."""
    kept = "".join(char if unicodedata.category(char)[0] in "LMN" else " " for char in text[:_LONGEST_NAME])
    return "-".join(kept.split())
