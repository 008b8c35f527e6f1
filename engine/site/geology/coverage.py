"""What the sections miss of strata that vary: ground between their cuts, and rows that none of them uses."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from ...model.codes.strata import STRATA_MISSED
from ...model.finding import Finding
from .strata import Strata, Stratum

# Chainages are stored to the millimetre.
_SAME_CHAINAGE = 0.002
_SHOWN = 5
_KILOMETRES = "The chainages look like kilometres; if they are, put (km) in their headings."


class Coverage:
    """Sees the sections one at a time, and keeps only the numbers of rows."""

    def __init__(self, strata: Strata) -> None:
        self._strata = strata
        self._first, self._last = math.inf, -math.inf
        # Rows that are in a model, that apply at a cut, and that apply somewhere on a stretch.
        self._used: set[int] = set()
        self._cut: set[int] = set()
        self._passed: set[int] = set()

    def reach(self, *chainages: float | None) -> None:
        """Those of any section and its stretch, whether or not it gets a model."""
        known = [chainage for chainage in chainages if chainage is not None]
        self._first, self._last = min([self._first, *known]), max([self._last, *known])

    def use(self, rows: Iterable[Stratum]) -> None:
        self._used.update(row.row for row in rows)

    def missed(
        self,
        chainage: float | None,
        stretch: tuple[float | None, float | None],
        zones: Collection[str | None],
        other_zones: Collection[str | None],
    ) -> list[Finding]:
        """A section's cautions. `zones` are those of its cut, and `other_zones` the rest of its stretch's."""
        shown = [self._strata.applying(chainage, zone) for zone in zones]
        own = {row.row: row for rows in shown for row in rows}
        self._cut.update(own)
        places: Sequence[float | None] = self._places(*stretch)
        if not places and not other_zones:
            return []
        stacks = [
            self._strata.applying(place, zone) for place in places or [chainage] for zone in (*zones, *other_zones)
        ]
        self._passed.update(row.row for rows in stacks for row in rows)
        alike = [_ground(rows) for rows in shown]
        others = [rows for rows in stacks if _ground(rows) not in alike]
        if not others:
            return []
        if added := {row.row: row for rows in others for row in rows if row.row not in own}:
            what = _listed([added[number] for number in sorted(added)], _SHOWN)
        elif ended := [row for row in own.values() if any(row not in rows for rows in others)]:
            what = f"ground without {_listed(ended, _SHOWN)}"
        else:
            what = "its rows in another sequence"
        return [STRATA_MISSED(ground=what)]

    def warnings(self) -> list[str]:
        """For the log, once every section has been seen."""
        by_cause: dict[str, list[Stratum]] = {}
        for row in self._strata.rows:
            if _scope(row) and row.row not in self._used:
                by_cause.setdefault(self._cause(row), []).append(row)
        warnings = [
            f"No section uses these strata, so no rating allows for them: {_listed(rows, len(rows))}. {cause}"
            for cause, rows in by_cause.items()
        ]
        # A range in kilometres that starts at 0 is used, but by the first section alone.
        if _KILOMETRES not in by_cause and self._fit_as_kilometres(self._strata.limits):
            warnings.append(f"The strata's ranges all end by {self._strata.limits[-1]:g} m. {_KILOMETRES}")
        return warnings

    def _places(self, start: float | None, end: float | None) -> list[float]:
        """A chainage in each part of a stretch that has one set of rows. Empty if no range ends on it."""
        if start is None or end is None:
            return []
        limits = self._strata.limits
        within = limits[bisect_left(limits, start) : bisect_right(limits, end)]
        cuts = [start, *within, end] if within else []
        return [(low + high) / 2 for low, high in zip(cuts, cuts[1:]) if high - low > _SAME_CHAINAGE]

    def _cause(self, row: Stratum) -> str:
        if row.row in self._cut:
            return "The boreholes give no such stratum there, or a later row of the same name holds."
        if row.to_chainage - row.from_chainage < 1 or (
            _has_range(row) and self._fit_as_kilometres(self._strata.limits)
        ):
            return _KILOMETRES
        if row.row in self._passed:
            return "They lie between sections; use a closer SPACING, or draw a section there."
        if self._first <= self._last and (row.to_chainage <= self._first or row.from_chainage >= self._last):
            return (
                f"The sections cover only chainage {self._first:.10g} to {self._last:.10g} m. Unless you chose "
                "a part of the road, check START_CHAINAGE and the unit of the table's chainages."
            )
        if row.zone is not None:
            return "No section with a model crosses that zone where the row applies; check where its polygons lie."
        return "No section in that range has a model, or there is none."

    def _fit_as_kilometres(self, limits: Sequence[float]) -> bool:
        # The table may go on somewhat beyond the road that was analysed.
        return bool(limits) and 0 < 1000 * limits[-1] <= 2 * self._last


def _ground(rows: Sequence[Stratum]) -> list[Stratum]:
    """Without where each row applies, since a table may repeat one layer for several ranges or zones."""
    return [replace(row, row=0, from_chainage=-math.inf, to_chainage=math.inf, zone=None) for row in rows]


def _has_range(row: Stratum) -> bool:
    return math.isfinite(row.from_chainage) or math.isfinite(row.to_chainage)


def _scope(row: Stratum) -> list[str]:
    ends = (("from", row.from_chainage), ("to", row.to_chainage))
    span = " ".join(f"{word} {end:.10g}" for word, end in ends if math.isfinite(end))
    return [f"chainage {span} m"] * _has_range(row) + [f"zone {row.zone!r}"] * (row.zone is not None)


def _listed(rows: Sequence[Stratum], most: int) -> str:
    names = (f"{row.material.name} ({', '.join([f'row {row.row}', *_scope(row)])})" for row in rows[:most])
    return "; ".join(names) + " and others" * (len(rows) > most)
