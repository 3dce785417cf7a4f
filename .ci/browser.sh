#!/usr/bin/env bash
# Opens the reports and figures in Chromium, and uses them.
set -euo pipefail
cd "$(dirname "$0")/.."

.ci/apt-install chromium
node scripts/setup.js
npm run test:browser
