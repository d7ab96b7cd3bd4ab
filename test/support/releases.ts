import type { SPFI } from '@pnp/sp';

// Two releases that between them create, update and remove every kind of object.

export const first = `
fields:
  - { name: Code, type: Text, title: Code, maxLength: 12 }
  - { name: Legacy, type: Number }
  - { name: Phase, type: Choice, choices: [Open, Closed] }
  - { name: Customer, type: Lookup, list: Lists/Clients }
contentTypes:
  - { name: Project, fields: [Code, Legacy, { name: Phase, required: true }, Customer] }
  - { name: Pilot, parent: Project }
lists:
  - url: Lists/Projects
    title: Projects
    contentTypes: [Project, Pilot]
    fields:
      - { name: Scratch, type: Text }
      - { name: Remarks, type: Note }
    views:
      - { title: Open, default: true, fields: [LinkTitle, Code, Legacy, Phase], rowLimit: 20 }
      - { title: Old view!, fields: [LinkTitle, Scratch] }
  - { url: Lists/Clients, title: Clients }
  - { url: Lists/Drafts, title: Drafts, fields: [{ name: Topic, type: Text }] }
`;

export const second = `
fields:
  - { name: Code, type: Text, title: Project code, maxLength: 20 }
  - { name: Phase, type: Choice, choices: [Open, Paused, Closed] }
  - { name: Customer, type: Lookup, list: Lists/Clients }
  - { name: Deadline, type: DateTime }
contentTypes:
  - { name: Project, description: A project, fields: [Code, { name: Phase, required: false }, Customer, Deadline] }
  - { name: Risk, fields: [Code] }
lists:
  - url: Lists/Projects
    title: All projects
    contentTypes: [Risk, Project]
    fields:
      - { name: Remarks, type: Note, lines: 10 }
    views:
      - { title: Open, fields: [Phase, LinkTitle, Deadline], rowLimit: 50 }
      - { title: By date, default: true, fields: [LinkTitle, Deadline] }
  - { url: Lists/Clients, title: Clients, siteFields: [Code] }
  - { url: Lists/Risks, title: Risks, onQuickLaunch: true, contentTypes: [Risk] }
`;

/** What people enter between the two. */
export async function enterData(web: SPFI['web']) {
  await web.lists.getByTitle('Clients').items.add({ Title: 'Fabrikam' });
  await web.lists
    .getByTitle('Projects')
    .items.add({ Title: 'Apollo', Code: 'A-1', Phase: 'Open', CustomerId: 1, Remarks: 'On time' });
}
