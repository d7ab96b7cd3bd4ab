import { expect, test } from 'vitest';
import {
  builtInContentType,
  builtInField,
  isBuiltInListColumn,
} from '../../src/model/built-ins.ts';

test('built-ins are found by name or id, in any spelling', () => {
  const title = { id: 'fa564e0f-0c70-4ab9-b863-0177e6ddd247', name: 'Title' };
  expect(builtInField('title')).toEqual(title);
  expect(builtInField(`{${title.id.toUpperCase()}}`)).toEqual(title);
  expect(builtInContentType('document set')).toEqual({ id: '0x0120D520', name: 'Document Set' });
  expect(builtInContentType('0x0120d520')?.name).toBe('Document Set');
  expect(['LinkTitle', 'EventDate', 'Stage'].map(isBuiltInListColumn)).toEqual([true, true, false]);
  expect(builtInField('constructor')).toBeUndefined();
});
