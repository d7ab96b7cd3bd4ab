import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { kinds } from '../../src/model/kinds.ts';
import type { ModelNode } from '../../src/model/node.ts';
import { applyValues } from '../../src/model/parameters.ts';
import type { Solution } from '../../src/model/solution.ts';
import { validateSolution } from '../../src/model/validate.ts';
import { brief, loadFiles, loadModel } from '../formats/fixtures.ts';
import { guid, ruleCases } from './rule-cases.ts';

describe.each(Object.entries(ruleCases))('%s', (code, cases) => {
  test.each(cases)('%s: %s', async (...[model, message, manifest]) => {
    const { diagnostics } = await loadModel(model, manifest);
    expect(diagnostics).toMatchObject([
      {
        code,
        message: expect.stringContaining(message),
        file: expect.stringMatching(/\.yml$/),
        line: expect.any(Number),
        column: expect.any(Number),
      },
    ]);
  });
});

test('references are satisfied in any order, through inheritance and hosts', async () => {
  const { diagnostics } = await loadModel(`
lists:
  - { url: Lists/A, host: true, views: [{ title: V, fields: [LinkTitle, Code, Own, Linked] }] }
  - url: Lists/A
    contentTypes: [Child]
    siteFields: [Linked]
    fields:
      - { name: Own, type: Lookup, list: B, showField: Own }
      - { name: More, type: DependentLookup, lookup: Own, showField: ID }
  - { url: Lists/B, fields: [{ name: Own, type: Text }] }
contentTypes:
  - { name: Child, parent: Base }
  - { name: Base, fields: [Title, { name: Renamed, id: ${guid} }] }
fields:
  - { name: Code, type: Text, id: ${guid} }
  - { name: Shown, title: Created, type: Calculated, formula: '=[Created]&Linked&Linked' }
  - { name: Linked, type: Calculated, formula: '=IF([Net (EUR)]>1,"a;b(",TEXT(Code,"0"))' }
`);
  expect(diagnostics).toEqual([]);
});

test('one run reports the faults of the manifest and of every model, in reading order', async () => {
  const { diagnostics } = await loadFiles({
    'sitewright.yml': 'id: a b\nversion: 1\nmodels: ["*.yml"]\nparameters: { p: { type: txt } }',
    'a.yml': 'fields:\n  - name: A\n    type: Text\n    lenght: 4\n    hidden: maybe',
    'b.yml': 'fields:\n  - { name: A, type: Text, title: { $param: p } }',
  });
  expect(brief(diagnostics)).toEqual([
    'invalid-value 1:5',
    'invalid-value 4:26',
    'unknown-key 4:5',
    'invalid-value 5:13',
    'duplicate-name 2:13',
  ]);
  expect(diagnostics.at(-1)).toMatchObject({
    file: 'b.yml',
    message: expect.stringContaining('a.yml:2:11'),
  });
});

test('the manifest changes the severity of adjustable rules', async () => {
  const model = 'fields: [{ name: A B, type: Lookup, list: X }]';
  const { diagnostics } = await loadModel(
    model,
    'rules: { invalid-name: off, unknown-reference: error }',
  );
  expect(diagnostics).toMatchObject([{ code: 'unknown-reference', severity: 'error' }]);
});

function solutionOf(...children: ModelNode[]): Solution {
  const models = [{ file: 'a.yml', children, unsupported: [] }];
  return { metadata: { id: 'A', version: '1.0.0' }, parameters: {}, environments: {}, models };
}

function node(kind: string, definition: ModelNode['definition'], ...children: ModelNode[]) {
  return { kind, definition, children };
}

const codes = (input: unknown) => validateSolution(input).map(({ code }) => code);

describe('an unpacked package', () => {
  test('unknown kinds and wrong nesting are named', () => {
    const solution = solutionOf(node('gadget', {}), node('view', { title: 'V' }));
    expect(codes(solution)).toEqual(['unknown-kind', 'wrong-nesting']);
  });

  test('cannot switch off a rule that deployment relies on', () => {
    const solution = solutionOf(node('list', { url: '../other' }));
    expect(codes({ ...solution, severities: { 'invalid-url': 'off' } })).toContain('invalid-url');
  });

  test('what is unsupported is an error unless it is skipped', () => {
    const solution = solutionOf();
    solution.models[0]!.unsupported.push({ what: 'DataRows', line: 3 });
    const found = { code: 'unsupported', file: 'a.yml', line: 3 };
    expect(validateSolution(solution)).toMatchObject([{ ...found, severity: 'error' }]);
    expect(validateSolution(solution, { skipUnsupported: true })).toMatchObject([
      { ...found, severity: 'warning' },
    ]);
  });

  test.each([
    ['null', null],
    ['a path for an id', { ...solutionOf(), metadata: { id: '../a', version: '1' } }],
    ['a node without children', solutionOf({ kind: 'list', definition: {} } as ModelNode)],
    ['deep nesting', JSON.parse(`${'['.repeat(20_000)}${']'.repeat(20_000)}`)],
  ])('%s is no solution', (_, input) => {
    expect(codes(input)).toEqual(['invalid-solution']);
  });

  test('any definitions give diagnostics, never a crash', () => {
    const keys = kinds.flatMap(({ shape }) => Object.keys(shape.properties));
    const words = fc.constantFrom(
      'A',
      'Lookup',
      '0x',
      '0x01',
      guid,
      '<Field Type="Note"/>',
      'p',
      'listId',
    );
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        words,
        fc.jsonValue({ maxDepth: 1 }),
        fc.array(tie('value'), { maxLength: 2 }),
        fc.dictionary(
          fc.constantFrom('$param', '$concat', '$token', 'of', 'toString'),
          tie('value'),
          { maxKeys: 2 },
        ),
      ),
    }));
    const nodes = (children: fc.Arbitrary<ModelNode[]>) =>
      fc.array(
        fc.record({
          kind: fc.constantFrom(...kinds.map(({ name }) => name)),
          definition: fc.dictionary(fc.constantFrom('name', 'id', 'url', ...keys), value),
          host: fc.boolean(),
          children,
        }),
      );
    const isHandled = (children: ModelNode[]) => {
      const solution = solutionOf(...children, node('gadget', {}));
      expect(codes(solution)).toContain('unknown-kind');
      expect(applyValues(solution, {}).value).toBeUndefined();
    };
    fc.assert(fc.property(nodes(nodes(fc.constant([]))), isHandled), { seed: 1, numRuns: 400 });
  });
});

test('a cycle through thousands of content types is reported once', () => {
  const types = Array.from({ length: 5000 }, (_, index) =>
    node('contentType', { name: `T${index}`, parent: `T${(index + 1) % 5000}` }),
  );
  expect(codes(solutionOf(...types))).toEqual(['parent-cycle']);
});
