"""Table layers, workbooks and typed rows to the engine's Table."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from osgeo import gdal, ogr
from qgis.core import QgsFeature, QgsFeatureRequest, QgsFeatureSource, QgsVectorLayer

from ...engine.formats.tables.table import MAX_ROWS, IsHeading, Row, Table, find_header
from ...engine.formats.tables.text import read_text_table
from ...engine.model.errors import InputError
from ..framework.addresses import Address
from ..framework.compat import plain

WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_TEXT = (".csv", ".tsv", ".txt", ".tab", ".psv", ".dat", ".prn", ".asc")


def file_table(address: Address, is_heading: IsHeading) -> Table:
    if address.path.suffix.lower() in WORKBOOKS:
        return _workbook_table(address, is_heading)
    return read_text_table(address.path, is_heading)


def layer_table(layer: QgsVectorLayer, is_heading: IsHeading) -> Table:
    """Text files and workbooks are read from disk: QGIS misreads title rows and semicolons with no error."""
    address = file_of(layer)
    if address is None:
        return feature_table(layer, is_heading)[0]
    if layer.isModified() or layer.subsetString():
        raise InputError(
            f"{layer.name()} is read from its file, which lacks the layer's filter and unsaved edits. "
            "Save the edits and clear the filter, or export the layer."
        )
    return file_table(address, is_heading)


def file_of(layer: QgsVectorLayer) -> Address | None:
    """Its text file or workbook, if it has one."""
    address = Address.parse(layer.source())
    return address if layer.providerType() == "delimitedtext" or is_plain_file(address) else None


def typed_table(source: str, header: Sequence[str], value: object) -> Table | None:
    """From a matrix parameter, whose cells come in one flat list. None if nothing was typed."""
    items = value if isinstance(value, (list, tuple)) else _text(value).split(",")
    cells = [
        _text(cell).strip() for item in items for cell in (item if isinstance(item, (list, tuple)) else [item])
    ]
    if not any(cells):
        return None
    width = len(header)
    if len(cells) % width:
        raise InputError(f"{source}: each row needs {width} cells ({', '.join(header)}); {len(cells)} were given")
    rows = [Row(i // width + 1, cells[i : i + width]) for i in range(0, len(cells), width)]
    return Table(source, tuple(header), tuple(row for row in rows if any(row.cells)))


def is_plain_file(address: Address) -> bool:
    # MapInfo uses .tab as well, with a .dat beside it.
    is_mapinfo = address.path.suffix.lower() == ".tab" and address.path.with_suffix(".dat").exists()
    return address.path.suffix.lower() in _TEXT + WORKBOOKS and address.is_file and not is_mapinfo


def _text(value: object) -> str:
    if isinstance(value, float):
        # An exponent keeps 1.125 from looking like a thousand and more.
        return f"{value!r}e0" if repr(value)[-4:-3] == "." and "e" not in repr(value) else repr(value)
    return "" if plain(value) is None else str(value)


def feature_table(source: QgsFeatureSource, is_heading: IsHeading) -> tuple[Table, list[QgsFeature]]:
    """A layer's attributes, and its features: the first is row 1."""
    request = QgsFeatureRequest().setLimit(MAX_ROWS + 1)
    features = sorted(source.getFeatures(request), key=lambda feature: (feature.id() < 0, abs(feature.id())))
    rows = [Row(i, [_text(value) for value in feature.attributes()]) for i, feature in enumerate(features, 1)]
    return Table.from_rows(source.sourceName(), [Row(0, source.fields().names()), *rows], is_heading), features


def workbook_sheets(address: Address) -> dict[str, list[Row]]:
    name = address.path.name
    sheets = {}
    with _every_row_as_data(), suppress(RuntimeError):
        workbook = ogr.Open(str(address.path))
        for sheet in workbook or ():
            if address.layer in (None, sheet.GetName()):
                sheets[sheet.GetName()] = [_sheet_row(feature) for feature in sheet]
    if not sheets:
        raise InputError(f"{name}: cannot be read as a workbook, or lacks the sheet that was asked for")
    return sheets


def _workbook_table(address: Address, is_heading: IsHeading) -> Table:
    name, sheets = address.path.name, workbook_sheets(address)
    counts = {title: find_header([row.cells for row in rows], is_heading)[1] for title, rows in sheets.items()}
    likely = [title for title, count in counts.items() if count > 3 or count == max(counts.values()) > 1]
    if len(likely) > 1:
        raise InputError(
            f"{name}: the sheets {' and '.join(map(repr, likely))} could each be the table; "
            "add the one you mean to the project, and choose that layer"
        )
    title = max(counts, key=lambda title: counts[title])
    return Table.from_rows(f"{name}, sheet {title!r}", sheets[title], is_heading)


def _sheet_row(feature: ogr.Feature) -> Row:
    return Row(feature.GetFID(), [_text(feature.GetField(i)) for i in range(feature.GetFieldCount())])


@contextmanager
def _every_row_as_data() -> Iterator[None]:
    options = {f"OGR_{kind}_HEADERS": "DISABLE" for kind in ("XLSX", "XLS", "ODS")}
    options.update({f"OGR_{kind}_FIELD_TYPES": "STRING" for kind in ("XLSX", "XLS", "ODS")})
    before = {key: gdal.GetThreadLocalConfigOption(key, None) for key in options}
    try:
        for key, value in options.items():
            gdal.SetThreadLocalConfigOption(key, value)
        yield
    finally:
        for key, value in before.items():
            gdal.SetThreadLocalConfigOption(key, value)
