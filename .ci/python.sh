#!/usr/bin/env bash
# Runs the docs' call from Python, and the NumPy model in a study and in detect.
set -euo pipefail
cd "$(dirname "$0")/.."
bash .ci/apt-install python3-numpy
node scripts/setup.js
# Debian's Python is the one that has its NumPy.
PYTHON=/usr/bin/python3 \
  npx mocha --no-config --require tsx/cjs --timeout 120000 test/python.ci.ts
