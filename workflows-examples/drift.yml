# Fails when the site no longer matches what is installed on it. Nothing is changed.
name: Drift

on:
  schedule:
    - cron: '17 4 * * *'
  workflow_dispatch:

permissions:
  contents: read
  id-token: write

jobs:
  drift:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      # Replace OWNER with the account that holds Sitewright's repository.
      - uses: OWNER/sitewright@v0
        with:
          command: drift
          environment: production
          storage-account: ${{ vars.SITEWRIGHT_STORAGE_ACCOUNT }}
          # An identity that may plan but not deploy.
          client-id: ${{ vars.AZURE_PLAN_CLIENT_ID }}
          tenant-id: ${{ vars.AZURE_TENANT_ID }}
