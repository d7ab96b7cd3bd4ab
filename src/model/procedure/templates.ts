import { type Expr, Lexer, Parser } from '@actions/expressions';
import { messageOf } from '../../errors/sitewright-error.ts';
import { show } from '../wording.ts';

/** An expression in the language of GitHub's workflows. */
export interface Formula {
  text: string;
  tree: Expr;
  /** What it reads, as far as that is written with dots: `['steps', 'ticket', 'json']`. */
  references: string[][];
}

export class TemplateError extends Error {}

const contexts = ['parameters', 'deployment', 'steps', 'error', 'reply'];

export const xpathFunction = { name: 'xpath', minArgs: 2, maxArgs: 2 };

function referencesIn(words: string[]): string[][] {
  return words.flatMap((word, start) => {
    if (!contexts.includes(word.toLowerCase()) || words[start - 1] === '.') return [];
    const path = [word.toLowerCase()];
    for (let at = start + 1; words[at] === '.'; at += 2) path.push(words[at + 1] ?? '');
    return [path];
  });
}

function parseFormula(written: string): Formula {
  const text = written.trim();
  if (!text) throw new TemplateError('The expression is empty.');
  try {
    const { tokens } = new Lexer(text).lex();
    const tree = new Parser(tokens, contexts, [xpathFunction]).parse();
    return { text, tree, references: referencesIn(tokens.map(({ lexeme }) => lexeme)) };
  } catch (thrown) {
    const hint = text.includes('"') ? ' Text in an expression takes single quotes.' : '';
    throw new TemplateError(`${messageOf(thrown)} in ${show(text)}.${hint}`);
  }
}

/** The `}}` that is not inside quotes. */
function closingOf(text: string, from: number): number {
  let quoted = false;
  for (let at = from; at < text.length; at++) {
    if (text[at] === "'") quoted = !quoted;
    else if (!quoted && text.startsWith('}}', at)) return at;
  }
  throw new TemplateError('"${{" is not closed by "}}".');
}

/** The plain texts and the `${{ expressions }}` of a text, in order. Throws a `TemplateError`. */
export function parseTemplate(text: string): (string | Formula)[] {
  const parts: (string | Formula)[] = [];
  let done = 0;
  for (let start; (start = text.indexOf('${{', done)) >= 0;) {
    const end = closingOf(text, start + 3);
    parts.push(text.slice(done, start), parseFormula(text.slice(start + 3, end)));
    done = end + 2;
  }
  return [...parts, text.slice(done)].filter((part) => part !== '');
}

export function formulasIn(text: string): Formula[] {
  return parseTemplate(text).filter((part) => typeof part !== 'string');
}

/** As in a workflow, the braces may be left out. */
export function parseCondition(text: string): Formula {
  if (!text.includes('${{')) return parseFormula(text);
  const [only, ...others] = parseTemplate(text.trim());
  if (typeof only === 'object' && others.length === 0) return only;
  throw new TemplateError('A condition is one expression: put all of it inside "${{ }}".');
}

/** Every text in a value, however deep it lies, with its path. */
export function textsIn(value: unknown, path: string[] = []): [path: string[], text: string][] {
  if (typeof value === 'string') return [[path, value]];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, member]) => textsIn(member, [...path, key]));
}
