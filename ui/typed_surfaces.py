"""Slip surfaces typed as text. `source` names the flag or parameter in messages."""

from __future__ import annotations

from ..engine.model.errors import InputError
from ..engine.model.limits import COORDINATE, RANGES, Range
from ..engine.model.result import Side
from ..engine.model.section import Polyline

_SIDE_RANGES = (Range(-85, 85, "degrees"), RANGES["cohesion"], RANGES["friction_angle"])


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


def parse_sides(source: str, text: str) -> tuple[Side, ...]:
    sides = []
    for item in text.split():
        numbers = _numbers(item.split(","))
        if len(numbers) not in (1, 3):
            raise InputError(f"{source}: {item!r} is not an angle, or angle,cohesion,friction such as -10,5,30")
        for value, name, allowed in zip(numbers, ("angle", "cohesion", "friction angle"), _SIDE_RANGES):
            if fault := allowed.fault(value):
                raise InputError(f"{source}: a side's {name} {fault}")
        sides.append(Side(numbers[0], (numbers[1], numbers[2]) if numbers[1:] else None))
    return tuple(sides)


def _numbers(texts: list[str]) -> list[float]:
    """Empty unless each is a coordinate."""
    try:
        numbers = [float(text) for text in texts]
    except ValueError:
        return []
    return [] if any(map(COORDINATE.fault, numbers)) else numbers
