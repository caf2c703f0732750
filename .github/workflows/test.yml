name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        java: [17, 25]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: ${{ matrix.java }}
          cache: maven
      - run: scripts/test
      - uses: actions/upload-artifact@v4
        if: matrix.java == 17
        with:
          name: packages
          path: |
            tdb-cli/target/tdb-*.tar.gz
            tdb-cli/target/tdb_*.deb
