"""Slip surfaces typed as text. `source` names the flag or parameter in messages."""

from __future__ import annotations

from ..engine.errors import InputError
from ..engine.section.limits import COORDINATE
from ..engine.section.model import Polyline


def parse_polyline(source: str, text: str) -> Polyline:
    points = []
    for pair in text.split():
        numbers = _numbers(pair.split(","))
        if len(numbers) != 2:
            raise InputError(f"{source}: {pair!r} is not a point such as 12.5,3")
        points.append((numbers[0], numbers[1]))
    if len(points) < 2:
        raise InputError(f"{source}: needs two or more points")
    return tuple(points)


def parse_circle(source: str, text: str) -> tuple[float, float, float]:
    numbers = _numbers(text.replace(",", " ").split())
    if len(numbers) != 3 or numbers[2] <= 0:
        raise InputError(f"{source}: {text!r} is not a centre and a radius, such as -12.5 850 30")
    return numbers[0], numbers[1], numbers[2]


def _numbers(texts: list[str]) -> list[float]:
    """Empty unless each is a coordinate."""
    try:
        numbers = [float(text) for text in texts]
    except ValueError:
        return []
    return [] if any(map(COORDINATE.fault, numbers)) else numbers
