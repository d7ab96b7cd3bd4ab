# Checks the solution on every push and pull request. It needs no credentials, so it works for forks.
name: Validate

on:
  push:
    branches: ['**']
  pull_request:

permissions:
  contents: read

jobs:
  validate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      # Replace OWNER with the account that holds Sitewright's repository.
      - uses: OWNER/sitewright@v0
        with:
          command: pack
