import * as core from '@actions/core';

/** GitHub drops a step's whole summary when it is over 1 MiB. The rest is for the markup. */
const largestBytes = 1_000_000;

/** One enormous value must not push out everything else. */
const longestText = 4096;

export interface Row {
  cells: string[];
  /** Gets its room first, when not every row fits. */
  isError?: boolean;
}

type Block = { text: string } | { heading: string[]; rows: Row[] };

/** Markdown is not read inside HTML until a blank line, and none is left. */
function html(text: string): string {
  return (text.length > longestText ? `${text.slice(0, longestText)}…` : text)
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/\r\n?|\n/g, '<br>');
}

function paragraph(text: string): string {
  return `<p>${html(text)}</p>\n`;
}

function tableRow(cells: string[], tag: 'th' | 'td' = 'td'): string {
  return `<tr>${cells.map((cell) => `<${tag}>${html(cell)}</${tag}>`).join('')}</tr>\n`;
}

function render(block: Block, fitting: Set<Row>): string {
  if ('text' in block) return paragraph(block.text);
  const lines = block.rows.filter((row) => fitting.has(row)).map(({ cells }) => tableRow(cells));
  const table = `<table>\n${tableRow(block.heading, 'th')}${lines.join('')}</table>\n`;
  const left = block.rows.length - lines.length;
  if (left === 0) return table;
  return table + paragraph(`${left} more do not fit in a job summary. The log has every fault.`);
}

export class JobSummary {
  readonly #blocks: Block[] = [];

  paragraph(text: string): void {
    this.#blocks.push({ text });
  }

  table(heading: string[], rows: Row[]): void {
    if (rows.length > 0) this.#blocks.push({ heading, rows });
  }

  async write(): Promise<void> {
    if (!process.env.GITHUB_STEP_SUMMARY) return;
    const fitting = this.#fittingRows();
    const body = this.#blocks.map((block) => render(block, fitting)).join('');
    await core.summary.addRaw(`<h3>Sitewright</h3>\n${body}`).write();
  }

  #fittingRows(): Set<Row> {
    const rows = this.#blocks.flatMap((block) => ('rows' in block ? block.rows : []));
    const errorsFirst = [...rows.filter((it) => it.isError), ...rows.filter((it) => !it.isError)];
    let bytes = 0;
    return new Set(
      errorsFirst.filter(
        ({ cells }) => (bytes += Buffer.byteLength(tableRow(cells))) < largestBytes,
      ),
    );
  }
}
