# Deploys a tag such as v1.2.3 as that version. GitHub holds no secret: it signs in to Azure by OIDC.
name: Deploy

on:
  push:
    tags: ['v[0-9]+.[0-9]+*']

permissions:
  contents: read
  deployments: write
  id-token: write

jobs:
  deploy:
    runs-on: ubuntu-latest
    environment:
      name: production
      # The action makes the GitHub deployment, with the site's URL.
      deployment: false
    steps:
      - uses: actions/checkout@v5
      # Replace OWNER with the account that holds Sitewright's repository.
      - uses: OWNER/sitewright@v0
        with:
          command: deploy
          environment: production
          storage-account: ${{ vars.SITEWRIGHT_STORAGE_ACCOUNT }}
          client-id: ${{ vars.AZURE_CLIENT_ID }}
          tenant-id: ${{ vars.AZURE_TENANT_ID }}
