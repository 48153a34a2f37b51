#!/bin/sh
# Builds, lints and type-checks the Python package, then tests its wheel in a fresh virtual environment.
# Run `npm ci` first. It downloads nothing, and needs these Debian packages:
#   python3 python3-venv python3-pip python3-build python3-setuptools python3-wheel python3-pulp flake8 mypy
set -eu
cd "$(dirname "$0")"
python=/usr/bin/python3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# dist/index.js is what the tests compare Python's callbacks with.
(cd .. && npm run --silent build && node scripts/build-python.mjs)
$python -m flake8
$python -m mypy

rm -rf build dist src/*.egg-info
$python -m build --wheel --no-isolation >"$scratch/build.log" 2>&1 || { cat "$scratch/build.log"; exit 1; }

# The environment sees Debian's pip and PuLP.
$python -m venv --system-site-packages --without-pip "$scratch/venv"
"$scratch/venv/bin/python" -m pip install --quiet --no-index --disable-pip-version-check dist/*.whl
"$scratch/venv/bin/python" -m unittest discover --start-directory tests "$@"
