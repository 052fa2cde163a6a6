#!/usr/bin/env bash
# Checks all Python in the project, and tests the package on a debug build. It needs Python 3.11 or later, on Linux.
# Usage: scripts/python-test.sh [PYTEST ARGUMENTS]
set -euo pipefail
cd "$(dirname "$0")/.."
target=$(mkdir -p "${CARGO_TARGET_DIR:-target}" && cd "${CARGO_TARGET_DIR:-target}" && pwd)

[[ -x $target/venv/bin/pip ]] || python3 -m venv "$target/venv"
export PATH=$target/venv/bin:$PATH
pip install --quiet --disable-pip-version-check --no-compile --requirement python/requirements-dev.txt

ruff check .
ruff format --check .
(cd python && mypy)

export PYO3_BUILD_EXTENSION_MODULE=1
cargo clippy --locked --workspace --all-targets -- -D warnings
# With a test among the targets, cargo reuses all that `cargo test` has built. maturin would build much of it again.
cargo build --locked --workspace --lib --test program
rm -f python/hyperlens/_engine.abi3.so
cp "$target/debug/lib_engine.so" python/hyperlens/_engine.abi3.so
PYTHONPATH=$PWD/python pytest --quiet python/hyperlens python/tests "$@"
