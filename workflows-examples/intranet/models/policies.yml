fields:
  - { name: ReviewBy, type: DateTime, title: Review by, dateOnly: true, group: { $param: group } }

contentTypes:
  - { name: Policy, parent: Document, group: { $param: group }, fields: [ReviewBy] }

lists:
  - url: Policies
    title: Policies
    template: Library
    versioning: true
    contentTypes: [Policy]
    views:
      - { title: All policies, url: AllItems.aspx, fields: [DocIcon, LinkFilename, ReviewBy] }
