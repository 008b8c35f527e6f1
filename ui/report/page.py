"""Puts the report's parts in order, and writes the file."""

from __future__ import annotations

import configparser
import datetime
from collections.abc import Callable
from pathlib import Path

from ..palette import RATING_COLOURS
from . import follow_ups, results
from .basis import basis
from .contents import Contents
from .markup import Html, tag
from .probabilities import probabilities
from .rain import rain

_PARTS = (
    ("Summary", results.summary),
    ("Stretches under target", results.under_target),
    ("Plan", results.plan),
    ("Not analysed", results.not_analysed),
    ("Along the road", results.along_the_road),
    ("Warnings", results.warnings),
    ("Probability of failure", probabilities),
    ("Rain", rain),
    ("Earthquake movement", follow_ups.movements),
    ("Remedies", follow_ups.remedies),
    ("Inputs and assumptions", basis),
    ("The worst sections", results.worst_sections),
    ("Every section", results.every_section),
)


def write_report(path: Path, contents: Contents, stop_if_cancelled: Callable[[], None]) -> None:
    parts, links = [], []
    for heading, make in _PARTS:
        pieces = []
        for piece in make(contents):
            stop_if_cancelled()
            pieces.append(piece)
        if pieces:
            anchor = heading.lower().replace(" ", "-")
            parts.append(tag("section", tag("h2", heading), *pieces, id=anchor))
            links.append(tag("a", heading, href=f"#{anchor}"))
    colours = "".join(f"--{rating.replace(' ', '-')}:{colour};" for rating, colour in RATING_COLOURS.items())
    style = f":root{{{colours}}}\n" + Path(__file__).with_name("style.css").read_text(encoding="utf-8")
    meta = Html('<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">')
    byline = f"{len(contents.entries):,} sections · Slope Corridor {_version()} · {datetime.date.today()}"
    page = tag(
        "html",
        tag("head", meta, tag("title", contents.title), tag("style", Html(style))),
        tag("body", tag("h1", contents.title), tag("p", byline, class_="note"), tag("nav", *links), *parts),
        lang="en",
    )
    path.write_text(f"<!DOCTYPE html>\n{page}\n", encoding="utf-8", errors="replace")


def _version() -> str:
    metadata = configparser.ConfigParser()
    metadata.read(Path(__file__).parents[2] / "metadata.txt", encoding="utf-8")
    return metadata["general"]["version"]
