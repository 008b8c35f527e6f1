#!/usr/bin/env bash
# Installs what is missing on Debian or Ubuntu: QGIS from the system's packages, and with --tools
# Dask, and the test tools in .venv.
set -euo pipefail
cd "$(dirname "$0")/.."

packages=(qgis python3-qgis qgis-providers python3-scipy python3-shapely python3-rasterio
          python3-matplotlib python3-venv xvfb xauth)
[ "${1:-}" != --tools ] || packages+=(poppler-utils python3-distributed)
if ! command -v dpkg-query >/dev/null; then
    echo "This script needs Debian or Ubuntu. Elsewhere, install QGIS yourself and see README.md." >&2
    exit 1
fi

missing=()
for package in "${packages[@]}"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
done
if [ ${#missing[@]} -gt 0 ]; then
    echo "Installing with apt-get (a few minutes): ${missing[*]}"
    as_root=()
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi

[ "${1:-}" = --tools ] || exit 0
# QGIS's bindings belong to the system's Python, which may not be the first on PATH.
python=$(command -pv python3)
wanted=$("$python" --version; pwd; cat requirements-dev.txt)
if [ "$(cat .venv/installed 2>/dev/null)" != "$wanted" ]; then
    echo "Installing the test tools in .venv"
    "$python" -m venv --clear --system-site-packages .venv
    .venv/bin/python -m pip install --quiet --disable-pip-version-check -r requirements-dev.txt
    echo "$wanted" >.venv/installed
fi
