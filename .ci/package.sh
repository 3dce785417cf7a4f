#!/usr/bin/env bash
# Installs the package as a user would, from its tarball and from a git URL, each into an empty folder, and uses it.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

node scripts/setup.js
npm pack --silent --pack-destination "$work" >/dev/null

bash .ci/snapshot "$work/htrpca.git"
npm install --silent --prefix "$work/npm" npm@11
PATH=$work/npm/node_modules/.bin:$PATH

for source in "$work"/htrpca-*.tgz "git+file://$work/htrpca.git"; do
  echo "Installing $source"
  cd "$(mktemp -d -p "$work")"
  echo '{ "private": true }' >package.json
  npm install --no-audit --no-fund --loglevel error --allow-git=root "$source"
  cp "$root"/.ci/consumer/* .

  npx --no htrpca generate paper --sensors 12 --steps 240 --out generated >/dev/null
  npx --no htrpca detect generated/synthetic-paper.csv --out results
  node installed.cjs
  node holidays.cjs
  npx --no htrpca generate metro --sensors 12 --out metro >/dev/null
  npx --no htrpca detect metro/synthetic-metro.csv --holidays CN --no-report --out holidays >/dev/null
  node require.cjs
  node import.mjs
  # With no @types package and no skipLibCheck, so that the published types must stand alone.
  cp typed.mts typed.cts
  node "$root/node_modules/typescript/bin/tsc" --noEmit --strict --module node16 --target es2022 typed.mts typed.cts

  # A project must stand alone, so the copy that made it goes first.
  maker=$PWD project=$(mktemp -d -p "$work")
  npx --no htrpca init "$project"
  cd "$project"
  rm -rf "$maker"
  npm install --prefer-offline --no-audit --no-fund --loglevel error
  npm start
  grep -q "Average precision" out/notebook/index.html
  ls out/notebook/notebook/{scores,strongest-event}.svg
done
