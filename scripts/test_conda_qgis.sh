#!/usr/bin/env bash
# Runs the tests in a shuffled order on conda-forge's QGIS 3.44, which has no rasterio, as on Windows.
# Needs micromamba, and keeps 3 GB for the next run. Arguments go to pytest; SEED=n repeats an order.
set -euo pipefail
cd "$(dirname "$0")/.."
environment=${XDG_CACHE_HOME:-$HOME/.cache}/slopecorridor/qgis-3.44

if [ ! -f "$environment/is-complete" ]; then
    echo "Installing QGIS 3.44 in $environment (several minutes)"
    micromamba create --yes --quiet --prefix "$environment" --override-channels --channel conda-forge \
        qgis=3.44 python=3.12 scipy shapely matplotlib-base distributed pip
    "$environment/bin/python" -m pip install --quiet --disable-pip-version-check \
        $(grep -E '^(pytest|setuptools)==' requirements-dev.txt) pytest-random-order==1.2.0
    touch "$environment/is-complete"
fi

# Activating the environment would let PROJ fetch grids from the internet.
export PYTHON_FOLDER="$environment/bin"
micromamba run --prefix "$environment" env PROJ_NETWORK=OFF scripts/dev.sh python -m pytest \
    --random-order-bucket=global --random-order-seed="${SEED:-$RANDOM}" --verbosity=0 "$@"
