export const namespace = (version = '2022/09') =>
  `http://schemas.dev.office.com/PnP/${version}/ProvisioningSchema`;

/** `body` starts on line 2. `before` stands ahead of the templates, and `after` behind them. */
export function template(body: string, parameters = '', before = '', after = '') {
  return `<Provisioning xmlns="${namespace()}" xmlns:xi="http://www.w3.org/2001/XInclude"><Preferences><Parameters>${parameters}</Parameters></Preferences>${before}<Templates><ProvisioningTemplate ID="T">
${body}</ProvisioningTemplate></Templates>${after}</Provisioning>`;
}

export const instance = (name: string, attributes = '', body = '', type = 100) =>
  `<ListInstance Title="${name}" Url="${type === 100 ? 'Lists/' : ''}${name}" TemplateType="${type}" ${attributes}>${body}</ListInstance>`;

export const lists = (...instances: string[]) => `<Lists>${instances.join('')}</Lists>`;

export const idOf = (number: number) =>
  `0b8f3c1a-5d2e-4f60-9a7b-${String(number).padStart(12, '0')}`;

export const field = (number: number, name: string, attributes: string, body = '') =>
  `<Field ID="{${idOf(number)}}" Name="${name}" DisplayName="${name}" ${attributes}>${body}</Field>`;

export function rows(attributes: string, ...all: Record<string, string>[]) {
  const cells = (row: Record<string, string>) =>
    Object.entries(row).map(
      ([name, value]) => `<DataValue FieldName="${name}">${value}</DataValue>`,
    );
  const written = all.map((row) => `<DataRow>${cells(row).join('')}</DataRow>`);
  return `<DataRows ${attributes}>${written.join('')}</DataRows>`;
}

export function resx(texts: Record<string, string>) {
  const entries = Object.entries(texts).map(
    ([key, it]) => `<data name="${key}"><value>${it}</value></data>`,
  );
  return `<root>${entries.join('')}</root>`;
}
