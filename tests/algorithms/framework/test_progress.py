import re

import pytest

from support.qgis_app import Log, run

from slopecorridor.algorithms.framework import progress  # isort: skip


class Texts(Log):
    def __init__(self):
        super().__init__()
        self.now, self.texts = 0.0, []

    def setProgressText(self, text):  # noqa: N802
        self.texts.append((self.now, text))


def shown(monkeypatch, costs, **stage):
    log = Texts()
    monkeypatch.setattr(progress, "monotonic", lambda: log.now)
    bar = progress.Progress(log, len(costs), **stage)
    for cost in costs:
        log.now += cost
        bar.add()
    return log.texts


def minutes_in(text):
    hours, minutes = re.search(r"About (?:(\d+) h )?(\d+) min left, until \d\d:\d\d", text).groups(0)
    return 60 * int(hours) + int(minutes)


def test_a_steady_run_is_foretold_whatever_its_start_cost(monkeypatch):
    texts = shown(monkeypatch, [100] + [2] * 3600)
    assert texts.pop() == (7300, "3,601 of 3,601 done.")
    assert texts[0][1].startswith("6 of 3,601 done. About 2 h 0 min left")
    for now, text in texts:
        assert "Under a minute" in text if 7300 - now < 60 else minutes_in(text) == round((7300 - now) / 60)


def test_sections_from_a_checkpoint_do_not_set_the_pace(monkeypatch):
    now, text = shown(monkeypatch, [0.001] * 5000 + [0.25] * 20_000)[1]
    assert minutes_in(text) == pytest.approx((5005 - now) / 60, abs=1)


@pytest.mark.parametrize(("seconds", "least", "most"), [(9, 0, 0), (3600, 10, 25), (7 * 86_400, 20, 45)])
def test_the_log_is_not_flooded(monkeypatch, seconds, least, most):
    assert least <= len(shown(monkeypatch, [seconds / 20_000] * 20_000)) <= most


def test_days_and_a_first_stage_are_named(monkeypatch):
    assert shown(monkeypatch, [86.4] * 3002, end=15)[0][1].endswith("About 3.0 days left in this first stage.")


def test_an_analysis_shows_it(site, monkeypatch):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    log = Texts()
    run("analysecorridor", log, **site.job(SPACING=10, SEARCH="circular"))
    assert any(text.startswith("2 of 3 done. ") for _, text in log.texts)
