"""The scheme for one group of sections, in a form that another process can do."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ...engine.studies.assessment import NOT_ANALYSED, Assessment
from ...engine.studies.remedies.costs import Rates
from ...engine.studies.scheme.design import GivenPlace, Outcome, Scheme, design_scheme
from ...engine.studies.scheme.plan import RoadPiece
from ...ui.file_names import FileNames
from .crew import IsCancelled
from .job import Drawing, Job


@dataclass(frozen=True)
class SchemeJob(Job[Scheme]):
    places: tuple[GivenPlace, ...]
    roads: tuple[RoadPiece, ...]
    kinds: tuple[str, ...]
    rates: Rates
    # A folder, for a chart of each piece.
    chart: Path | None = None

    def folder_of(self, chart: Path) -> Path:
        return chart

    def compute(self, is_cancelled: IsCancelled) -> tuple[Scheme, Drawing]:
        scheme, designed = design_scheme(self.places, self.roads, self.kinds, self.rates, is_cancelled)

        def draw(folder: Path) -> None:
            from ...ui.charts.canvas import save
            from ...ui.charts.scheme import piece_chart

            names = FileNames(folder)
            for piece, run in designed:
                first = piece.stations[0]
                # Its first section's number sets it apart from the pieces of every other group.
                chainage = piece.span and "ch{:.0f}-{:.0f}".format(*piece.span)
                parts = first.road, chainage, piece.side, piece.kind, f"{first.section_id:05d}"
                save(piece_chart(piece, run, self.rates), names.new(".png", *parts))

        return scheme, draw

    def refused(self, reason: str) -> Scheme:
        outcome = Outcome(Assessment(refusal=reason), None, f"{NOT_ANALYSED}: {reason}")
        return Scheme((), (outcome,) * len(self.places))
