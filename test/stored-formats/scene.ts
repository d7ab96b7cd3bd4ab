// What the frozen samples were made from. They hold these values, so none of them may change.

export const siteUrl = 'https://contoso.sharepoint.com/sites/frozen';
export const recordPath = 'metapack-gallery/test.sitewright.json';
export const settings = { SITEWRIGHT_ALLOWED_SITES: `${siteUrl}*` };

/** A delivery names its endpoint by a hash of this. Nothing is sent there. */
export const endpoint = { url: 'https://receiver.invalid/events' };

const manifest = 'parameters: { group: { type: string, default: Frozen } }';

export const releases = [
  {
    version: '1.0.0',
    manifest,
    model: `fields: [{ name: Code, type: Text, group: { $param: group } }]
lists: [{ url: Lists/Projects, title: Projects, siteFields: [Code] }]`,
  },
  {
    version: '2.0.0',
    manifest,
    files: { 'logo.txt': 'Logo' },
    model: `fields: [{ name: Code, type: Text, group: { $param: group } }]
lists:
  - { url: Lists/Projects, title: All projects, siteFields: [Code] }
  - { url: Lists/Risks, title: Risks, fields: [{ name: Severity, type: Number }] }
  - { url: Shared Documents, files: [{ name: logo.txt, source: logo.txt }] }`,
  },
];
