#!/usr/bin/env bash
# Compiles the report's manuscript and the guide's paper with pdfLaTeX, and reads the figures' PDFs.
set -euo pipefail
cd "$(dirname "$0")/.."
bash .ci/apt-install texlive-latex-recommended lmodern poppler-utils

# notebooks.sh runs first, and leaves the report.
[ -f out/report/manuscript.tex ] || npm start
npx mocha --no-config --require tsx/cjs --timeout 120000 test/report/latex.ci.ts
