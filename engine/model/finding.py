"""What an engineer should be told beside a factor of safety. The catalogues of codes are in codes/."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import Any, Union

# `act`: the rating may be wrong, and the text says what to do. `note`: worth knowing, and the rating stands.
ACT, NOTE = LEVELS = ("act", "note")
# The steps that make findings, in order. Doing one again drops its findings, and those of the steps after it.
LINE, PROFILE, STRATA, REMEDY, ANALYSIS = STEPS = ("line", "profile", "strata", "remedy", "analysis")

Figure = Union[float, str, None]


@dataclass(frozen=True)
class Finding:
    """The text is stored with it, so that it still shows in a version that lacks its code."""

    code: str
    level: str
    text: str
    figures: Mapping[str, Figure] = field(default_factory=dict, compare=False)

    def labelled(self, label: str) -> Finding:
        """For one that is shown away from its own result."""
        return replace(self, text=f"{self.text} ({label})")

    def as_note(self) -> Finding:
        return replace(self, level=NOTE)

    def to_dict(self) -> dict[str, Any]:
        return {"code": self.code, "level": self.level, "text": self.text, "figures": dict(self.figures)}

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Finding:
        level = NOTE if values["level"] == NOTE else ACT
        return cls(str(values["code"]), level, str(values["text"]), dict(values.get("figures", {})))


@dataclass(frozen=True)
class Code:
    """One kind of finding. Call it with its figures to make one."""

    # Users filter on it, so it never changes once released.
    name: str
    level: str
    # A format string over the figures.
    statement: str
    # For the manual, and for the report's groups: it has no figures.
    meaning: str
    # What to do. It ends the text of an `act` finding.
    advice: str = ""
    step: str = ANALYSIS
    # It tells of a lower slip that is not counted, so it holds whichever result governs.
    hides_slip: bool = False
    # It is true of a whole run, and so is said once at the head of the log and the report.
    whole_run: bool = False

    def __call__(self, **figures: Figure) -> Finding:
        text = self.statement.format(**figures) + f" {self.advice}" * (self.level == ACT)
        return Finding(self.name, self.level, text, {name: _plain(value) for name, value in figures.items()})


def _plain(value: Figure) -> Figure:
    """As JSON can hold it."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, Integral):
        return int(value)
    return float(f"{value:.6g}") if math.isfinite(value) else None


def distinct(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    return tuple(dict.fromkeys(findings))


def texts(findings: Iterable[Finding], level: str | None = None) -> tuple[str, ...]:
    return tuple(dict.fromkeys(finding.text for finding in findings if level in (None, finding.level)))


def has_warning(findings: Iterable[Finding]) -> bool:
    return any(finding.level == ACT for finding in findings)
