#!/usr/bin/env bash
# Installs from a git URL as the README says, with npm 10 and with npm 12; package.sh does it with npm 11.
# Then uses the package on Node's current long-term release, which comes from conda-forge.
set -euo pipefail
cd "$(dirname "$0")/.."
if ! command -v micromamba >/dev/null; then
  echo "Skipped: install micromamba, which fetches Node's long-term release."
  exit 77
fi
root=$PWD
work=$(mktemp -d)
trap 'wait; rm -rf "$work"' EXIT

node scripts/setup.js
bash .ci/snapshot "$work/htrpca.git"
micromamba create -y -q -p "$work/node" --override-channels -c conda-forge nodejs=26

install_with_npm() {
  npm install --silent --prefix "$work/npm-$1" "npm@$1"
  PATH=$work/npm-$1/node_modules/.bin:$PATH
  mkdir "$work/user-$1"
  cd "$work/user-$1"
  echo "Installing with npm $(npm --version) on Node $(node --version)"
  echo '{ "private": true }' >package.json
  npm install --no-audit --no-fund --loglevel error --allow-git=root "git+file://$work/htrpca.git"
  npx --no htrpca generate metro --sensors 12 --out metro >/dev/null
  npx --no htrpca detect metro/synthetic-metro.csv --holidays CN --out results >/dev/null
  test -s results/report.html
}

install_with_npm 10 &
older=$!
PATH=$work/node/bin:$PATH
install_with_npm 12
wait "$older"

npx --no htrpca init project
cd project
npm install --prefer-offline --no-audit --no-fund --loglevel error
npm start
grep -q "Average precision" out/notebook/index.html

# What a model or a notebook imports is followed by other means than on Node 20.
cd "$root"
npx mocha --no-config --require tsx/cjs --timeout 120000 --reporter dot \
  test/studies/model-inputs.test.ts test/notebook/kept.test.ts
