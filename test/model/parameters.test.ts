import { describe, expect, test } from 'vitest';
import { applyValues, resolveValues } from '../../src/model/parameters.ts';
import type { Parameter, ParameterValues, Solution } from '../../src/model/solution.ts';
import { definitions, loadModel } from '../formats/fixtures.ts';

function declaring(parameters: Record<string, Parameter>): Solution {
  return { metadata: { id: 'A', version: '1' }, parameters, environments: {}, models: [] };
}

describe('resolveValues', () => {
  test('takes the defaults, then each layer', () => {
    const text: Parameter = { type: 'string', default: 'default' };
    const solution = declaring({ a: text, b: text, c: text, d: { type: 'url', required: false } });
    const { value } = resolveValues(solution, [
      { b: 'one', c: 'one' },
      { b: undefined, c: '' },
    ]);
    expect(value).toEqual({ a: 'default', b: 'one', c: '' });
  });

  const guid = '0b8f3c1a-5d2e-4f60-9a7b-1c2d3e4f5a6b';
  test.each<[Parameter, unknown, unknown, unknown]>([
    [{ type: 'string', maxLength: 3, pattern: '^\\d+$' }, '007', '007', '0007'],
    [{ type: 'string' }, 5, '5', 'a\u0001'],
    [{ type: 'integer', min: 1 }, ' 42', 42, '0'],
    [{ type: 'integer' }, '-1', -1, '1.5'],
    [{ type: 'number' }, '1.50', 1.5, '1,5'],
    [{ type: 'boolean' }, 'False', false, ''],
    [{ type: 'enum', choices: ['Open'] }, 'open', 'Open', 'Shut'],
    [{ type: 'guid' }, `{${guid.toUpperCase()}}`, guid, 'abc'],
    [{ type: 'url' }, '/sites/hr', '/sites/hr', 'javascript:alert(1)'],
    [{ type: 'date', max: '2027-12-31' }, '2027-01-31', '2027-01-31', '2028-01-01'],
    [{ type: 'date' }, '2028-02-29T08:00Z', '2028-02-29T08:00Z', '01/02/2027'],
    [{ type: 'file' }, 'AAEC', 'AAEC', 'logo.png'],
  ])('%j converts %j', (p, given, converted, wrong) => {
    expect(resolveValues(declaring({ p }), [{ p: given }]).value).toEqual({ p: converted });
    const refused = resolveValues(declaring({ p }), [{ p: wrong }]);
    expect(refused).toEqual({
      diagnostics: [expect.objectContaining({ code: 'invalid-parameter-value' })],
    });
  });

  test('lists all missing names in one error, and refuses unknown ones', () => {
    const solution = declaring({ group: { type: 'string' }, rows: { type: 'integer' } });
    expect(resolveValues(solution, [{ gruop: 'x' }]).diagnostics).toMatchObject([
      { code: 'unknown-parameter', message: expect.stringContaining('Did you mean "group"?') },
      { code: 'missing-parameter', message: expect.stringMatching(/"group".*"rows"/) },
    ]);
  });

  test('never repeats a secret that was given in place of its setting', async () => {
    const given = resolveValues(declaring({ key: { type: 'secret' } }), [{ key: 'hunter2' }]);
    const written = await loadModel(
      'lists: [{ url: A }]',
      `parameters: { a: { type: secret, default: hunter2 }, b: hunter2 }
environments: { test: { parameters: { a: hunter2 } } }`,
    );
    const diagnostics = [...given.diagnostics, ...written.diagnostics];
    expect(diagnostics).toHaveLength(4);
    expect(JSON.stringify(diagnostics)).not.toContain('hunter2');
  });
});

describe('applyValues', () => {
  const parameters = `parameters:
  text: { type: string, default: 'R&D <"x">' }
  rows: { type: integer, default: 30 }
  unset: { type: string, required: false }
  key: { type: secret, default: SITEWRIGHT_SECRET_KEY }`;

  async function apply(model: string, values: ParameterValues = {}) {
    const { solution, diagnostics } = await loadModel(model, parameters);
    expect(diagnostics).toEqual([]);
    const before = structuredClone(solution);
    const applied = applyValues(solution, values);
    expect(solution).toEqual(before);
    return { ...applied, nodes: applied.value?.models[0]?.children ?? [] };
  }

  test('keeps types, folds text, drops what is unset and leaves look-alikes', async () => {
    const { nodes } = await apply(`fields:
  - name: A
    type: Choice
    title: { $concat: [Top, ' ', { $param: rows }, 007] }
    description: { $concat: [a, { $param: unset }] }
    group: '{parameter:text} \${text}'
    choices: [{ $param: unset }, { $param: text }]
  - { name: B, type: Text, maxLength: { $param: rows }, default: { $param: key } }`);
    expect(definitions(nodes)).toEqual([
      {
        name: 'A',
        type: 'Choice',
        title: 'Top 30007',
        group: '{parameter:text} ${text}',
        choices: ['R&D <"x">'],
      },
      {
        name: 'B',
        type: 'Text',
        maxLength: 30,
        default: { $token: 'secret', of: 'SITEWRIGHT_SECRET_KEY' },
      },
    ]);
  });

  test('escapes what it puts into XML, once, and leaves tokens to the site', async () => {
    const { nodes } = await apply(`lists:
  - url: A
    views:
      - title: V
        query:
          $concat: [<a>, { $param: text }, { $concat: ['&'] }, { $token: listId, of: { $param: text } }, </a>]`);
    const escaped = '<a>R&amp;D &lt;&quot;x&quot;&gt;&amp;';
    expect(nodes[0]?.children[0]?.definition.query).toEqual({
      $concat: [escaped, { $token: 'listId', of: 'R&D <"x">' }, '</a>'],
    });
  });

  test('normalises again and runs the rules on the result', async () => {
    const model = 'lists:\n  - url: { $param: text }\n  - url: Lists/B';
    expect((await apply(model, { text: '/Lists\\A' })).nodes[0]?.definition.url).toBe('Lists/A');
    const clash = await apply(model, { text: 'Lists/B' });
    expect(clash.value).toBeUndefined();
    expect(clash.diagnostics).toMatchObject([{ code: 'duplicate-name', line: 3 }]);
  });
});
