name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        node: [20, 22, 24]
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
          package-manager-cache: false
      - name: Keep the test cluster of Slurm on loopback
        run: |
          hosts=$(grep -vwF "$(hostname)" /etc/hosts)
          printf '127.0.0.1 localhost %s\n%s\n' "$(hostname)" "$hosts" | sudo tee /etc/hosts
      - run: .ci/run
      - name: A change to a published package needs a changeset
        if: github.event_name == 'pull_request' && matrix.node == 24 && github.head_ref != 'changeset-release/main'
        run: npm run changeset -- status --since=origin/main
