#!/usr/bin/env bash
# Runs the benchmark and its peers from a mirror on loopback, holds the statistics against SciPy's, and fails if the
# default model's precision on a labelled set is no longer that of the docs.
set -euo pipefail
cd "$(dirname "$0")/.."
if [ ! -d "${HTRPCA_DATA:-../shared/data}/sources" ]; then
  echo "Skipped: set HTRPCA_DATA to a folder whose sources/ mirrors the public data."
  exit 77
fi
bash .ci/apt-install texlive-latex-recommended lmodern
node scripts/setup.js
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Debian 12's statsmodels is older than MSTL.
python=${PEERS_PYTHON:-}
if [ -z "$python" ] && command -v micromamba >/dev/null; then
  micromamba create -y -q --no-pyc -p "$work/python" --override-channels -c conda-forge python statsmodels scikit-learn
  python=$work/python/bin/python
fi
skipped=()
if [ -z "$python" ]; then
  echo "Skipped the peers and SciPy: install micromamba, or set PEERS_PYTHON to a Python with statsmodels and scikit-learn."
  skipped=(--invert --grep "SciPy|peers")
fi
PYTHON=$python npx mocha --no-config --require tsx/cjs --timeout 300000 "${skipped[@]}" test/benchmark.ci.ts
[ -n "$python" ] || exit 77
