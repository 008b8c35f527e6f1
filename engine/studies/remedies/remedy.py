"""A remedy for one section: what is built, the section that it leaves, and that section's analysis."""

from __future__ import annotations

from dataclasses import dataclass, field

from ...model.codes.search import FACING_NEEDED
from ...model.finding import Finding
from ...model.section import Section
from ..assessment import Assessment
from .failing_section import Trial
from .works import Earthworks

WALL, REGRADING, DRAINAGE = KINDS = ("wall", "regrading", "drainage")


@dataclass(frozen=True, eq=False)
class Remedy:
    """`section` and `after` are there only if it reaches every target. Otherwise `failure` says why not."""

    kind: str
    description: str = ""
    section: Section | None = None
    after: Assessment | None = None
    failure: str | None = None
    # By item of the rates table, per metre of road.
    quantities: dict[str, float] = field(default_factory=dict)
    # Its dimensions, by name.
    figures: dict[str, float] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()
    earthworks: Earthworks | None = None

    @property
    def all_findings(self) -> tuple[Finding, ...]:
        """With those of results near their targets. A search cannot know that a wall has a facing."""
        near = [item for item in self.after.results if item.margin < 1.1] if self.after else []
        found = [
            *(self.after.findings if self.after else ()),
            *(finding for item in near for finding in item.result.findings),
        ]
        return (
            *self.findings,
            *(
                finding
                for finding in dict.fromkeys(found)
                if not (self.kind == WALL and finding.code == FACING_NEEDED.name)
            ),
        )

    def quantities_along(self, length: float) -> dict[str, float]:
        """Rounded as they are listed, so that a cost can be checked from its row."""
        return {item: round(quantity * length, 2) for item, quantity in self.quantities.items()}


def built(kind: str, trial: Trial, figures: dict[str, float], findings: tuple[Finding, ...] = ()) -> Remedy:
    earthworks, section, after = trial
    quantities = {"excavation": earthworks.excavation, "fill": earthworks.fill}
    for works in earthworks.works:
        for item, quantity in {**works.quantities, "land": works.land}.items():
            quantities[item] = quantities.get(item, 0.0) + quantity
    description = "; ".join(works.describe() for works in earthworks.works)
    findings = (*findings, *earthworks.findings())
    return Remedy(kind, description, section, after, None, quantities, figures, findings, earthworks)
