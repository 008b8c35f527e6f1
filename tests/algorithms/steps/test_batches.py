import pytest

from slopecorridor.algorithms.steps import batches


def leads(count):
    """How many items had been fetched when each was passed on."""
    fetched = []
    passed = [(item, len(fetched)) for item in batches.in_batches(fetched.append(i) or i for i in range(count))]
    assert [item for item, _ in passed] == list(range(count))
    return [lead for _, lead in passed]


@pytest.mark.parametrize(("seconds_each", "expected"), [(0, [16] * 16 + [18] * 2), (1, list(range(1, 19)))])
def test_quick_items_come_in_batches_and_slow_ones_singly(monkeypatch, seconds_each, expected):
    ticks = iter(range(100))
    monkeypatch.setattr(batches, "monotonic", lambda: next(ticks) * seconds_each)
    assert leads(18) == expected
