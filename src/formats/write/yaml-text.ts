import {
  Document,
  isCollection,
  isMap,
  isScalar,
  type Node,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';

const width = 100;

/** Characters that editors hide or take for the end of a line. */
const invisible = /[\u007F-\u009F\u2028\u2029\uFEFF\uFFFE\uFFFF]/g;

/** Roughly how long a value is on one line. */
function lengthOf(node: unknown): number {
  if (isScalar(node)) {
    const text = String(node.value);
    return text.includes('\n') ? Infinity : text.length + (/[,:#[\]{}]/.test(text) ? 2 : 0);
  }
  if (isMap(node)) {
    return node.items.reduce((sum, { key, value }) => sum + lengthOf(key) + lengthOf(value) + 4, 2);
  }
  return (node as YAMLSeq).items.reduce((sum: number, item) => sum + lengthOf(item) + 2, 0);
}

/** The library pads both sorts of bracket or neither, and people write `{ a: [b, c] }`. */
function onOneLine(node: unknown): void {
  if (!isCollection(node)) return;
  node.flow = true;
  if (isMap(node)) {
    for (const { value } of node.items) onOneLine(value);
  } else if (!node.items.some(isCollection)) {
    const print = node.toString.bind(node);
    node.toString = (context, ...rest) =>
      print(context && { ...context, flowCollectionPadding: '' }, ...rest);
  }
}

/** What fits goes on one line, but a list of objects gets a line for each. */
function arrange(node: unknown, indent: number, column: number): void {
  if (!isCollection(node)) return;
  if (indent > 0 && column + lengthOf(node) <= width && !holdsObjects(node)) {
    onOneLine(node);
  } else if (isMap(node)) {
    for (const { key, value } of node.items) arrange(value, indent + 2, indent + lengthOf(key) + 2);
  } else {
    for (const item of node.items) arrange(item, indent + 2, indent + 2);
  }
}

function holdsObjects(node: YAMLMap | YAMLSeq): boolean {
  if (!isMap(node)) return node.items.some(isCollection);
  return node.items.some(
    ({ key, value }) => String(key) !== '$concat' && isCollection(value) && holdsObjects(value),
  );
}

function quoteInvisible(node: unknown): void {
  if (isScalar(node) && String(node.value).search(invisible) >= 0) node.type = 'QUOTE_DOUBLE';
  if (isMap(node)) for (const { key, value } of node.items) [key, value].forEach(quoteInvisible);
  else if (isCollection(node)) node.items.forEach(quoteInvisible);
}

/** YAML as a person would lay it out. Each remark becomes one line of comment at the top. */
export function yamlText(data: object, remarks: string[] = []): string {
  const document = new Document<Node>(data, { aliasDuplicateObjects: false, schema: 'core' });
  arrange(document.contents, 0, 0);
  quoteInvisible(document.contents);
  const text = document
    .toString({ lineWidth: 0, singleQuote: true, doubleQuotedAsJSON: true })
    .replace(invisible, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const comments = remarks.map((remark) => `# ${remark.replace(/[\s\p{Cc}]+/gu, ' ')}\n`);
  return comments.join('') + text;
}
