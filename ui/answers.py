"""What the Python interface returns. Attributes are the keys of the command line's JSON."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple

from ..engine.methods.registry import METHODS
from ..engine.model.finding import ACT, Finding, distinct, texts
from ..engine.model.result import SHALLOW_FACTOR, Result

OF_SLIP = ("circle", "x_toe", "x_crest", "depth", "area", "crack_depth", "behind_crest", "mode", "shape")


class Remark(NamedTuple):
    code: str
    level: str
    text: str


class Answer:
    def __init__(
        self,
        values: dict[str, Any],
        draw: Callable[[Path, str], None],
        slices: Callable[[], list[dict[str, Any]]] | None = None,
    ) -> None:
        self._values, self._draw, self._slices = values, draw, slices

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._values:
            raise AttributeError(f"this answer has no {name!r}; to_dict() shows what it has")
        return self._values[name]

    def __dir__(self) -> list[str]:
        return [*self._values, "to_dict"]

    def __repr__(self) -> str:
        shown = {key: value for key, value in self._values.items() if isinstance(value, (str, float))}
        return repr(SimpleNamespace(**shown)).replace("namespace", "Answer", 1)

    def to_dict(self) -> dict[str, Any]:
        """Plain values, as the command line prints them."""
        return {key: _plain(value) for key, value in self._values.items()}


def _plain(value: Any) -> Any:
    if isinstance(value, Answer):
        return value.to_dict()
    if isinstance(value, Remark):
        return value._asdict()
    return [_plain(item) for item in value] if isinstance(value, (list, tuple)) else value


def finding_values(findings: Iterable[Finding]) -> dict[str, Any]:
    found = distinct(findings)
    return {
        "warnings": texts(found, ACT),
        "findings": [Remark(item.code, item.level, item.text) for item in found],
    }


def result_values(result: Result) -> dict[str, Any]:
    slip = result.slip
    return {
        "method": result.method,
        "fs": result.fs,
        "status": result.status,
        "surface": slip and slip.points,
        **{key: slip and getattr(slip, key) for key in OF_SLIP},
        "solved_by": slip and (result.solved_by or result.method),
        **({"wedges": result.table} if result.table else {}),
        **dict.fromkeys((SHALLOW_FACTOR, *METHODS[result.method].figures)),
        **result.extras,
        "trials": result.trials,
        "unsolved": result.unsolved,
        **finding_values(result.findings),
    }
