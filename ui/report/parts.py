"""Puts the report's parts in order."""

from __future__ import annotations

import configparser
import datetime
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from . import decision, results
from .basis import basis
from .blocks import Block, Document, Part
from .contents import Contents
from .movements import movements
from .plans import plans
from .probabilities import probabilities
from .rain import rain
from .remedies import remedies
from .sheets import sheets

_Makers = Sequence[tuple[str, Callable[[Contents], Iterator[Block]]]]
_FIRST_PAGE: _Makers = (
    ("Summary", decision.summary),
    ("Stretches under target", decision.worst_stretches),
    ("What to do next", decision.next_steps),
)
_PARTS: _Makers = (
    ("Plan", plans),
    ("Further stretches under target", decision.further_stretches),
    ("Not analysed", results.not_analysed),
    ("Along the road", results.along_the_road),
    ("Warnings", results.warnings),
    ("Probability of failure", probabilities),
    ("Rain", rain),
    ("Earthquake movement", movements),
    ("Remedies", remedies),
    ("Inputs and assumptions", basis),
    ("Calculation sheets", sheets),
    ("Every section", results.every_section),
)
_ROADS_NAMED = 3


def document_of(contents: Contents, stop_if_cancelled: Callable[[], None]) -> Document:
    def made(makers: _Makers) -> Iterator[Part]:
        for heading, make in makers:
            blocks = []
            for block in make(contents):
                stop_if_cancelled()
                blocks.append(block)
            if blocks:
                yield Part(heading, blocks)

    program, today, given = f"Slope Corridor {_version()}", str(datetime.date.today()), contents.title_block
    roads = [road for road in contents.by_road if road]
    title_block = [
        ("Project", given.project),
        ("Road", ", ".join(roads) if len(roads) <= _ROADS_NAMED else f"{len(roads):,} routes"),
        ("Program", program),
        ("Prepared by", given.prepared_by),
        ("Checked by", given.checked_by),
        ("Date", today),
    ]
    return Document(given.title, title_block, f"{program} · {today}", list(made(_FIRST_PAGE)), list(made(_PARTS)))


def _version() -> str:
    metadata = configparser.ConfigParser()
    metadata.read(Path(__file__).parents[2] / "metadata.txt", encoding="utf-8")
    return metadata["general"]["version"]
