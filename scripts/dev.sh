#!/usr/bin/env bash
# Runs a command with this checkout importable as `slopecorridor`, whatever its folder is called.
# Example: scripts/dev.sh python -m slopecorridor section examples/cutting.json
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
links=$(mktemp -d)
trap 'rm -rf "$links"' EXIT
ln -s "$root" "$links/slopecorridor"
export PYTHONPATH="$links${PYTHONPATH:+:$PYTHONPATH}" QGIS_PLUGINPATH="$links"
export PATH="${PYTHON_FOLDER:-$root/.venv/bin:$(dirname "$(command -pv python3)")}:$PATH"
"$@"
