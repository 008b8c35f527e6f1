import pytest

from support.continuum_examples import (
    LIDAR_SECTIONS,
    REDUCTIONS,
    SEEPAGE,
    SPIRALS,
    SPIRALS_WITH_SEEPAGE,
    beside_spencer,
)

CHECKS = [(row, 0.01) for row in (*SEEPAGE, *SPIRALS, *REDUCTIONS)] + [(row, 0.05) for row in SPIRALS_WITH_SEEPAGE]


@pytest.mark.parametrize(("row", "tolerance"), CHECKS, ids=[row[0] for row, _ in CHECKS])
def test_known_answer(row, tolerance):
    _, expected, _, ours = row
    assert ours() == pytest.approx(expected, rel=tolerance)


@pytest.mark.parametrize("number", LIDAR_SECTIONS)
def test_strength_reduction_is_near_spencer_on_real_ground(number):
    by_elements, by_slices = beside_spencer(number)
    assert by_elements == pytest.approx(by_slices, rel=0.10)
