"""The manual, as the ZIP ships it: its links, its pictures, and its names for tools and parameters."""

import re
import zipfile

import pytest

from support.qgis_app import APPLICATION

# isort: split
from qgis.PyQt.QtCore import QPoint, QUrl
from qgis.PyQt.QtGui import QTextDocument

from slopecorridor.plugin import manual
from slopecorridor.plugin.provider import ALGORITHMS
from slopecorridor.scripts.build_zip import build
from support.published import published_checks
from support.shared import ROOT

PAGES = ["README.md", *sorted(f"docs/{path.name}" for path in (ROOT / "docs").glob("*.md"))]
# These are for people who type the ids.
FOR_SCRIPTS = {
    f"docs/{name}.md" for name in ("algorithms", "architecture", "command-line", "performance", "python")
}


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plug-ins é")
    zipfile.ZipFile(build(folder)).extractall(folder)
    return folder / "slopecorridor"


def prose(path):
    return re.sub(r"```.*?```", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)


def links(path):
    return [link for link in re.findall(r"\]\(([^)\s]+)\)", prose(path)) if not link.startswith("https://")]


def test_every_link_and_picture_is_in_the_zip(installed):
    broken = []
    for page in (installed / name for name in PAGES):
        for link in links(page):
            name, _, heading = link.partition("#")
            target = page.parent / name if name else page
            if not target.is_file() or (
                heading and heading not in map(manual.anchor, re.findall(r"^#+ (.*)", prose(target), re.MULTILINE))
            ):
                broken.append(f"{page.name}: {link}")
    assert broken == []


def test_the_readme_lists_every_page_and_every_picture_is_used():
    assert set(PAGES[1:]) <= set(links(ROOT / "README.md"))
    used = {link.rpartition("/")[2] for page in PAGES for link in links(ROOT / page) if link.endswith(".png")}
    assert used == {path.name for path in (ROOT / "docs").rglob("*.png")}


def test_an_id_stands_beside_the_name_that_its_dialog_shows():
    names = {algorithm.NAME: {re.sub(r"^\d\. ", "", algorithm.TITLE)} for algorithm in ALGORITHMS}
    for algorithm in ALGORITHMS:
        for key in algorithm.PARAMETER_NAMES:
            label = algorithm.specs()[key].label
            names.setdefault(key, set()).update({label, re.sub(r" \([^()]*\)$", "", label)})
    wrong = []
    for page in sorted(set(PAGES) - FOR_SCRIPTS):
        text = " ".join(prose(ROOT / page).split())
        for label, key in re.findall(r"(?:\*([^*]+)\* \()?`(\w+)`", text):
            if (key in names or label) and label not in names.get(key, ()):
                wrong.append(f"{page}: *{label}* (`{key}`) should be one of {names.get(key)}")
    assert wrong == []


def test_the_author_and_year_of_every_published_problem_are_among_the_sources():
    entries = " ".join(prose(ROOT / "docs/sources.md").split()).split(" - ")
    cited = {re.match(r"(\w+).*?(\d{4})|", check.problem["source"]).groups() for check in published_checks()}
    missing = [
        (author, year)
        for author, year in cited - {(None, None)}
        if not any(entry.startswith(author) and f"({year})" in entry for entry in entries)
    ]
    assert len(cited) > 20
    assert missing == []


def test_the_window_shows_pictures_and_follows_links_to_headings_and_code(installed, monkeypatch):
    monkeypatch.setattr(manual, "_FIRST_PAGE", installed / "README.md")
    window = manual.Manual(None)
    window.show()
    pages = window.pages

    def follow(link):
        pages.anchorClicked.emit(QUrl(link))
        APPLICATION.processEvents()
        return pages.cursorForPosition(QPoint(30, 12)).block().text()

    assert follow("docs/methods.md#load-cases") == "Load cases"
    picture = pages.document().resource(QTextDocument.ResourceType.ImageResource, QUrl("pictures/load-cases.png"))
    assert 600 < picture.width() <= pages.viewport().width()
    assert follow("#searches") == "Searches"
    assert follow("remedies.md#walls") == "Walls"
    follow("../examples/cutting.json")
    assert pages.toPlainText().strip() == (ROOT / "examples/cutting.json").read_text().strip()
    window.close()


def test_the_window_shows_every_heading_of_every_page():
    window = manual.Manual(None)
    for page in PAGES:
        window.pages.follow(QUrl.fromLocalFile(str(ROOT / page)))
        headings = re.findall(r"^#+ (.*)", prose(ROOT / page).replace("`", ""), re.MULTILINE)
        shown = window.pages.toPlainText().splitlines()
        assert [heading for heading in headings if heading not in shown] == [], page
