#!/usr/bin/env bash
# Reads files that today's pyarrow, fastparquet, Polars, pandas, xarray and openpyxl write. They come from conda-forge.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

python=${WRITERS_PYTHON:-}
if [ -z "$python" ]; then
  if ! command -v micromamba >/dev/null; then
    echo "Skipped: install micromamba, or set WRITERS_PYTHON to a Python that has these libraries."
    exit 77
  fi
  micromamba create -y -q --no-pyc -p "$work/python" --override-channels -c conda-forge \
    python pandas pytables pyarrow polars xarray netcdf4 openpyxl fastparquet
  python=$work/python/bin/python
fi
mkdir "$work/files"
"$python" test/io/writers.py "$work/files"
WRITTEN_FILES="$work/files" npx mocha --no-config --require tsx/cjs --timeout 120000 --reporter dot test/io/writers.ci.ts
