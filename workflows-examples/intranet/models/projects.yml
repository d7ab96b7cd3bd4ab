fields:
  - { name: ProjectCode, type: Text, title: Project code, maxLength: 12, group: { $param: group } }
  - name: ProjectStage
    type: Choice
    title: Stage
    choices: [Proposed, Open, Closed]
    default: Proposed
    group: { $param: group }
  - { name: ProjectLead, type: User, title: Lead, group: { $param: group } }
  - { name: ProjectBudget, type: Currency, title: Budget, min: 0, group: { $param: group } }

contentTypes:
  - name: Project
    parent: Item
    group: { $param: group }
    fields: [ProjectCode, { name: ProjectStage, required: true }, ProjectLead, ProjectBudget]

lists:
  - url: Lists/Projects
    title: Projects
    contentTypes: [Project]
    fields:
      - { name: Client, type: Lookup, list: Lists/Clients }
      - { name: ClientCity, type: DependentLookup, title: City, lookup: Client, showField: City }
      - name: Reserve
        type: Calculated
        formula: =[ProjectBudget]*0.1
        resultType: Currency
    views:
      - title: Open projects
        default: true
        fields: [LinkTitle, ProjectCode, Client, ProjectLead]
        query: <Where><Eq><FieldRef Name="ProjectStage"/><Value Type="Choice">Open</Value></Eq></Where>
        rowLimit: { $param: rowLimit }

  - url: Lists/Clients
    title: Clients
    fields:
      - { name: City, type: Text }
      - { name: Website, type: URL }
