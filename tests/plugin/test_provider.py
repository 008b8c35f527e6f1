import configparser
import subprocess
import sys

from support.qgis_app import PLUGIN, core
from support.shared import ROOT

NAMES = {"analysecorridor", "sectionsalongroad", "extractprofiles", "assignstrata", "analysesections"}


def provider():
    return core.QgsApplication.processingRegistry().providerById("slopecorridor")


def test_the_plugin_unloads_and_loads_again():
    PLUGIN.unload()
    assert provider() is None
    PLUGIN.initGui()
    assert {algorithm.name() for algorithm in provider().algorithms()} >= NAMES
    assert not provider().icon().pixmap(16).isNull()


def test_every_algorithm_and_parameter_has_help():
    for algorithm in provider().algorithms():
        if isinstance(algorithm, core.QgsProcessingModelAlgorithm):
            continue
        assert len(algorithm.shortHelpString()) > 100
        assert [item.name() for item in algorithm.parameterDefinitions() if len(item.help()) < 30] == []


def test_the_metadata_has_what_the_plugin_repository_asks_for():
    parser = configparser.ConfigParser()
    parser.read(ROOT / "metadata.txt", encoding="utf-8")
    metadata = parser["general"]
    required = ("name", "description", "qgisMinimumVersion", "author", "email", "about", "tracker", "repository")
    assert [key for key in required if not metadata.get(key)] == []
    assert (ROOT / metadata["icon"]).is_file()
    assert f'\nversion = "{metadata["version"]}"' in (ROOT / "pyproject.toml").read_text(encoding="utf-8")


def test_the_algorithm_reference_is_current():
    script = subprocess.run([sys.executable, ROOT / "scripts/algorithm_docs.py"], capture_output=True, check=True)
    assert script.stdout == (ROOT / "docs/algorithms.md").read_bytes(), (
        "run: scripts/dev.sh python scripts/algorithm_docs.py > docs/algorithms.md"
    )
