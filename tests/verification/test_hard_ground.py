"""Real terrain on which circles stop high, against the best slip that an independent solver has verified."""

import json

import pytest

from support.sections import factor
from support.shared import shared_files


@pytest.mark.parametrize("path", shared_files("hard"))
def test_the_automatic_search_comes_within_3_percent_of_the_best_slip_known(path):
    known = json.loads(path.read_text())
    ratio = factor(known["section"], search="auto", min_depth=1, by_side=True) / known["best"]["fs"]
    assert ratio < 1.03
