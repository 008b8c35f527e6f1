"""Makes the pictures in docs/pictures. Run it with `make pictures`, or give it names, such as `wall tutorial`.

The diagrams are solved and drawn by the plugin's own code. The tutorial is done in desktop QGIS, installed from
the ZIP in a new profile, which needs xvfb-run and pdftoppm.
"""

from __future__ import annotations

import io
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

from slopecorridor.scripts.build_zip import ROOT, build
from slopecorridor.scripts.pictures.diagrams import DIAGRAMS
from slopecorridor.ui.charts.canvas import png_bytes

sys.path.insert(0, str(ROOT / "tests"))

from support.desktop import run_in_desktop

PICTURES = ROOT / "docs" / "pictures"


def keep(picture: Image.Image, name: str) -> None:
    # A palette makes the file smaller.
    picture = picture.convert("RGB").quantize(256, Image.MEDIANCUT, dither=Image.NONE)
    picture.save(PICTURES / f"{name}.png", optimize=True)


def take_tutorial(folder: Path) -> None:
    profile = folder / "profile"
    environment = {
        name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "QGIS_PLUGINPATH")
    }
    environment |= {"TUTORIAL_ZIP": str(build(folder)), "TUTORIAL_FOLDER": str(folder)}
    run_in_desktop(ROOT / "scripts/pictures/tutorial.py", profile, environment, timeout=1800)
    for path in folder.glob("*.png"):
        keep(Image.open(path), path.stem)
    if not (folder / "finished").exists():
        raise SystemExit("The tutorial did not finish in QGIS.")
    command = [
        "pdftoppm",
        "-png",
        "-l",
        "2",
        "-scale-to-x",
        "520",
        "-scale-to-y",
        "-1",
        "report.pdf",
        "profile/page",
    ]
    subprocess.run(command, cwd=folder, check=True)
    pages = [ImageOps.expand(Image.open(path), 1, "grey") for path in sorted(profile.glob("page*.png"))]
    spread = Image.new("RGB", (2 * pages[0].width + 8, pages[0].height), "white")
    for index, page in enumerate(pages):
        spread.paste(page, (index * (page.width + 8), 0))
    keep(spread, "tutorial-report")


def main(names: list[str]) -> None:
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for name in names or [*DIAGRAMS, "tutorial"]:
            if name == "tutorial":
                take_tutorial(folder)
            else:
                keep(Image.open(io.BytesIO(png_bytes(DIAGRAMS[name](), 100))), name)


if __name__ == "__main__":
    main(sys.argv[1:])
