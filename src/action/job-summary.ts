import * as core from '@actions/core';

/** GitHub drops a step's whole summary when it is over 1 MiB. */
const largestBytes = 1_000_000;

/** Markdown is not read inside HTML until a blank line, and none is left. */
function html(text: string): string {
  return text
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/\r\n?|\n/g, '<br>');
}

function row(cells: string[], tag: 'th' | 'td'): string {
  return `<tr>${cells.map((cell) => `<${tag}>${html(cell)}</${tag}>`).join('')}</tr>\n`;
}

export class JobSummary {
  #text = '<h3>Sitewright</h3>\n';
  #bytes = 0;

  paragraph(text: string): void {
    this.#text += `<p>${html(text)}</p>\n`;
  }

  table(heading: string[], rows: string[][]): void {
    if (rows.length === 0) return;
    const fitting = rows
      .map((cells) => row(cells, 'td'))
      .filter((line) => (this.#bytes += Buffer.byteLength(line)) < largestBytes);
    this.#text += `<table>\n${row(heading, 'th')}${fitting.join('')}</table>\n`;
    const left = rows.length - fitting.length;
    if (left > 0)
      this.paragraph(
        `${left} more do not fit in a job summary. The log has the faults among them.`,
      );
  }

  async write(): Promise<void> {
    if (process.env.GITHUB_STEP_SUMMARY) await core.summary.addRaw(this.#text).write();
  }
}
