"""The table that a parameter gives, as a file or as a layer."""

from __future__ import annotations

from ...engine.formats.tables.table import IsHeading, Table
from ..framework.addresses import Address
from ..framework.run import Run
from ..reading.tables import file_of, file_table, is_plain_file, layer_table


def read_table(run: Run, name: str, is_heading: IsHeading) -> Table:
    if address := _named_file(run, name):
        run.inputs[name] = run.value(name)
        return file_table(address, is_heading)
    return layer_table(run.layer(name), is_heading)


def is_read_from_file(run: Run, name: str) -> bool:
    return bool(_named_file(run, name) or file_of(run.layer(name)))


def _named_file(run: Run, name: str) -> Address | None:
    """QGIS need not be able to open it."""
    value = run.value(name)
    is_plain = isinstance(value, str) and "|subset=" not in value and is_plain_file(Address.parse(value))
    return Address.parse(value) if is_plain else None
