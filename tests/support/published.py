"""The published problems in tests/verification/problems. Each file credits its source."""

import json
from pathlib import Path
from typing import NamedTuple

from .sections import result

PROBLEMS = Path(__file__).resolve().parents[1] / "verification" / "problems"


class Check(NamedTuple):
    name: str
    problem: dict
    check: dict

    @property
    def surface(self):
        surface = self.check["surface"]
        return f"given {next(iter(surface))}" if isinstance(surface, dict) else surface or "free"

    def __str__(self):
        return f"{self.name}-{self.check['method']}-{self.surface}"

    def run(self):
        """With the command line's default settings."""
        surface = self.check["surface"]
        options = (
            {key: tuple(value) for key, value in surface.items()}
            if isinstance(surface, dict)
            else {"search": surface or "circular"}
        )
        if "rapid drawdown" in self.problem.get("needs", ()):
            options["water"] = "drawdown"
        min_depth = self.check.get("min_depth", 0)
        return result(
            self.problem["section"], self.check["method"], min_depth=min_depth, along_seams=False, **options
        )

    def holds(self, fs):
        low, high = self.check["accept"]
        return fs is not None and low <= fs <= high


def problem(name):
    return json.loads((PROBLEMS / f"{name}.json").read_text())


def checks_in(path):
    content = json.loads(path.read_text())
    return [Check(path.stem, content, check) for check in content["checks"]]


def published_checks():
    return [item for path in sorted(PROBLEMS.glob("*.json")) for item in checks_in(path)]
