"""The cells of a table's rows as text and quantities. Every error gives the file, the row and the column."""

from __future__ import annotations

from contextlib import suppress

from ...model.errors import InputError
from .columns import Layout, datum_fault, find_columns
from .numbers import NumberReader, is_blank
from .table import Row, Table
from .units import is_us_factor, unit_factor

UNIT_ADVICE = "; if it is in another unit, put that in the heading"


class Cells:
    def __init__(self, table: Table, layout: Layout) -> None:
        self.table = table
        self.layout = layout
        self.columns, self.rows, unknown = find_columns(table, layout)
        self.warnings = [*table.notes, *unknown]
        positions = [column.position for key, column in self.columns.items() if key in layout.quantities]
        self._numbers = NumberReader((row.cells[i] for row in table.rows for i in positions), table.expects_commas)

    def text(self, row: Row, key: str) -> str:
        cell = row.cells[self.columns[key].position] if key in self.columns else ""
        return "" if key != "name" and is_blank(cell) else cell

    def unit(self, key: str) -> float | None:
        """The factor of the unit that a column's heading gives."""
        return self.columns[key].factor if key in self.columns else None

    def units_in(self, key: str) -> set[float | None]:
        """The factors that a column's numbers have, from its heading or their cells. None is for bare numbers."""
        units: set[float | None] = set()
        for row in self.rows if key in self.columns else ():
            # What is no number is reported when it is read.
            with suppress(InputError):
                own = self._numbers.read(self.text(row, key))[1]
                units.add(self.unit(key) or unit_factor(own, self.layout.quantities[key].unit))
        return units

    def assume_unit(self, keys: tuple[str, ...], factor: float) -> None:
        """For those of these columns that have bare numbers."""
        for key in keys:
            if factor != 1 and None in self.units_in(key):
                self.columns[key] = self.columns[key]._replace(factor=factor)

    def is_bare(self, key: str) -> bool:
        """Whether a column has numbers with no unit. Zero is the same in any unit."""
        return None in self.units_in(key) and any(self.text(row, key).strip("0.,") for row in self.rows)

    def check_units_agree(self) -> None:
        """A bare number is in SI, which is no safe guess in a table that has feet or pounds elsewhere."""
        in_us_units, bare = [], []
        for key, column in self.columns.items():
            own = self.layout.quantities[key].unit if key in self.layout.quantities else ""
            heading = repr(self.table.header[column.position])
            if own not in ("", "degrees"):
                if any(unit and is_us_factor(unit, own) for unit in self.units_in(key)):
                    in_us_units.append(heading)
                if self.is_bare(key):
                    bare.append(heading)
        if in_us_units and bare:
            raise self.table.error(
                f"{in_us_units[0]} is in US units, but no unit is given for {', '.join(bare)}. "
                "Put the unit in each heading, such as (ft) or (m), and (psf) or (kPa)"
            )

    def require(self, row: Row, key: str, hint: str = "") -> None:
        if key not in self.columns:
            found = ", ".join(filter(None, self.table.header))
            raise self.table.error(f"has no column for {key}; its columns are: {found}")
        if not self.text(row, key):
            raise self.error(row, key, f"is empty{hint}")

    def quantities(self, row: Row, keys: tuple[str, ...]) -> dict[str, float]:
        """Those that are not blank, in the engine's units."""
        values = {}
        for key in keys:
            try:
                value = self._quantity(row, key) if self.text(row, key) else None
            except InputError as error:
                raise self.error(row, key, str(error)) from error
            if value is not None:
                values[key] = value
        return values

    def _quantity(self, row: Row, key: str) -> float | None:
        return self._measure(row, key)[0]

    def _measure(self, row: Row, key: str) -> tuple[float, bool]:
        """The value, and whether the table gave its unit."""
        cell, allowed, factor = self.text(row, key), self.layout.quantities[key], self.columns[key].factor
        number, unit = self._numbers.read(cell)
        if unit:
            own = unit_factor(unit, allowed.unit)
            if own is None:
                raise InputError(f"{cell[:40]!r} is not a number")
            if factor not in (None, own):
                raise InputError(f"{cell!r} is not in the unit of the column")
            if fault := datum_fault(key, unit):
                raise InputError(fault)
            factor = own
        # Twelve figures drop the binary noise of a conversion.
        value = float(f"{number * (factor or 1):.12g}")
        fault = allowed.fault(value)
        if fault:
            raise InputError(fault + (UNIT_ADVICE if factor is None and allowed.unit == "kN/m³" else ""))
        return value, factor is not None

    def error(self, row: Row, key: str, message: str) -> InputError:
        return self.table.error(message, row.number, self.columns[key].position)

    def warn(self, row: Row, key: str, message: str) -> None:
        self.warnings.append(self.table.locate(message, row.number, self.columns[key].position))
