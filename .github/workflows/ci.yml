# Tests on three systems, and attaches what they built to the release of a tag.
# It passes GitHub's schema and actionlint, but it has never been run.
name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  CARGO_TARGET_DIR: ${{ github.workspace }}/target

jobs:
  # The whole suite needs Debian's readers and its software renderer.
  everything:
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    env:
      CARGO_TARGET_DIR: /tmp/target
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$PWD"
      - run: rustup component add clippy rustfmt
      - run: .ci/run

  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-22.04, name: linux-x86_64 }
          - { system: ubuntu-22.04-arm, name: linux-aarch64 }
          - { system: windows-latest, name: windows-x86_64 }
          - { system: macos-latest, name: macos-aarch64 }
    runs-on: ${{ matrix.system }}
    env:
      NAME: hypso-${{ matrix.name }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: pip install --requirement tests/requirements.txt

      - name: Run the tests that need no other program
        run: |
          cargo test --release --locked --workspace --lib
          cargo test --release --locked --workspace --test terrain
          cargo test --release --locked --workspace --test cli version1

      - name: Build the command and the bindings
        run: |
          cargo build --release --locked --workspace
          bindings/build "$NAME"
          cp "target/release/hypso$([[ $RUNNER_OS == Windows ]] && echo .exe)" README.md "$NAME"
          mkdir release
          mv "$NAME"/*.whl release
          tar -czf "release/$NAME.tar.gz" "$NAME"

      - name: Test the wheel
        env:
          HYPSO: ${{ github.workspace }}/target/release/hypso
        run: |
          pip install release/*.whl
          pytest bindings/tests

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: release

  release:
    if: github.ref_type == 'tag'
    needs: [everything, package]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
