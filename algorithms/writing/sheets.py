"""Rows of text to a file that a spreadsheet opens."""

from __future__ import annotations

import csv
from pathlib import Path

from osgeo import ogr

from ..framework.outputs.gdal_files import write_with_gdal
from ..framework.outputs.spreadsheets import as_text

_DRIVERS = {".xlsx": "XLSX", ".ods": "ODS"}


def write_sheet(path: Path, title: str, rows: list[list[str]]) -> None:
    """The first row is the header."""
    if path.suffix.lower() == ".csv":
        # Without the byte-order mark, Excel reads UTF-8 as the local code page.
        with path.open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file).writerows([as_text(cell) for cell in row] for row in rows)
        return
    write_with_gdal(path, _DRIVERS[path.suffix.lower()], lambda workbook: _fill(workbook, title, rows))


def _fill(workbook: ogr.DataSource, title: str, rows: list[list[str]]) -> None:
    sheet = workbook.CreateLayer(title, geom_type=ogr.wkbNone)
    for heading in rows[0]:
        sheet.CreateField(ogr.FieldDefn(heading, ogr.OFTString))
    for row in rows[1:]:
        feature = ogr.Feature(sheet.GetLayerDefn())
        for i, cell in enumerate(row):
            if cell:
                feature.SetField(i, cell)
        sheet.CreateFeature(feature)
