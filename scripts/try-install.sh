#!/usr/bin/env bash
# Installs the package outside the checkout, from its tarball and from the committed tree, and uses it there.
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

(cd "$project" && npm pack --silent --pack-destination "$scratch" >/dev/null)
for source in "$scratch"/cupcheck-*.tgz "git+file://$project"; do
  cd "$(mktemp -d -p "$scratch")"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --silent --prefer-offline "$source"
  files=(node_modules/cupcheck/examples/lockstep.upl node_modules/cupcheck/specs/lockstep.spec)
  npx cupcheck check "${files[@]}" >/dev/null
  npx cupcheck export "${files[@]}" -o model.svg
  cat >user.ts <<'TS'
import { build, check, parse, type Report } from 'cupcheck';
const report: Report = check(parse('y := x; assert(x == y);'));
if (report.properties[0].verdict !== 'holds' || build(parse('skip;')).nodeCount() !== 2) throw new Error('wrong result');
TS
  "$project/node_modules/.bin/tsc" --strict --module nodenext --target es2023 user.ts
  node user.js
  echo "installed and ran: ${source##*/}"
done
