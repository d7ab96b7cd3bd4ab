name: Sitewright
description: Validate, pack, publish and deploy SharePoint site models. A deployment completes or leaves the site as it was.
branding:
  icon: layers
  color: blue

inputs:
  command:
    description: validate, pack, publish, deploy, plan or drift.
    default: validate
  path:
    description: A solution's folder or manifest, a lone model file, or a package.
    default: .
  version:
    description: The package's version. By default the release tag's (v1.2.3), or else the manifest's.
  out:
    description: The folder that the package is written to.
    default: .sitewright/packages
  skip-unsupported:
    description: Leave out what Sitewright cannot deploy, and list it, instead of failing.
    default: 'false'
  environment:
    description: An environment of the manifest, which gives the site and parameter values.
  site:
    description: The URL of the site. It outranks the environment's.
  values-file:
    description: A YAML or JSON file of parameter values, or several, one a line. They outrank the environment's.
  parameters:
    description: Parameter values, one NAME=VALUE a line. They outrank the values file's. For a file, give its path.
  allow-data-loss:
    description: Also remove and overwrite what people have entered, where the model asks for it.
    default: 'false'
  continue-on-error:
    description: Keep what succeeds instead of undoing it. The step still fails, and lists every failure.
    default: 'false'
  github-token:
    description: The token that plan writes its pull request comment with. Empty for no comment.
    default: ${{ github.token }}
  timeout-minutes:
    description: How long to follow the deployment before the step fails. The deployment goes on.
    default: '60'
  storage-account:
    description: The name or blob endpoint of the storage account, for signing in by OIDC.
  queue-endpoint:
    description: The account's queue endpoint, when it cannot be told from the blob endpoint.
  client-id:
    description: The client id of the identity that trusts this repository, for OIDC.
  tenant-id:
    description: The id of that identity's tenant, for OIDC.
  connection-string:
    description: The storage account's connection string, instead of OIDC.

outputs:
  package-id:
    description: The id of the package.
  version:
    description: The version of the package.
  package:
    description: The path of the package file. Not set by validate.
  sha256:
    description: The SHA-256 of the package file. Not set by validate.
  deployment-id:
    description: The id of the deployment.
  site:
    description: The URL of the site that was deployed to.
  status:
    description: succeeded, failed, rolled-back or needs-attention. After a time-out, queued or running.
  changes:
    description: How many changes the deployment made, or plan or drift found.

runs:
  using: node24
  main: scripts/launch-action.js
