import { afterAll, beforeAll } from 'vitest';
import { type Simulator, startSimulator } from '../../src/simulator/simulator.ts';
import { pnp } from '../support/pnpjs.ts';

export const nometadata = 'application/json;odata=nometadata';
export const verbose = 'application/json;odata=verbose';

/** Talks to one site, through PnPjs or by hand. */
export function connect(simulator: Simulator, name: string) {
  const url = simulator.siteUrl(name);

  async function rest(method: string, path: string, body?: unknown, headers: object = {}) {
    const response = await fetch(`${url}/_api/${path}`, {
      method,
      headers: { Accept: nometadata, 'Content-Type': nometadata, 'If-Match': '*', ...headers },
      body: typeof body === 'object' ? JSON.stringify(body) : (body as string | undefined),
    });
    const text = await response.text();
    const json: any = text.startsWith('{') ? JSON.parse(text) : undefined;
    const error: string | undefined = json?.['odata.error']?.message.value;
    return { status: response.status, headers: response.headers, text, json, error };
  }

  function batch(parts: string[][]) {
    const sections = parts.map(([method, path, body = '']) => {
      const request = `Content-Type: application/http\r\n\r\n${method} ${url}/_api/${path} HTTP/1.1\r\nAccept: ${nometadata}\r\nContent-Type: ${nometadata}\r\nIf-Match: *\r\n\r\n${body}\r\n`;
      const changeset = `Content-Type: multipart/mixed; boundary=c\r\n\r\n--c\r\n${request}--c--\r\n`;
      return `--b\r\n${method === 'GET' ? request : changeset}`;
    });
    return rest('POST', '$batch', `${sections.join('')}--b--\r\n`, {
      'Content-Type': 'multipart/mixed; boundary=b',
    });
  }

  async function processQuery(body: string) {
    const response = await fetch(`${url}/_vti_bin/client.svc/ProcessQuery`, {
      method: 'POST',
      headers: { 'Content-Type': 'text/xml' },
      body,
    });
    const json = (await response.json()) as any[];
    return { status: response.status, json, error: json[0].ErrorInfo?.ErrorMessage };
  }

  function csom(build: (request: Csom) => unknown) {
    const request = new Csom();
    build(request);
    return processQuery(request.toString());
  }

  const sp = pnp(url);

  async function addList(title: string, columns: string[] = [], template = 100) {
    const { Id } = await sp.web.lists.add(title, '', template);
    const list = sp.web.lists.getById(Id);
    for (const SchemaXml of columns) await list.fields.createFieldAsXml({ SchemaXml, Options: 8 });
    return { id: Id, list, path: `web/lists(guid'${Id}')` };
  }

  const snapshot = () => simulator.snapshot(name);
  return { simulator, name, url, sp, rest, batch, csom, processQuery, addList, snapshot };
}

export type TestSite = ReturnType<typeof connect>;

/** Starts a simulator for the test file. The result gives a fresh site each time. */
export function useSimulator() {
  let simulator: Simulator;
  let count = 0;
  beforeAll(async () => void (simulator = await startSimulator()));
  afterAll(() => simulator.close());
  return () => connect(simulator, `site-${++count}`);
}

export function column(name: string, type = 'Text', more = '', inner = '') {
  const title = more.includes('DisplayName') ? '' : `DisplayName="${name}"`;
  return `<Field Type="${type}" Name="${name}" ${title} ${more}>${inner}</Field>`;
}

export function statuses(batchReply: string) {
  return [...batchReply.matchAll(/^HTTP\/1\.1 (\d+)/gm)].map(([, status]) => Number(status));
}

type Argument =
  | string
  | boolean
  | string[]
  | { path: number }
  | { typeId: string; members: Record<string, Argument> };

function argument(value: Argument, tag = 'Parameter', name = ''): string {
  const write = (attributes: string, inner = '') =>
    `<${tag} ${name} ${attributes}>${inner}</${tag}>`;
  if (typeof value === 'string') return write('Type="String"', value);
  if (typeof value === 'boolean') return write('Type="Boolean"', String(value));
  if (Array.isArray(value))
    return write('Type="Array"', value.map((one) => argument(one, 'Object')).join(''));
  if ('path' in value) return write(`ObjectPathId="${value.path}"`);
  const members = Object.entries(value.members).map(([key, one]) =>
    argument(one, 'Property', `Name="${key}"`),
  );
  return write(`TypeId="${value.typeId}"`, members.join(''));
}

/** Writes a ProcessQuery request. Paths are numbers. */
export class Csom {
  readonly web = 2;
  readonly actions: string[] = [];
  private lastId = 2;
  private readonly paths = [
    '<StaticProperty Id="1" TypeId="{3747adcd-a3c3-41b9-bfab-4a64dd2f1e0a}" Name="Current" />',
    '<Property Id="2" ParentId="1" Name="Web" />',
  ];

  path(tag: string, attributes: string, inner = '') {
    this.paths.push(`<${tag} Id="${++this.lastId}" ${attributes}>${inner}</${tag}>`);
    return this.lastId;
  }

  act(tag: string, path: number, attributes = '', inner = '') {
    this.actions.push(
      `<${tag} Id="${++this.lastId}" ObjectPathId="${path}" ${attributes}>${inner}</${tag}>`,
    );
  }

  /** A method of one of the parent's collections, such as `ContentTypes.GetById`. */
  from(parent: number, collection: string, method: string, ...args: Argument[]) {
    const owner = this.property(parent, collection);
    return this.path('Method', `ParentId="${owner}" Name="${method}"`, parameters(args));
  }

  property(parent: number, name: string) {
    return this.path('Property', `ParentId="${parent}" Name="${name}"`);
  }

  call(path: number, method: string, ...args: Argument[]) {
    this.act('Method', path, `Name="${method}"`, parameters(args));
  }

  set(path: number, name: string, value: Argument) {
    this.act('SetProperty', path, `Name="${name}"`, argument(value));
  }

  load(path: number) {
    this.act('ObjectPath', path);
    this.act('ObjectIdentityQuery', path);
    return path;
  }

  contentType(id: string, owner = this.web) {
    return this.from(owner, 'ContentTypes', 'GetById', id);
  }

  field(name: string) {
    return this.from(this.web, 'Fields', 'GetByInternalNameOrTitle', name);
  }

  addContentType(Id: string, Name: string) {
    const information = { typeId: '{168f3091-4554-4f14-8866-b20d48e45b54}', members: { Id, Name } };
    return this.load(this.from(this.web, 'ContentTypes', 'Add', information));
  }

  addLink(type: number, fieldName: string) {
    const members = { Field: { path: this.field(fieldName) } };
    const information = { typeId: '{63fb2c92-8f65-4bbb-a658-b6cd294403f4}', members };
    return this.load(this.from(type, 'FieldLinks', 'Add', information));
  }

  toString() {
    return `<Request SchemaVersion="15.0.0.0" LibraryVersion="16.0.0.0" ApplicationName="Tests" xmlns="http://schemas.microsoft.com/sharepoint/clientquery/2009"><Actions>${this.actions.join('')}</Actions><ObjectPaths>${this.paths.join('')}</ObjectPaths></Request>`;
  }
}

function parameters(args: Argument[]) {
  return args.length ? `<Parameters>${args.map((one) => argument(one)).join('')}</Parameters>` : '';
}
