import json

import numpy as np
import pytest

from slopecorridor.engine.model.line_text import line_texts


def by_python(line):
    return json.dumps((line.round(3) + 0.0).tolist(), separators=(",", ":"))


@pytest.mark.parametrize("size", [0.002, 1, 100, 9999, 10_001, 1e7])
def test_the_text_is_that_of_the_json_module(size):
    random = np.random.default_rng(1)
    lines = [random.uniform(-size, size, (count, 2)) for count in (2, 5000, 3)]
    assert line_texts(lines) == [by_python(line) for line in lines]


def test_zeros_and_carries():
    line = np.array([[-0.0004, 0.0], [-0.001, 10.0], [9.9996, 1200.05], [-9999.999, 100.5]])
    assert line_texts([line]) == ["[[0.0,0.0],[-0.001,10.0],[10.0,1200.05],[-9999.999,100.5]]"]
    assert line_texts([np.array([[0.0, 9999.9996], [1, 2]])]) == ["[[0.0,10000.0],[1.0,2.0]]"]


def test_a_missing_height_is_never_written_as_a_number():
    with pytest.raises(ValueError, match="range"):
        line_texts([np.array([[0.0, np.nan], [1, 2]])])
