"""The table of rates: one row for each item, with its rate and, if wanted, its unit, premium and currency."""

from __future__ import annotations

import re
import unicodedata

from ...model.errors import InputError, unknown_name
from ...model.limits import Range
from ...studies.remedies.costs import FINISHING, UNITS, Rate, Rates
from .cells import Cells
from .columns import Layout
from .headings import Vocabulary
from .numbers import NumberReader
from .table import Row, Table
from .units import FOOT

COLUMNS = ("item", "unit", "rate", "premium")
RATES = Layout(
    texts=("item", "unit", "rate", "currency"),
    # A multiplier. Under 1 is refused, since 0.65 might mean 65% more.
    quantities={"premium": Range(1, 10)},
    aliases={
        "item": "name, element, name of element, work, material",
        "unit": "units, per, uom",
        "rate": "price, unit rate, unit price, unit cost, cost, cost per unit",
        "premium": "multiplier, factor",
    },
    decisive=("rate", "unit"),
)
_ITEMS = Vocabulary(
    {
        "excavation": ["cut", "digging"],
        "fill": ["wall material", "granular fill", "backfill", "wall fill"],
        "geogrid": ["grid", "geogrids", "geogrid used"],
        "facing": ["fascia", "facia", "fascia element"],
        FINISHING: ["finishing and dressing", "finishing and dressing material"],
        "drain pipe": ["pipe", "drain pipes", "perforated pipe"],
        "bored drain": ["bored drains", "horizontal drain", "horizontal drains"],
        "land": ["land take"],
        "rock fill": ["rockfill", "rock"],
        "soil nail": ["soil nails", "nail", "nails"],
        "mesh": ["steel mesh", "nail facing", "shotcrete"],
    }
)
_REQUIRED = ("excavation", "fill", "geogrid", "facing")
_YARD = 3 * FOOT
# The size of each unit, in the item's own.
_SIZES: dict[str, dict[str, float]] = {
    "m3": {"m3 cum cubicmetre cubicmeter": 1, "yd3 cy cuyd": _YARD**3, "ft3 cf cft cuft": FOOT**3},
    "m2": {
        "m2 sqm squaremetre squaremeter": 1,
        "yd2 sy sqyd": _YARD**2,
        "ft2 sf sqft": FOOT**2,
        "ha": 1e4,
        "acre": 43560 * FOOT**2,
    },
    "m": {"m lm rm rmt metre meter": 1, "ft lf": FOOT, "yd": _YARD},
    "% of fill": {"% %offill percent": 1},
}
_MONEY = r"[A-Z]{0,2}[$¢£¥₠-₿]|Rs\.?|[A-Z]{3}"
# The codes that each sign may stand beside, as in a column headed EUR whose cells show €.
_CODES = {"€": "eur", "£": "gbp", "₹": "inr", "rs": "inr lkr npr pkr", "¥": "cny jpy", "$": "aud cad nzd sgd usd"}
_PRICE = re.compile(rf"(?P<before>{_MONEY})? ?(?P<number>.*?) ?(?P<after>{_MONEY})?")


def read_rates(table: Table, currency: str | None = None) -> tuple[Rates, list[str]]:
    """The rates, and the assumptions made. `currency` is the user's name for it, which goes before the table's."""
    cells, named = Cells(table, RATES), _currency_in_heading(table)
    numbers = NumberReader((_price(cells.text(row, "rate"))[0] for row in cells.rows), table.expects_commas)
    items: dict[str, Rate] = {}
    for row in cells.rows:
        cells.require(row, "item")
        known = _ITEMS.match(cells.text(row, "item"))
        if known is None:
            raise cells.error(row, "item", unknown_name("item", cells.text(row, "item")[:40], UNITS))
        if known.key in items:
            raise cells.error(row, "item", f"{known.key} is given twice")
        if not cells.text(row, "rate") and known.key not in _REQUIRED and "rate" in cells.columns:
            continue
        cells.require(row, "rate")
        text, sign = _price(cells.text(row, "rate"))
        size = _size(cells, row, known.key, cells.text(row, "unit") or known.unit)
        premium = cells.quantities(row, ("premium",)).get("premium", 1.0)
        items[known.key] = Rate(_rate(cells, row, numbers, text, known.key) / size, premium)
        named.append(cells.text(row, "currency") or sign)
    if missing := [item for item in _REQUIRED if item not in items]:
        raise table.error(f"has no rate for {', '.join(missing)}; give 0 for what costs nothing")
    spellings = {unicodedata.normalize("NFKC", name).casefold().rstrip("."): name for name in named if name}
    currencies = [name for key, name in spellings.items() if not spellings.keys() & _CODES.get(key, "").split()]
    if len(currencies) > 1:
        raise table.error(f"mixes the currencies {' and '.join(currencies)}; use one")
    if unpriced := [item for item in UNITS if item not in items]:
        cells.warnings.append(table.locate(f"has no rate for {', '.join(unpriced)}, which the costs leave out."))
    return Rates(items, currency or next(iter(currencies), None)), cells.warnings


def _currency_in_heading(table: Table) -> list[str]:
    """As in `Rate (EUR)`."""
    named = []
    for i, text in enumerate(table.header):
        heading = RATES.vocabulary.match(text)
        if heading and heading.key == "rate" and re.fullmatch(_MONEY, heading.unit):
            named.append(heading.unit)
        elif heading and heading.key == "rate" and heading.unit:
            raise table.error("must name only a currency; give each item's unit in a column named unit", column=i)
    return named


def _price(cell: str) -> tuple[str, str]:
    """The number, and the currency written beside it."""
    found = _PRICE.fullmatch(cell)
    return (found["number"], found["before"] or found["after"] or "") if found else (cell, "")


def _rate(cells: Cells, row: Row, numbers: NumberReader, text: str, item: str) -> float:
    try:
        rate, rest = numbers.read(text)
    except InputError as error:
        raise cells.error(row, "rate", str(error)) from error
    if rest and not (rest == "%" and item == FINISHING):
        raise cells.error(row, "rate", f"{text[:40]!r} is not a number")
    if fault := (Range(0, 100, "%") if item == FINISHING else Range(0, 1e12)).fault(rate):
        raise cells.error(row, "rate", fault)
    if item == FINISHING and 0 < rate < 1 and not rest:
        cells.warn(row, "rate", f"is read as {rate:g}% of the fill's cost.")
    return rate


def _size(cells: Cells, row: Row, item: str, unit: str) -> float:
    spelling = re.sub(r"^per|[\s^./]", "", unicodedata.normalize("NFKC", unit).casefold().replace("percent", "%"))
    for spellings, size in _SIZES[UNITS[item]].items():
        if not spelling or spelling in spellings.split():
            return size
    column = "unit" if cells.text(row, "unit") else "item"
    raise cells.error(row, column, f"{item} cannot be priced by {unit[:20]!r}; use {UNITS[item]}")
