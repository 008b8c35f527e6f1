"""Errors whose text is written for the user."""

from __future__ import annotations

import difflib
from collections.abc import Iterable


class InputError(Exception):
    """The input cannot be used. The message names the cause."""


class CancelledError(Exception):
    """The user stopped the run."""


def unknown_name(kind: str, name: str, known: Iterable[str]) -> str:
    """A message for a misspelt name, with the nearest known one."""
    choices = list(known)
    nearest = difflib.get_close_matches(name.lower(), choices, n=1, cutoff=0)
    hint = f"; the nearest known one is {nearest[0]!r}" if nearest else ""
    return f"unknown {kind} {name!r}{hint}"


class OptionError(InputError):
    """A fault in a call's options, and not in its section. It names them in backquotes, to be respelt as flags."""
