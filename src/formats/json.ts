import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { type Diagnostic, error } from '../errors/diagnostic.ts';
import type { Checked } from '../model/node.ts';
import { type Data, type Scalar, withoutDuplicates } from './data.ts';
import { sourceFinder } from './positions.ts';

const explanations: Record<string, string> = {
  InvalidSymbol: 'unexpected text; keys and text go in straight double quotes',
  InvalidEscapeCharacter: 'a backslash in text must be doubled',
  InvalidUnicode: 'a backslash in text must be doubled',
  InvalidCharacter: 'a tab or other control character in text must be escaped',
  UnexpectedEndOfString: 'text is not closed on its line',
};

function explain(fault: ParseError): string {
  const name = printParseErrorCode(fault.error);
  return explanations[name] ?? name.replace(/\B[A-Z]/g, ' $&').toLowerCase();
}

/** JSON with comments and trailing commas. */
export function parseJson(text: string, file: string): Checked<Data> {
  const at = sourceFinder(text, file);
  const diagnostics: Diagnostic[] = [];

  const convert = (node: Node | undefined): Data => {
    if (!node) return { type: 'scalar', value: null, text: '', source: at(0) };
    const { type, offset, length, children = [] } = node;
    const source = at(offset);
    if (type === 'array') return { type: 'list', items: children.map(convert), source };
    if (type === 'object') {
      const members = children.map(({ children: [key, value] = [], offset: start }) => ({
        key: String(key?.value),
        source: at(start),
        value: convert(value),
      }));
      return { type: 'mapping', members: withoutDuplicates(members, diagnostics), source };
    }
    const value = node.value as Scalar['value'];
    const typed = typeof value === 'string' ? value : text.slice(offset, offset + length);
    return { type: 'scalar', value, text: typed, source };
  };

  const faults: ParseError[] = [];
  const tree = parseTree(text, faults, { allowTrailingComma: true, allowEmptyContent: true });
  // After the first fault the parser is guessing.
  const [fault] = faults;
  if (!fault) return { value: convert(tree), diagnostics };
  return { diagnostics: [error('syntax', `Invalid JSON: ${explain(fault)}.`, at(fault.offset))] };
}
