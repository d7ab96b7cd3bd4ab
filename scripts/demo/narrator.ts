import { styleText } from 'node:util';

type Style = Parameters<typeof styleText>[0];

function print(indent: number, text: string, style?: Style): void {
  const indented = text.replace(/^(?=.)/gm, ' '.repeat(indent));
  console.log(style && process.stdout.isTTY ? styleText(style, indented) : indented);
}

export class Narrator {
  #scenes = 0;
  #checks = 0;
  #untrue = 0;

  say(text: string): void {
    print(0, text);
  }

  scene(title: string): void {
    print(0, `\n${++this.#scenes}. ${title}`, 'bold');
  }

  /** What the product itself printed. */
  quote(text: string, isError = false): void {
    print(3, text.replace(/^/gm, '| '), isError ? 'red' : 'dim');
  }

  check(claim: string, holds: boolean): void {
    this.#checks++;
    if (!holds) this.#untrue++;
    print(3, `${holds ? '✓' : '✗ NOT TRUE:'} ${claim}`, holds ? 'green' : 'red');
  }

  conclude(): boolean {
    const seconds = Math.round(process.uptime());
    print(
      0,
      `\n${this.#checks - this.#untrue} of ${this.#checks} checks held, in ${seconds} s.`,
      'bold',
    );
    return this.#untrue === 0;
  }
}
