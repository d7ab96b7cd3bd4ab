id: Contoso.Intranet
version: 1.0.0 # a release tag overrides it
authors: Contoso IT
description: Project tracking and policies for the intranet

parameters:
  group: { type: string, default: Contoso, description: The group of the site fields }
  rowLimit: { type: integer, min: 1, max: 5000, default: 30, description: Items on a page }

models:
  - models/*.ts
  - models/*.yml

environments:
  test:
    site: https://contoso.sharepoint.com/sites/intranet-test
    parameters: { group: Contoso (test) }
  production:
    site: https://contoso.sharepoint.com/sites/intranet
    parameters: { rowLimit: 100 }
