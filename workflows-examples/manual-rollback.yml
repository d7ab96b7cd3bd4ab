# Takes a site back to an earlier release, with that release's parameters. People's data is kept.
# Start it from the Actions tab: first as a preview, then for real.
name: Roll back

on:
  workflow_dispatch:
    inputs:
      environment:
        description: The environment
        type: environment
        required: true
      to:
        description: The version to go back to. Leave it empty for the previous release.
        type: string
      preview:
        description: Only show what would change
        type: boolean
        default: true

permissions:
  contents: read
  deployments: write
  id-token: write

jobs:
  rollback:
    runs-on: ubuntu-latest
    environment:
      name: ${{ inputs.environment }}
      # The action makes the GitHub deployment, and none for a preview.
      deployment: false
    steps:
      - uses: actions/checkout@v5
      # Replace OWNER with the account that holds Sitewright's repository.
      - uses: OWNER/sitewright@v0
        with:
          command: rollback
          environment: ${{ inputs.environment }}
          to: ${{ inputs.to }}
          preview: ${{ inputs.preview }}
          storage-account: ${{ vars.SITEWRIGHT_STORAGE_ACCOUNT }}
          client-id: ${{ vars.AZURE_CLIENT_ID }}
          tenant-id: ${{ vars.AZURE_TENANT_ID }}
