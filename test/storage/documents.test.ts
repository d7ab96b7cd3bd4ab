import { expect, test } from 'vitest';
import { decodeDocument, encodeDocument } from '../../src/storage/documents.ts';
import { bytesOf, textOf } from './fixtures.ts';

test('the format is added on writing and stripped on reading', () => {
  const bytes = encodeDocument({ title: 'Größe' });
  expect(textOf(bytes)).toBe('{"format":1,"title":"Größe"}\n');
  expect(decodeDocument(bytes, 'the record')).toEqual({ title: 'Größe' });
});

test.each([[{ format: 'xml' }], [[1]]])('%j would not read back, so it is refused', (value) => {
  expect(() => encodeDocument(value)).toThrow(TypeError);
});

test.each([
  ['newer', bytesOf('{"format":2}'), 'newer-format'],
  ['cut short', bytesOf('{"format":1,"a'), 'damaged-document'],
  ['without a format', bytesOf('{}'), 'damaged-document'],
  ['null', bytesOf('null'), 'damaged-document'],
  ['not UTF-8', Buffer.from('{"format":1,"a":"\xff"}', 'latin1'), 'damaged-document'],
])('a document that is %s is refused by name', (_name, bytes, code) => {
  expect(() => decodeDocument(bytes, 'the record')).toThrow(
    expect.objectContaining({ code, message: expect.stringContaining('the record') }),
  );
});
