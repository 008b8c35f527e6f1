"""Real data that is not ours to distribute lives in a folder named `shared` beside the checkout."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def shared(relative):
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"needs ../shared/{relative}, which is not part of the project")
    return path


def shared_files(folder):
    """Its JSON files, as the parameters of a test."""
    absent = pytest.mark.skip(reason=f"needs ../shared/{folder}, which is not part of the project")
    paths = sorted((ROOT.parent / "shared" / folder).glob("*.json"))
    return [pytest.param(path, id=path.stem) for path in paths] or [pytest.param(None, marks=absent)]
