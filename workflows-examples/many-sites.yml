# Rolls a tag out to every site that the environment "projects" lists: a canary first, then waves.
# After adding sites to the list, start it by hand with the version that the others have.
name: Roll out

on:
  push:
    tags: ['v[0-9]+.[0-9]+*']
  workflow_dispatch:
    inputs:
      version:
        description: A version that was released from the same models, such as 1.2.0
        required: true

permissions:
  contents: read
  deployments: write
  id-token: write

jobs:
  roll-out:
    runs-on: ubuntu-latest
    environment:
      name: production
      # The action makes the GitHub deployment.
      deployment: false
    steps:
      - uses: actions/checkout@v5
      # Replace OWNER with the account that holds Sitewright's repository.
      - uses: OWNER/sitewright@v0
        with:
          command: deploy
          environment: projects
          version: ${{ inputs.version }}
          # The rollout goes on in Azure after that. Running the job again follows the same one.
          timeout-minutes: 300
          storage-account: ${{ vars.SITEWRIGHT_STORAGE_ACCOUNT }}
          client-id: ${{ vars.AZURE_CLIENT_ID }}
          tenant-id: ${{ vars.AZURE_TENANT_ID }}
