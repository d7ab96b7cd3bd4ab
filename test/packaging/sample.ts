import type { Metadata, Solution } from '../../src/model/solution.ts';

export function sample(metadata: Partial<Metadata> = {}): Solution {
  const list = (url: string) => ({ kind: 'list', definition: { url }, children: [] });
  return {
    metadata: { id: 'Contoso.Intranet', version: '1.2.0', ...metadata },
    parameters: { rowLimit: { type: 'integer', default: 30 }, group: { type: 'string' } },
    environments: { production: { site: 'https://contoso.sharepoint.com/sites/intranet' } },
    severities: { 'unknown-reference': 'off' },
    models: [
      { file: 'models/z.yml', children: [list('Lists/Größen')], unsupported: [] },
      { file: 'models/a.yml', children: [list('Lists/Clients')], unsupported: [{ what: 'Rows' }] },
    ],
  };
}
