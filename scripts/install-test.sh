#!/usr/bin/env bash
# Installs the program as the README says, and predicts with it from a folder outside the checkout.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# A debug build in the usual target folder reuses what the tests have compiled.
cargo install --locked --debug --path . --root "$work" --target-dir "${CARGO_TARGET_DIR:-target}"
cd "$work"
bin/hyperlens predict sample:us-flights --top 5 -o top.tsv
[ "$(wc -l < top.tsv)" = 6 ]
echo "The installed program wrote five predictions."
