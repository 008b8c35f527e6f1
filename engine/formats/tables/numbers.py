"""Numbers as people write them. One that could be read two ways is refused, never guessed."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ...model.errors import InputError

_BLANKS = {"", "-", "--", "–", "—", "n/a", "na", "null", "none"}
_NUMBER = re.compile(r"'?([+-]?(?:[0-9]|[.,][0-9])(?:[0-9.,]|[ '’](?=[0-9]{3}))*(?:[eE][+-]?[0-9]+)?) ?(.*)")
# 1,200 or 1.200: a thousand and more, or one and a bit.
_TWO_WAYS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([., '’])[0-9]{3}(?:\1[0-9]{3})*(?!\1)(?:[.,][0-9]*)?")


def is_blank(cell: str) -> bool:
    return cell.casefold() in _BLANKS


class NumberReader:
    """Learns a table's decimal mark from those of its cells that leave no doubt."""

    def __init__(self, cells: Iterable[str], expects_commas: bool = False) -> None:
        numbers = [match[1] for match in map(_NUMBER.fullmatch, map(_plain_minus, cells)) if match]
        clear = [_without_groups(number) for number in numbers if not _TWO_WAYS.fullmatch(number)]
        marks = {mark for mark in ".," for number in clear if mark in number}
        self._mark = marks.pop() if len(marks) == 1 else None
        self._point_is_decimal = self._mark == "." or not (self._mark or marks or expects_commas)

    def read(self, cell: str) -> tuple[float, str]:
        """The number, and whatever follows it, which may be its unit."""
        match = _NUMBER.fullmatch(_plain_minus(cell))
        if match is None:
            raise InputError(f"{cell[:40]!r} is not a number")
        number, rest = match.groups()
        two_ways = _TWO_WAYS.fullmatch(number)
        if not two_ways:
            number = _without_groups(number)
        elif not (self._point_is_decimal if two_ways[1] == "." else self._mark == ","):
            whole = number.replace(two_ways[1], "")
            raise InputError(
                f"{number!r} could be {whole} or {int(whole) / 1000:g}; "
                "write it without a thousands separator, or with two or four decimals"
            )
        try:
            return float(number.replace(",", ".")), rest
        except ValueError:
            raise InputError(f"{cell[:40]!r} is not a number") from None


def _plain_minus(cell: str) -> str:
    return cell.replace("−", "-").replace("–", "-")


def _without_groups(number: str) -> str:
    grouped = _GROUPED.fullmatch(number)
    return number.replace(grouped[1], "") if grouped else number
