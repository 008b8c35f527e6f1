import io

import numpy as np

from slopecorridor.engine.model.load_cases import LoadCase
from slopecorridor.ui.report import results
from slopecorridor.ui.report.blocks import Table, Text
from slopecorridor.ui.report.contents import Contents, Entry, Place, TitleBlock


def test_a_long_roads_chart_and_list_stay_small_and_keep_its_one_bad_section():
    contents = Contents(TitleBlock(""), io.BytesIO(), load_cases={LoadCase("site"): None})
    for number in range(28_000):
        fs, rating = (0.9, "unstable") if number == 27_001 else (2.0, "adequate")
        place = Place(number, "", "Road", 3.0 * number, 3 * number - 1.5, 3 * number + 1.5)
        contents.entries.append(Entry(place, rating, "ok", fs, 1.5, {"site": (fs, rating)}, (), None, None))
    picture, _ = results.along_the_road(contents)
    chainages, factors = picture.figure.axes[0].lines[0].get_data()
    assert len(factors) <= 600
    assert (chainages[np.argmin(factors)], min(factors)) == (81_003, 0.9)
    blocks = list(results.every_section(contents))
    (listed,) = (block.rows for block in blocks if isinstance(block, Table))
    assert (len(listed), listed[-1][0].text) == (2500, "27001")
    assert any("2,500 worst of 28,000" in block.text for block in blocks if isinstance(block, Text))
