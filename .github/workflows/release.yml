# A tag builds the binaries, the macOS app and the wheels, and keeps them with the run. It publishes nothing.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  MACOSX_DEPLOYMENT_TARGET: "11.0"

jobs:
  test:
    uses: ./.github/workflows/test.yml

  binary:
    needs: test
    strategy:
      fail-fast: false
      matrix:
        # A binary needs the glibc that it was built with, so Linux builds on the oldest runner that is still supported.
        include: &systems
          - { name: linux-x86_64, system: ubuntu-24.04 }
          - { name: linux-arm64, system: ubuntu-24.04-arm }
          - { name: macos-arm64, system: macos-26 }
          - { name: macos-x86_64, system: macos-26-intel }
          - { name: windows-x86_64, system: windows-2025 }
    runs-on: ${{ matrix.system }}
    env:
      PACKAGE: hyperlens-${{ github.ref_name }}-${{ matrix.name }}
    steps:
      - uses: actions/checkout@v7
      - run: rustup toolchain install 1.95 && rustup default 1.95
      - name: Need no Visual C++ runtime
        if: runner.os == 'Windows'
        run: echo "RUSTFLAGS=-C target-feature=+crt-static" >> "$GITHUB_ENV"
      - run: cargo build --locked --profile dist
      - run: target/dist/hyperlens predict sample:us-flights --top 3
      - name: Pack
        run: |
          mkdir dist "$PACKAGE"
          cp -r README.md LICENSE-* assets/fonts/OFL.txt docs screenshots "$PACKAGE"
          if [[ $RUNNER_OS == Windows ]]; then
            cp target/dist/hyperlens.exe "$PACKAGE"
            7z a "dist/$PACKAGE.zip" "$PACKAGE"
          else
            cp target/dist/hyperlens "$PACKAGE"
            [[ $RUNNER_OS != macOS ]] || packaging/macos-app.sh target/dist/hyperlens "$PACKAGE"
            tar czf "dist/$PACKAGE.tar.gz" "$PACKAGE"
          fi
      - uses: actions/upload-artifact@v7
        with:
          name: binary-${{ matrix.name }}
          path: dist
          if-no-files-found: error

  wheel:
    needs: test
    strategy:
      fail-fast: false
      matrix:
        include: *systems
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.10"
      - uses: PyO3/maturin-action@v1
        with:
          rust-toolchain: "1.95"
          manylinux: "2_28"
          args: --profile dist --manifest-path python/Cargo.toml --out dist
      - run: pip install dist/*.whl igraph ipython matplotlib networkx pytest scipy
      - run: pytest python/tests
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.name }}
          path: dist
          if-no-files-found: error
