#!/usr/bin/env bash
# Runs the tests that need no QGIS on Windows Python, under Wine: the engine, the command line and the pool.
# Needs Debian's wine and wine64, and micromamba, and keeps 2 GB for the next run. Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."
home=${XDG_CACHE_HOME:-$HOME/.cache}/slopecorridor/windows
export WINEPREFIX="$home/wine" WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=;winedbg.exe=d;ucrtbase=n,b"
command -v wine >/dev/null || { echo "Install Wine first: apt-get install wine wine64" >&2; exit 1; }

if [ ! -f "$home/is-complete" ]; then
    echo "Installing Windows Python in $home (several minutes)"
    CONDA_OVERRIDE_WIN=10 micromamba create --yes --quiet --prefix "$home/python" --platform win-64 \
        --override-channels --channel conda-forge python=3.12
    # Windows would take lib for Lib, and Wine cannot answer what _wmi asks.
    rm -rf "$home/python/lib" "$home/python/DLLs/_wmi.pyd"
    python3 -m pip install --quiet --disable-pip-version-check --target "$home/python/Lib/site-packages" \
        --platform win_amd64 --python-version 3.12 --only-binary=:all: \
        'numpy==1.26.*' 'scipy==1.13.*' 'shapely==2.0.*' 'matplotlib==3.9.*' colorama \
        "$(grep ^pytest== requirements-dev.txt)"
    winecfg -v win10
    touch "$home/is-complete"
fi

# Symbolic links do not work there, so the package is a copy under its own name.
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
mkdir "$copy/slopecorridor"
git ls-files -z --cached --others --exclude-standard |
    tar --null --ignore-failed-read -T - -cf - | tar -C "$copy/slopecorridor" -xf -
[ ! -d ../shared ] || cp -rL ../shared "$copy/shared"
cd "$copy/slopecorridor"
PYTHONPATH=$(winepath --windows "$copy") wine "$home/python/python.exe" -m pytest \
    -o testpaths="tests/engine tests/ui tests/cli tests/algorithms/jobs tests/verification" "$@" 2>&1 </dev/null | cat
