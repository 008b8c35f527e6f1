import pytest

from slopecorridor.engine.formats.tables.rate_table import RATES, read_rates
from slopecorridor.engine.formats.tables.text import read_text_table
from slopecorridor.engine.model.errors import InputError
from support.remedy_examples import TABLE_12

OTHERS = "fill,m3,2\ngeogrid,m2,3\nfacing,m2,4\n"


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "rates.csv").write_text(text, encoding="utf-8")
        return read_rates(read_text_table(tmp_path / "rates.csv", RATES.vocabulary.knows))

    return read


def test_table_12_in_the_papers_words_with_decimal_commas(read):
    rates, warnings = read(
        "Schedule of rates\nName of element;Rate (Rs);Premium\nExcavation;90;1,65\nWall material;120;1,65\n"
        "Geogrid used;600;1,3\nFinishing and dressing material;10%;-\nFascia element;1 200,00;1,3\n"
    )
    assert (rates.cost(TABLE_12), rates.currency) == (3_434_200.20, "Rs")
    assert "no rate for drain pipe, bored drain, land" in warnings[0]


def test_one_currency_may_be_spelt_two_ways(read):
    assert read("item,unit,rate,currency\nexcavation,m3,1,rs.\nland,m2,Rs 2\n" + OTHERS)[0].currency == "Rs"
    assert read("item,unit,rate (EUR)\nexcavation,m3,1 €\n" + OTHERS)[0].currency == "EUR"


def test_other_units_are_converted(read):
    rates, _ = read("item,unit,rate\nexcavation,cu. yd,$10\nland,per ha,$20000\n" + OTHERS)
    assert (rates.items["excavation"].rate, rates.items["land"].rate) == pytest.approx(
        (10 / 0.764555, 2), rel=1e-6
    )
    assert rates.currency == "$"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("item,unit,rate\n" + OTHERS, "no rate for excavation"),
        ("item,unit,rate\nexcavaton,m3,1\n" + OTHERS, "row 2.*nearest known one is 'excavation'"),
        ("item,unit,rate\nexcavation,tonne,1\n" + OTHERS, "cannot be priced by 'tonne'; use m3"),
        ("item,unit,rate\nexcavation,m3,-1\n" + OTHERS, "must be from 0"),
        ("item,unit,rate\nexcavation,m3,cheap\n" + OTHERS, "not a number"),
        ("item,unit,rate\nexcavation,m3,\n" + OTHERS, "is empty"),
        ('item,unit,rate\nexcavation,m3,"1,200"\n' + OTHERS, "could be 1200 or 1.2"),
        ("item,unit,rate\nfill,m3,1\n" + OTHERS, "fill is given twice"),
        ("item,unit,rate,premium\nexcavation,m3,1,65%\n" + OTHERS, "must be from 1 to 10"),
        ("item,unit,rate\nexcavation,m3,€1\nland,m2,$1\n" + OTHERS, "mixes the currencies"),
    ],
)
def test_a_bad_table_is_refused_by_name(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
