import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Command } from 'commander';
import { editorSchemas } from '../../formats/editor-schemas.ts';
import { say } from '../output.ts';
import { schemaFolder } from '../starter.ts';

export function addSchemas(program: Command): void {
  program
    .command('schemas')
    .description("write this version's JSON Schemas for editors, replacing earlier ones")
    .option('--out <dir>', 'the folder to write to', schemaFolder)
    .action(async ({ out }: { out: string }) => {
      await mkdir(out, { recursive: true });
      for (const [name, text] of Object.entries(editorSchemas())) {
        await writeFile(join(out, name), text);
        say(`Wrote ${join(out, name)}`);
      }
    });
}
