# Takes a published release to staging and then, unless it is a prerelease, to production.
# Give the environment "production" required reviewers: its job waits for them, and gets no
# credentials before. Both jobs deploy the same bytes, because a published version never changes.
name: Promote

on:
  release:
    types: [published]

permissions:
  contents: read
  deployments: write
  id-token: write

jobs:
  staging:
    runs-on: ubuntu-latest
    environment:
      name: staging
      # The action makes the GitHub deployment, with the site's URL.
      deployment: false
    permissions:
      # To attach the package to the release.
      contents: write
      deployments: write
      id-token: write
    outputs:
      status: ${{ steps.sitewright.outputs.status }}
      prerelease: ${{ steps.sitewright.outputs.prerelease }}
    steps:
      - uses: actions/checkout@v5
      # Replace OWNER with the account that holds Sitewright's repository.
      - uses: OWNER/sitewright@v0
        id: sitewright
        with:
          command: deploy
          environment: staging
          attach-to-release: true
          storage-account: ${{ vars.SITEWRIGHT_STORAGE_ACCOUNT }}
          client-id: ${{ vars.AZURE_CLIENT_ID }}
          tenant-id: ${{ vars.AZURE_TENANT_ID }}

  production:
    needs: staging
    if: needs.staging.outputs.status == 'succeeded' && needs.staging.outputs.prerelease == 'false'
    runs-on: ubuntu-latest
    environment:
      name: production
      deployment: false
    steps:
      - uses: actions/checkout@v5
      - uses: OWNER/sitewright@v0
        with:
          command: deploy
          environment: production
          storage-account: ${{ vars.SITEWRIGHT_STORAGE_ACCOUNT }}
          client-id: ${{ vars.AZURE_CLIENT_ID }}
          tenant-id: ${{ vars.AZURE_TENANT_ID }}
