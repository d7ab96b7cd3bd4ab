import { expect, test } from 'vitest';
import { routeMatcher } from '../../src/local/routes.ts';

test.each([
  ['api/sites/{id}', '/API/Sites/Ab/', { id: 'Ab' }],
  ['api/sites/{id}', '/api/sites/a%2Fb%20c', { id: 'a%2Fb c' }],
  ['api/sites/{id}', '/api/sites', undefined],
  ['api/sites/{id}', '/api/sites/a/b', undefined],
  ['api/sites/{id?}', '/api/sites', {}],
  ['api/{n:int}', '/api/12', { n: '12' }],
  ['api/{n:int}', '/api/x', undefined],
  ['api/files/{*path}', '/api/files/a/b.js', { path: 'a/b.js' }],
  ['api/a.json', '/api/axjson', undefined],
])('%s on %s gives %j', (template, path, params) => {
  expect(routeMatcher(template)(path)).toEqual(params);
});

test('a constraint that is not imitated is refused', () => {
  expect(() => routeMatcher('api/{n:range(1,5)}')).toThrow('does not imitate');
});
