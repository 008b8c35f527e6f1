"""Column headings such as `Cohesion c' (kPa)`, matched to known keys and split from their units."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from .units import is_unit

_LONGEST = 100
_BRACKETED = re.compile(r"(.*)[(\[]([^()\[\]]*)[)\]]\W*")


class Heading(NamedTuple):
    key: str
    unit: str = ""


class Vocabulary:
    def __init__(self, aliases: Mapping[str, Sequence[str]]) -> None:
        """`aliases` gives the other names of each key."""
        self._names = {_squeeze(name): key for key, names in aliases.items() for name in (key, *names)}
        # A word and its symbol often stand together, as in "friction angle φ".
        pairs = {
            a + b: key for a, key in self._names.items() for b in self._names if self._names[b] == key and a != b
        }
        self._keys = {**pairs, **self._names}

    def match(self, heading: str) -> Heading | None:
        if len(heading) > _LONGEST:
            return None
        for name, unit in _readings(heading.strip()):
            if _squeeze(name) in self._keys:
                return Heading(self._keys[_squeeze(name)], "" if is_dash(unit) else unit.strip())
        return None

    def knows(self, heading: str) -> bool:
        return self.match(heading) is not None

    def is_one_name(self, words: str) -> bool:
        """As "point id" is, while "point northing" is two."""
        return _squeeze(words) in self._names and all(map(_squeeze, words.split()))

    def misspelt(self, heading: str) -> str | None:
        """The key that an unknown heading was probably meant to be."""
        for name, _ in _readings(heading[:_LONGEST]):
            for nearest in difflib.get_close_matches(_squeeze(name), self._names, n=1, cutoff=0.8):
                return self._names[nearest]
        return None


def is_dash(unit: str) -> bool:
    """Tables mark a quantity that has no unit with a dash."""
    return not unit.strip(" -–—()[]")


def _readings(heading: str) -> Iterator[tuple[str, str]]:
    """The ways in which a heading could be a name and a unit."""
    yield heading, ""
    bracketed = _BRACKETED.fullmatch(heading)
    if bracketed:
        yield bracketed[1], bracketed[2]
    for gap in re.finditer(r"\s+in\s+|[\s_,/]+|(?=°)", heading):
        if is_unit(heading[gap.end() :]):
            yield heading[: gap.start()], heading[gap.end() :]


def _squeeze(name: str) -> str:
    """Only letters, digits and the signs that are units, so that case, spaces and primes do not matter."""
    return re.sub(r"[^\w%°]|[_ʹʼ]", "", unicodedata.normalize("NFKC", name).casefold())
