"""Checked access to parsed JSON. Every error says where in the document it lies."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from .errors import InputError, unknown_name
from .limits import COORDINATE, MAX_VERTICES, RANGES, Range
from .section import Point, Polyline


@dataclass(frozen=True)
class Node:
    value: Any
    path: str = ""

    def error(self, message: str) -> InputError:
        return InputError(f"{self.path}: {message}" if self.path else message)

    def _expected(self, kind: str) -> InputError:
        return self.error(f"must be {kind}, not {json.dumps(self.value, ensure_ascii=False)[:40]}")

    def members(self) -> dict[str, Node]:
        if not isinstance(self.value, dict):
            raise self._expected("an object in { }")
        prefix = f"{self.path}." if self.path else ""
        return {key: Node(value, prefix + key) for key, value in self.value.items()}

    def keys(self, required: Sequence[str], optional: Sequence[str] = ()) -> dict[str, Node]:
        """The members that are not null, once unknown and missing keys have been refused."""
        members = self.members()
        for key in members:
            if key not in required and key not in optional:
                raise self.error(unknown_name("key", key, [*required, *optional]))
        given = {key: node for key, node in members.items() if node.value is not None}
        for key in required:
            if key not in given:
                raise self.error(f"the key {key!r} is missing")
        return given

    def items(self) -> list[Node]:
        if not isinstance(self.value, list):
            raise self._expected("a list in [ ]")
        return [Node(value, f"{self.path}[{i}]") for i, value in enumerate(self.value)]

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self._expected("text in quotes")
        return self.value

    def flag(self) -> bool:
        if not isinstance(self.value, bool):
            raise self._expected("true or false")
        return self.value

    def number(self, allowed: Range = COORDINATE) -> float:
        if isinstance(self.value, bool) or not isinstance(self.value, (int, float)):
            raise self._expected("a number")
        if isinstance(self.value, int) and abs(self.value) > 10**300:
            raise self.error("is too large")
        fault = allowed.fault(self.value)
        if fault:
            raise self.error(fault)
        return float(self.value)

    def point(self) -> Point:
        if not isinstance(self.value, list) or len(self.value) != 2:
            raise self._expected("a point [x, z]")
        x, z = self.items()
        return x.number(), z.number()

    def polyline(self) -> Polyline:
        return _plain_polyline(self.value) or self._checked_polyline()

    def _checked_polyline(self) -> Polyline:
        nodes = self.items()
        if not 2 <= len(nodes) <= MAX_VERTICES:
            raise self.error(f"needs from 2 to {MAX_VERTICES:,} points, and has {len(nodes):,}")
        points = tuple(node.point() for node in nodes)
        for node, before, after in zip(nodes[1:], points, points[1:]):
            if after[0] < before[0]:
                raise node.error(f"x must never decrease, but goes from {before[0]:g} to {after[0]:g}")
        if points[0][0] == points[-1][0]:
            raise self.error("has no width: its first and last x are the same")
        return points


def _plain_polyline(value: Any) -> Polyline | None:
    """A sound line of floats, as every stored model has, read ten times as fast as one that may need a message."""
    try:
        points = tuple([(x, z) for x, z in value])
    except (TypeError, ValueError):
        return None
    numbers = list(chain.from_iterable(points))
    if set(map(type, numbers)) != {float} or len(points) > MAX_VERTICES:
        return None
    x = numbers[::2]
    is_in_range = (
        COORDINATE.low <= min(numbers) and max(numbers) <= COORDINATE.high and math.isfinite(sum(numbers))
    )
    return points if is_in_range and x[0] < x[-1] and x == sorted(x) else None


def quantities(members: dict[str, Node]) -> dict[str, float]:
    """The members that are named quantities, each checked against its range."""
    return {key: node.number(RANGES[key]) for key, node in members.items() if key in RANGES}


def parse(text: str) -> Node:
    try:
        return Node(json.loads(text, object_pairs_hook=_refuse_repeats))
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}") from error
    except (RecursionError, ValueError) as error:
        raise InputError("not valid JSON: it is nested too deeply or holds too long a number") from error


def _refuse_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"the key {key!r} is given twice")
        members[key] = value
    return members
