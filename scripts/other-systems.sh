#!/usr/bin/env bash
# Checks the program for other systems, from x86-64 Debian 12. It installs the packages that each step needs.
# Usage: scripts/other-systems.sh [STEP...], with all steps by default:
#   server   cargo check of the build without the window
#   macos    cargo check of all targets and of the Python package, for Apple silicon
#   windows  the same for Windows
#   arm      the tests of the SIMD kernel and the embedder, and of the posterior and the spectrum, on NEON under qemu
#   wine     the command line of the Windows build, and a double click, under wine
#   wayland  the window under weston
set -euo pipefail
cd "$(dirname "$0")/.."
target=$(mkdir -p "${CARGO_TARGET_DIR:-target}" && cd "${CARGO_TARGET_DIR:-target}" && pwd)
export CARGO_INCREMENTAL=0

# cross COMMAND TARGET ARGUMENTS...: Debian's Rust comes with the source of std, so it needs no download for a target.
cross() {
    scripts/install-packages.sh rustc-web cargo-web rust-web-src
    RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=$target/cross \
        /usr/bin/cargo "$1" -Zbuild-std --locked --target "$2" "${@:3}"
}

check() {
    PYO3_NO_PYTHON=1 PYO3_BUILD_EXTENSION_MODULE=1 cross check "$1" --workspace --all-targets
}

step_server() {
    cargo check --locked --no-default-features
}

step_macos() {
    # A dependency of the benchmarks has one file of C, which needs no system header.
    scripts/install-packages.sh clang
    CC_aarch64_apple_darwin=clang CFLAGS_aarch64_apple_darwin=-ffreestanding check aarch64-apple-darwin
}

step_windows() {
    scripts/install-packages.sh gcc-mingw-w64-x86-64
    check x86_64-pc-windows-gnu
}

step_arm() {
    scripts/install-packages.sh gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
    CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
        CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64 -L /usr/aarch64-linux-gnu" \
        cross test aarch64-unknown-linux-gnu -p hyperlens-engine --lib -- embed:: simd_level spectrum
}

step_wine() {
    scripts/install-packages.sh gcc-mingw-w64-x86-64 wine wine64 xvfb xdotool
    cross build x86_64-pc-windows-gnu
    scripts/wine-test.sh "$target/cross/x86_64-pc-windows-gnu/debug/hyperlens.exe"
}

step_wayland() {
    scripts/install-packages.sh weston wl-clipboard xvfb xdotool libegl1 libgl1-mesa-dri
    cargo build --locked
    scripts/wayland-test.sh "$target/debug/hyperlens"
}

(($#)) || set -- server macos windows arm wine wayland
for step in "$@"; do
    echo "== $step (at $SECONDS s)"
    "step_$step"
done
echo "== passed in $SECONDS s: $*"
