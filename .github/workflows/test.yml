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
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 25
          cache: maven
      - run: .ci/run
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: |
            tdb-cli/target/tdb-*.tar.gz
            tdb-cli/target/tdb_*.deb
