"""What passes between a run and its workers, and the loop of a worker in the pool.

Messages are JSON, since QGIS's plugin repository refuses code that loads pickles. They can hold plain values,
bytes, paths, arrays, and the dataclasses, named tuples and functions of this package, and nothing else.
"""

from __future__ import annotations

import base64
import dataclasses
import importlib
import json
import os
import sys
from collections.abc import Callable
from functools import cache
from itertools import chain
from pathlib import Path
from typing import IO, Any

import numpy as np

_PACKAGE = __name__.rsplit(".", 3)[0]
_GREETING = f"{sys.version_info[:2]} {np.__version__}\n".encode()
# A reply is one of these and the outcome.
DONE, FAILED = "done", "failed"


def encode(value: Any) -> bytes:
    return json.dumps(_flatten(value), separators=(",", ":")).encode() + b"\n"


def receive(pipe: IO[bytes]) -> Any:
    line = pipe.readline()
    if not line.endswith(b"\n"):
        raise EOFError
    return decode(line)


def decode(line: bytes) -> Any:
    return _tuples(json.loads(line, object_hook=_rebuild))


def answer(function: Callable[..., Any], item: Any, is_cancelled: Callable[[], bool]) -> bytes:
    try:
        return encode((DONE, function(item, is_cancelled)))
    except Exception:  # The sender does the item again, so that a real error surfaces with its own type.
        return encode((FAILED, None))


def read_greeting(pipe: IO[bytes]) -> bool:
    return pipe.readline() == _GREETING


def serve() -> None:
    # Keeps the pipe to itself, so that a library's stray print cannot corrupt a message.
    with os.fdopen(os.dup(1), "wb") as replies:
        os.dup2(2, 1)
        function = receive(sys.stdin.buffer)
        replies.write(_GREETING)
        while True:
            replies.flush()
            replies.write(answer(function, receive(sys.stdin.buffer), lambda: False))


def _flatten(value: Any) -> Any:
    """Tuples, the commonest container, become JSON arrays; every other kind is tagged."""
    if value is None or isinstance(value, (str, int, float)):
        return value
    if type(value) is tuple:
        if _is_line(value):
            return {"line": value}
        return [item if type(item) is float else _flatten(item) for item in value]
    if isinstance(value, list):
        return {"list": _flatten(tuple(value))}
    if isinstance(value, dict):
        return {"dict": _flatten(tuple(value.items()))}
    if isinstance(value, bytes):
        return {"bytes": base64.b64encode(value).decode()}
    if isinstance(value, Path):
        return {"path": str(value)}
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, np.ndarray):
        return {"array": [value.ravel().tolist(), value.dtype.str, value.shape]}
    if isinstance(value, tuple):
        return {"object": [_name(type(value)), _flatten(tuple(value))]}
    if dataclasses.is_dataclass(value):
        kind: Any = type(value)
        values = tuple([getattr(value, name) for name in _field_names(kind)])
        return {"object": [_name(kind), _flatten(values)]}
    return {"function": _name(value)}


def _is_line(value: tuple[Any, ...]) -> bool:
    """Lines of points are most of every message, so they are not taken apart."""
    is_nested = len(value) > 2 and set(map(type, value)) == {tuple}
    return is_nested and set(map(type, chain.from_iterable(value))) == {float}


@cache
def _field_names(kind: Any) -> tuple[str, ...]:
    return tuple(field.name for field in dataclasses.fields(kind))


def _name(definition: Any) -> str:
    module = getattr(definition, "__module__", "")
    if not module.startswith(f"{_PACKAGE}.") or not hasattr(definition, "__qualname__"):
        raise TypeError(f"{definition!r} cannot be sent to a worker")
    return f"{module[len(_PACKAGE) :]}:{definition.__qualname__}"


def _rebuild(tagged: dict[str, Any]) -> Any:
    ((kind, value),) = tagged.items()
    if kind == "line":
        return tuple(map(tuple, value))
    if kind == "object":
        return _definition(value[0])(*_tuples(value[1]))
    if kind == "bytes":
        return base64.b64decode(value)
    if kind == "array":
        return np.array(value[0], dtype=value[1]).reshape(value[2])
    builders: dict[str, Any] = {"list": _List, "dict": dict, "path": Path, "function": _definition}
    return builders[kind](_tuples(value))


class _List(list):
    """A real list, told apart from the JSON arrays that stand for tuples."""


def _tuples(value: Any) -> Any:
    return tuple([_tuples(item) for item in value]) if type(value) is list else value


def _definition(name: str) -> Any:
    module, attribute = name.split(":")
    return getattr(importlib.import_module(_PACKAGE + module), attribute)
