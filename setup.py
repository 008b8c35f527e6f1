"""The checkout's root is the package, which pyproject.toml cannot say while it finds the packages under it."""

from setuptools import find_packages, setup

# All that runs without QGIS.
found = find_packages(include=["algorithms", "algorithms.jobs", "cli*", "engine*", "ui", "ui.charts*"])
setup(package_dir={"slopecorridor": "."}, packages=["slopecorridor", *(f"slopecorridor.{name}" for name in found)])
