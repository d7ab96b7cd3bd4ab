import { copyFile, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { runAction } from '../../src/local/action-runner.ts';
import { pnp } from '../support/pnpjs.ts';
import { root, useStack } from '../support/stack.ts';
import { corpusPath } from './corpus.ts';
import { expected, resolverFor } from './pnp-expected.ts';
import { readBack } from './pnp-read-back.ts';

const app = useStack();

test.each(['spfx-toast-list', 'ps-pictures', 'schema-lookup-field'])(
  '%s.xml goes through the action and the function app, and then settles',
  async (name) => {
    const workspace = await mkdtemp(join(tmpdir(), 'sitewright-'));
    onTestFinished(() => rm(workspace, { recursive: true }));
    await copyFile(corpusPath('pnp/templates', `${name}.xml`), join(workspace, `${name}.xml`));
    const { simulator, connectionString } = app.stack;
    const site = simulator.siteUrl(name);
    const deploy = () =>
      runAction({
        action: root,
        workspace,
        env: { GITHUB_REF: 'refs/tags/v1.0.0' },
        inputs: {
          command: 'deploy',
          path: `${name}.xml`,
          site,
          'connection-string': connectionString,
        },
      });

    const { outputs, annotations } = await deploy();
    expect(annotations).toEqual([]);
    expect(outputs.status).toBe('succeeded');

    const file = `templates/${name}.xml`;
    await readBack({ name, web: pnp(site).web }, expected[file].templates[0], resolverFor(file));

    const sent = simulator.requests.length;
    expect((await deploy()).outputs).toMatchObject({ status: 'succeeded', changes: '0' });
    expect(simulator.requests.slice(sent).filter(({ writes }) => writes)).toEqual([]);
  },
);
