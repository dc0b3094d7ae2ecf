name: Checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  quick:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v4
      - run: PIP_CONSTRAINT="$PWD/constraints.txt" make lint test-fast

  full:
    needs: quick
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      # One test installs from this clone, which belongs to another user than the container's.
      - run: git config --global --add safe.directory '*'
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
          generate-run-shell: false
      # It installs the browsers and TeX Live, then makes lint, test, test-install, test-lowest and test-newest.
      - run: .ci/run
