"""The progress bar, and the time remaining."""

from __future__ import annotations

from datetime import datetime, timedelta
from time import monotonic

from qgis.core import QgsProcessingFeedback

# The rest of the bar is for writing the outputs.
WORK_SHARE = 97
_QUIET_SECONDS = 10
# Results come in bursts, so a pace needs about this many.
_ENOUGH = 30


class Progress:
    """One stage of a run, which fills the bar between two percentages.

    QGIS copies each estimate into the log, so they thin out: about 20 in an hour, and 40 in a week.
    """

    def __init__(
        self, feedback: QgsProcessingFeedback, count: int, start: float = 0, end: float = WORK_SHARE
    ) -> None:
        self._feedback, self._count, self._start, self._end = feedback, max(count, 1), start, end
        self.done = 0
        # The time and the count at the first result, which waited for the workers to start, and at each estimate.
        self._marks: list[tuple[float, int]] = []
        self._due = 0.0

    def add(self, count: int = 1) -> None:
        self.done += count
        self._feedback.setProgress(self._start + (self._end - self._start) * min(self.done / self._count, 1))
        now = monotonic()
        if not self._marks:
            self._marks, self._due = [(now, self.done)], now + _QUIET_SECONDS
        elif now >= self._due and self._marks[0][1] < self.done < self._count:
            self._estimate(now)
        elif self.done == self._count and len(self._marks) > 1:
            # Or the last estimate would stand while the outputs are written.
            self._feedback.setProgressText(f"{self.done:,} of {self._count:,} done.")

    def _estimate(self, now: float) -> None:
        # The recent pace, since sections from a checkpoint cost next to nothing.
        first = self._marks[0]
        then, done = next((mark for mark in reversed(self._marks) if self.done - mark[1] >= _ENOUGH), first)
        left = (self._count - self.done) * (now - then) / (self.done - done)
        self._marks.append((now, self.done))
        self._due = now + max(_QUIET_SECONDS, min(now - first[0], left / 3))
        stage = "" if self._end > WORK_SHARE / 2 else " in this first stage"
        self._feedback.setProgressText(f"{self.done:,} of {self._count:,} done. {_time_left(left, stage)}.")


def _time_left(seconds: float, stage: str) -> str:
    """With the time of day, which stays true while the text stands."""
    minutes = round(seconds / 60)
    if seconds < 60:
        return f"Under a minute left{stage}"
    if minutes >= 48 * 60:
        return f"About {minutes / (24 * 60):,.1f} days left{stage}"
    span = f"{minutes} min" if minutes < 60 else f"{minutes // 60} h {minutes % 60} min"
    now = datetime.now()
    end = now + timedelta(seconds=seconds)
    day = ("", " tomorrow", " in two days")[(end.date() - now.date()).days]
    return f"About {span} left{stage}, until {end:%H:%M}{day}"
