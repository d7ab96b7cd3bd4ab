# Keeps a comment on each pull request that says what it would change on the site.
# A fork has no credentials, so its plan compares with the base branch and goes in the job summary.
name: Plan

on:
  pull_request:

# So that an older run does not overwrite the comment of a newer one.
concurrency:
  group: plan-${{ github.ref }}
  cancel-in-progress: true

permissions:
  contents: read
  id-token: write
  pull-requests: write

jobs:
  plan:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      # Replace OWNER with the account that holds Sitewright's repository.
      - uses: OWNER/sitewright@v0
        with:
          command: plan
          environment: production
          storage-account: ${{ vars.SITEWRIGHT_STORAGE_ACCOUNT }}
          # An identity that may plan but not deploy.
          client-id: ${{ vars.AZURE_PLAN_CLIENT_ID }}
          tenant-id: ${{ vars.AZURE_TENANT_ID }}
