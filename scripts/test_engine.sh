#!/usr/bin/env bash
# Runs the tests that need no QGIS, with another Python and other versions of the libraries.
# Example: scripts/test_engine.sh python3.9 'numpy==1.20.*'
set -euo pipefail
cd "$(dirname "$0")/.."
environment=$(mktemp -d)
trap 'rm -rf "$environment"' EXIT
"$1" -m venv "$environment"
"$environment/bin/python" -m pip install --quiet --disable-pip-version-check \
    "$(grep ^pytest requirements-dev.txt)" numpy scipy shapely matplotlib "${@:2}"
"$environment/bin/python" --version
"$environment/bin/python" -m pip list --disable-pip-version-check | grep -iE '^(numpy|scipy|shapely|matplotlib) '
"$environment/bin/python" -m pytest tests/engine tests/ui tests/cli tests/algorithms/jobs tests/verification
