import pytest

from slopecorridor import api
from support.shared import shared

RISING = "hour,rain (mm)|1,1|2,3|3,3|4,4|5,6|6,9"


@pytest.fixture
def read(tmp_path):
    def reading(text, **choices):
        (tmp_path / "rain.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        return api.read_rain(tmp_path / "rain.csv", log=print, **choices)

    return reading


@pytest.mark.parametrize(
    "text",
    [
        "date,rain (mm)|2024-07-13 23:00,2.54|2024-07-14 00:00,5.08",
        "Timestamp,Rain_in|2024-07-14T00:00:00+01:00,0.2|2024-07-13T22:00:00Z,0.1",
        "date,station,rain|,,in|2024-07-13 23:00,A,0.1|2024-07-14 00:00,A,0.2",
        "Datum;Zeit;Niederschlag in mm|13.07.2024;23:00;2,54|13.07.2024;24:00;5,08",
        "Date Time,Intensity (in/hr)|7/13/24 11:00 PM,0.1|7/14/24 12:00 AM,0.2",
        "Gauge 7|date,precip_mm,temperature|13-Jul-2024 23:00,2.54,9|14-Jul-2024 00:00,5.08,8",
        "year,month,day,hour,rainfall (cm)|2024,7,13,23,0.254|2024,7,14,0,0.508",
        "date,rain (mm)|45486.958333,2.54|45487,5.08",
        "Datum;Zeit;Regen (mm)|45486;23:00;2,54|45487;00:00;5,08",
        "date,cumulative rain (in)|2024-07-13 22:00,7.1|2024-07-13 23:00,7.2|2024-07-14 00:00,7.4",
        "date,station,rain mm/h|2024071323,A,2.54|2024071400,A,5.08",
    ],
)
def test_the_usual_spellings(read, text):
    rain = read(text)
    assert (rain.start, list(rain.hours)) == ("2024-07-13T22:00:00", [1, 2])
    assert rain.depths == pytest.approx([2.54, 5.08])


@pytest.mark.parametrize(
    ("text", "message", "answer", "depths"),
    [
        ("date,rain|2024-07-01,1|2024-07-02,2", "has no unit", {"rain_unit": "in"}, [25.4, 50.8]),
        ("date,rain (0.1 mm)|2024-07-01,1|2024-07-02,2", "has no unit", None, None),
        ("date,rain (mm)|01/07/2024,1|02/07/2024,2", "01 July or 07 January", {"date_order": "day-first"}, [1, 2]),
        ("date,A (mm),Bo (mm)|2024-07-01,1,3|2024-07-02,2,4", "choose one gauge", {"station": "bo"}, [3, 4]),
        ("date,rain (mm)|2024-07-01,1|2024-07-02,2|2024-07-04,3", "gaps of 24 h", {"gaps": "dry"}, [1, 2, 0, 3]),
        ("date,rain (mm)|2024-07-01,1|2024-07-02,-999|2024-07-03,3", "gaps", {"gaps": "wettest"}, [1, 3, 3]),
        ("date,rain (mm)|2024-07-01,T|2024-07-02,1|2024-07-03,", "gaps", {"rain_end": "2024-07-02"}, [0, 1]),
        ("date,rain (mm)|2024-07-01,1|2024-07-03,2|2024-07-05,3", "of 48 h", {"gaps": "dry"}, [1, 0, 2, 0, 3]),
        ("date,rain (mm)|2024-07-01 01:00,1|2024-07-01 02:00,999.9", "more than has ever fallen", None, None),
        ("date,rain (mm)|24/07/10,1|24/07/11,2", "row 3: '24/07/11' seems to start with its year", None, None),
        ("hour,rain (mm)|1,1|2,1|3,1|4,1|6,1", "first at hour 4", {"gaps": "dry"}, [1, 1, 1, 1, 0, 1]),
        ("date,rain (mm)|2024-07-01,1|2024-07-02,9999", "more than has ever fallen", None, None),
        ("date,rain (mm)|2024-07-01,1|2024-07-01,2", "same time as row 2", None, None),
        ("date,rain (mm)|2024-07-01,1|2024-07-32,2", "row 3: '2024-07-32' is not a date", None, None),
        ("2024-07-01,1|2024-07-02,2", "has no unit", {"rain_unit": "0.2 mm"}, [0.2, 0.4]),
        ("Vielha|13/07/2024;23:00;1,5|14/07/2024;00:00;2", "has no unit", {"rain_unit": "mm"}, [1.5, 2]),
        ("2024-07-01 01:00 1|2024-07-01 02:00 2", "has no unit", {"rain_unit": "mm"}, [1, 2]),
        ("2024-07-01,|2024-07-02,2", "has no unit", {"rain_unit": "mm", "gaps": "dry"}, [0, 2]),
        ("45474,1|45475,2", "has no unit", {"rain_unit": "mm"}, [1, 2]),
        ("2024-07-01,9,1|2024-07-02,8,2", "column 2, column 3", {"station": "3", "rain_unit": "mm"}, [1, 2]),
        ("1,5|2,6", "add one above the readings", None, None),
        ("time,rain (mm)|36000,1|39600,2", "for elapsed time", None, None),
        ("hour,cum rain (mm)|1,20|2,19.9|3,24|4,3", "but falls", {"rain_values": "running-total"}, [20, 0, 4, 3]),
        ("hour,accumulated (mm)|1,5|2,1", "but falls", {"rain_values": "per-interval"}, [5, 1]),
        (RISING, "keeps rising", {"rain_values": "running-total"}, [1, 2, 0, 1, 2, 3]),
        (RISING, "keeps rising", {"rain_values": "per-interval"}, [1, 3, 3, 4, 6, 9]),
        ("hour,cum rain (mm)|1,1|2,|3,6", "gaps of 1 h", {"gaps": "dry"}, [1, 0, 5]),
    ],
)
def test_what_is_in_doubt_is_asked(read, text, message, answer, depths):
    with pytest.raises(api.InputError, match=message):
        read(text)
    if answer:
        rain = read(text, **answer)
        assert rain.depths == pytest.approx(depths)
        assert [item.code for item in rain.findings] == ["rain-gaps"] * ("gaps" in answer)


@pytest.mark.parametrize(
    ("period", "start", "depths"),
    [({"rain_start": "2024-07-04"}, "07-04", [0, 3, 4]), ({"rain_end": "2024-07-04"}, "07-01", [1, 2, 0])],
)
def test_a_gap_at_an_end_of_the_period_is_still_a_gap(read, period, start, depths):
    text = "date,rain (mm)|2024-07-01,1|2024-07-02,2|2024-07-06,3|2024-07-07,4"
    with pytest.raises(api.InputError, match="gaps of 48 h"):
        read(text, **period)
    rain = read(text, **period, gaps="dry")
    assert (rain.start, rain.duration, list(rain.depths)) == (f"2024-{start}T00:00:00", 96, depths)


def test_a_period_beyond_the_record_is_told(read, capsys):
    assert read("date,rain (mm)|2024-07-01,1|2024-07-02,2", rain_end="2024-07-09").duration == 48
    assert "covers only part of the period" in capsys.readouterr().out


def test_a_logger_with_no_headings():
    path = shared("data/rain/waMVD116_14d.txt")
    rain = api.read_rain(path, rain_unit="0.01 in", station="column 6", gaps="dry", log=print)
    tips = sum(int(line.split("\t")[5]) for line in path.read_text().splitlines())
    assert (rain.start, rain.depths.sum()) == ("2015-12-17T23:45:00", pytest.approx(0.254 * tips))


def test_seven_stacked_stations():
    path = shared("data/rain/val_daran_precipitation_data.csv")
    with pytest.raises(api.InputError, match="Lac Redon"):
        api.read_rain(path, rain_unit="mm")
    rain = api.read_rain(path, rain_unit="mm", station="Bonaigua", log=print)
    assert (rain.start, rain.duration) == ("2012-01-01T00:00:00", 547 * 24)
    assert rain.most_in(24) == pytest.approx(108.9)
