"""The PDF, read back by Poppler."""

import re
import shutil
import subprocess
import time

import numpy as np
import pytest
from matplotlib.image import imread

from support.qgis_app import APPLICATION, Log, core

from slopecorridor.ui.charts.canvas import new_figure  # isort: skip
from slopecorridor.ui.charts.plan import Lines, Terrain, plan_chart
from slopecorridor.ui.pdf.pages import write_pdf
from slopecorridor.ui.report.blocks import Document, Heading, Part, Picture, Text, cell, table

pytestmark = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler's pdftotext")


def written(path, *blocks):
    document = Document("Title", [("Project", "<b>é</b>")], "Program", [], [Part("Results", list(blocks))])
    write_pdf(path, document, lambda: None)
    return path


def pages_of(path):
    return subprocess.check_output(["pdftotext", "-layout", path, "-"], encoding="utf-8").split("\f")[:-1]


def pictures_of(path):
    subprocess.run(["pdftoppm", "-r", "40", "-png", path, path.with_suffix("")], check=True)
    return [imread(page)[..., :3] for page in sorted(path.parent.glob(f"{path.stem}-*.png"))]


def test_a_long_table_has_its_head_and_a_number_on_every_page_and_loses_nothing(tmp_path):
    rows = [[cell(f"#{number}"), "word " * (3000 if number == 70 else 1)] for number in range(150)]
    first, *pages = pages_of(written(tmp_path / "r.pdf", *table(("Number", "Remark"), rows)))
    assert "<b>é</b>" in first
    assert re.search(r"Results +2\n", pages[0])
    assert len(pages) > 3
    for number, page in enumerate(pages, 2):
        assert re.search(r"Number +Remark", page)
        assert f"Page {number} of {len(pages) + 1}" in page
    assert re.findall(r"#(\d+)", "".join(pages)) == [str(number) for number in range(150)]
    assert "".join(pages).count("word") == 3000 + 149


def test_a_sheet_starts_a_page_and_takes_its_part_s_heading_with_it(tmp_path):
    sheets = [
        block for name in "AB" for block in (Heading(f"Sheet {name}", True), *table((), [[f"Words of {name}"]]))
    ]
    _, contents, first, second = pages_of(written(tmp_path / "r.pdf", Text("Preface"), *sheets))
    assert re.search(r"Results +3\n", contents)
    assert first.split()[:7] == ["Results", "Preface", "Sheet", "A", "Words", "of", "A"]
    assert second.split()[:2] == ["Sheet", "B"]


def test_no_figure_is_cut_by_a_page_and_its_text_is_text(tmp_path):
    blocks = []
    for height in (5, 7, 30, 6):
        figure = new_figure(10, height)
        figure.set_facecolor("red")
        figure.text(0.5, 0.5, f"Figure{height}")
        blocks += [Text("Words. " * 200), Picture(figure, "")]
    path = written(tmp_path / "r.pdf", *blocks)
    assert re.findall(r"Figure(\d+)", "".join(pages_of(path))) == ["5", "7", "30", "6"]
    shapes = []
    for page in pictures_of(path):
        widths = (np.abs(page - (1, 0, 0)).sum(axis=2) < 0.3).sum(axis=1)
        for start, end in np.flatnonzero(np.diff(np.pad(widths > 20, 1))).reshape(-1, 2):
            shapes.append(10 * (end - start) / widths[start:end].max())
    assert shapes == pytest.approx([5, 7, 30, 6], rel=0.03)


def test_the_hillshade_is_lit_from_the_north_west_and_lies_the_right_way_up(tmp_path):
    def cone(points):
        return -np.hypot(*points.T)

    outline = Lines("road", [np.array([[-100.0, -60], [-100, 60]]), np.array([[100.0, -60], [100, 60]])], "red", 1)
    figure = plan_chart([outline], [], [], Terrain(heights_at=cone), "")
    page = pictures_of(written(tmp_path / "r.pdf", Picture(figure, "")))[1]
    down, across = np.nonzero(page[..., 0] - page[..., 1] > 0.1)
    row, column = int(np.median(down)), (across.min() + across.max()) // 2
    light = {(up, right): page[row - 35 * up, column + 35 * right, 0] for up in (1, -1) for right in (1, -1)}
    assert light[1, -1] - 0.1 > light[1, 1] == pytest.approx(light[-1, -1], abs=0.05)
    assert light[-1, -1] - 0.1 > light[-1, 1]


def test_a_background_task_writes_the_report(site, tmp_path):
    job = site.job(SPACING=99, SEARCH="circular", OUTPUT=str(tmp_path / "o.gpkg"), REPORT=str(tmp_path / "r.pdf"))
    job |= {"PROJECT": "Col de l'Été", "PREPARED_BY": "A. B.", "CHECKED_BY": "C. D."}
    algorithm = APPLICATION.processingRegistry().createAlgorithmById("slopecorridor:analysecorridor")
    context, log, outcome = core.QgsProcessingContext(), Log(), []
    task = core.QgsProcessingAlgRunnerTask(algorithm, job, context, log)
    task.executed.connect(lambda is_done, _: outcome.append(is_done))
    APPLICATION.taskManager().addTask(task)
    while not outcome:
        APPLICATION.processEvents()
        time.sleep(0.02)
    assert outcome == [True]
    first, *rest = pages_of(tmp_path / "r.pdf")
    for text in (
        "Col de l'Été",
        "A. B.",
        "C. D.",
        "buries the road",
        "0.98",
        "What to do next",
        "Inspect stretch 1",
    ):
        assert text in first
    assert "Offset from the centreline" in "".join(rest)
