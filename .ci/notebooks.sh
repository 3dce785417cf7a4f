#!/usr/bin/env bash
# Runs every notebook into the report, runs one again through Jupyter, and opens the report in Chromium.
set -euo pipefail
cd "$(dirname "$0")/.."
bash .ci/apt-install chromium jupyter-core jupyter-nbconvert

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# Nothing is downloaded. With no public data, every committed output can be compared, and the run is four minutes
# shorter. Set HTRPCA_DATA to check Beijing's notebook too.
export HTRPCA_DATA="${HTRPCA_DATA:-$work/no-data}"
rm -rf out/report out/nbconvert
npm start

# On a copy, so that it finds nothing of the first run.
cp -r notebooks experiments data "$work"
export JUPYTER_DATA_DIR="$work/jupyter"
npm run kernel
/usr/bin/jupyter nbconvert --execute --to notebook --output-dir out/nbconvert \
  "$work"/notebooks/8-your-own-data.ipynb
# Over socket files, whose names the kernel and Jupyter must spell alike.
cat >"$work/ipc.ipynb" <<'END'
{ "nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": [
  { "cell_type": "code", "metadata": {}, "execution_count": null, "outputs": [], "source": "console.log(6 * 7);" }] }
END
/usr/bin/jupyter nbconvert --execute --to markdown --ExecutePreprocessor.kernel_name=htrpca \
  --KernelManager.transport=ipc --KernelManager.ip="$work/socket" "$work/ipc.ipynb"
grep -qx " *42" "$work/ipc.md"

npx mocha --no-config --require tsx/cjs --timeout 120000 test/cli/notebook.ci.ts test/notebooks/report.ci.ts
