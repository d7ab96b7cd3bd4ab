import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../storage/fixtures.ts';
import { pnp } from '../support/pnpjs.ts';
import { writeFiles } from '../support/sites.ts';
import { useStack } from '../support/stack.ts';
import { onEachNode } from './runner.ts';

const app = useStack();

/** The comments of pull request 7, as GitHub's REST API serves them. */
async function startGitHub({ readOnly = false } = {}) {
  const comments: { id: number; body: string; user: { login: string; type: string } }[] = [];
  const bot = { login: 'github-actions[bot]', type: 'Bot' };
  async function answer(request: any): Promise<[number, unknown, object?]> {
    const { pathname, searchParams } = new URL(request.url, url);
    if (request.headers.authorization !== 'token job-token')
      return [401, { message: 'Bad credentials' }];
    if (pathname === '/user' || (readOnly && request.method !== 'GET')) {
      return [403, { message: 'Resource not accessible by integration' }];
    }
    if (request.method === 'GET') {
      const page = Number(searchParams.get('page') ?? 1);
      const link = `<${url}${pathname}?per_page=100&page=${page + 1}>; rel="next"`;
      return [
        200,
        comments.slice((page - 1) * 100, page * 100),
        comments.length > page * 100 ? { link } : {},
      ];
    }
    const { body } = (await json(request)) as any;
    if (body.length > 65_536) return [422, { message: 'Body is too long' }];
    if (pathname === '/repos/contoso/intranet/issues/7/comments') {
      return [201, comments[comments.push({ id: comments.length + 1, body, user: bot }) - 1]];
    }
    return [
      200,
      Object.assign(comments[Number(/comments\/(\d+)$/.exec(pathname)![1]) - 1], { body }),
    ];
  }
  const server = createServer((request, response) => {
    void answer(request).then(([status, body, headers]) =>
      response
        .writeHead(status, { 'content-type': 'application/json', ...headers })
        .end(JSON.stringify(body)),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url: string = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  onTestFinished(() => server.close().closeAllConnections());
  return { url, comments };
}

async function pullRequest(github: { url: string }, { sha = '0'.repeat(40), headRepo = 1 } = {}) {
  const folder = await scratchFolder();
  const pull_request = {
    number: 7,
    base: { sha, repo: { id: 1 } },
    head: { repo: { id: headRepo } },
  };
  await writeFiles(folder, { 'event.json': JSON.stringify({ pull_request }) });
  const env = {
    GITHUB_API_URL: github.url,
    GITHUB_REPOSITORY: 'contoso/intranet',
    GITHUB_EVENT_PATH: join(folder, 'event.json'),
  };
  return { env };
}

async function repository(model: string) {
  const workspace = await scratchFolder();
  const site = app.stack.simulator.siteUrl(randomUUID());
  const edit = (text: string) => writeFiles(workspace, { 'site/model.yml': text });
  await edit(model);
  await writeFiles(workspace, {
    'site/sitewright.yml': `id: T${Date.now()}\nversion: 1.0.0\nmodels: [model.yml]`,
  });
  const inputs = { path: 'site', site, 'github-token': 'job-token' };
  return {
    workspace,
    site,
    edit,
    inputs,
    online: { ...inputs, 'connection-string': app.stack.connectionString },
  };
}

onEachNode((run) => {
  test('plan keeps one comment up to date, and changes nothing', async () => {
    const github = await startGitHub();
    const event = await pullRequest(github);
    const { workspace, site, edit, online } = await repository(
      'lists: [{ url: Lists/A, title: Old, fields: [{ name: Gone, type: Text }] }]',
    );
    await run(workspace, { ...online, command: 'deploy' });
    await pnp(site).web.lists.getByTitle('Old').items.add({ Title: 'x', Gone: 'y' });
    const plan = () =>
      run(workspace, { ...online, command: 'plan', 'allow-data-loss': 'true' }, event);
    const sent = app.stack.simulator.requests.length;

    expect((await plan()).outputs.changes).toBe('0');
    const [own] = github.comments;
    expect(own.body).toContain('Nothing to change.');
    // A person pastes it, and it ends up on the second page.
    const person = { login: 'someone', type: 'User' };
    github.comments.unshift(
      ...Array.from({ length: 120 }, (_, index) => ({
        id: index + 1,
        body: own.body,
        user: person,
      })),
    );
    own.id = 121;

    await edit('lists: [{ url: Lists/A, title: "New ``` @everyone" }]');
    expect(await plan()).toMatchObject({ exitCode: 0, outputs: { changes: '2' } });
    expect(own.body).toContain(
      [
        '```diff',
        '- listField Lists/A/Gone  (cannot be undone)',
        '! list Lists/A',
        '-     Title: "Old"',
        '+     Title: "New ` ` ` @everyone"',
        '```',
      ].join('\n'),
    );

    await edit('lists: [{ url: Lists/A, titel: New }]');
    expect((await plan()).exitCode).toBe(1);
    expect(own.body).toMatch(/could not be deployed[^]*site\/model\.yml:1:\d+: error: Unknown key/);
    expect(github.comments.filter(({ body }) => !body.includes('Nothing to change.'))).toEqual([
      own,
    ]);
    expect(app.stack.simulator.requests.slice(sent).filter(({ writes }) => writes)).toEqual([]);
  });

  test("a long plan is cut to GitHub's limit, and the log has all of it", async () => {
    const github = await startGitHub();
    const names = Array.from(
      { length: 2000 },
      (_, index) => `AFieldWithQuiteALongInternalName${index}`,
    );
    const { workspace, online } = await repository(
      JSON.stringify({ fields: names.map((name) => ({ name, type: 'Text' })) }),
    );
    const { lines } = await run(
      workspace,
      { ...online, command: 'plan' },
      await pullRequest(github),
    );
    expect(github.comments).toMatchObject([
      { body: expect.stringMatching(/2000 to create[^]*… and \d+ more/) },
    ]);
    expect(lines.filter((line) => line.startsWith('+ field'))).toHaveLength(2000);
  });

  test("a fork's plan compares with the base branch, from a shallow checkout", async () => {
    const {
      workspace: origin,
      edit,
      inputs,
    } = await repository('lists: [{ url: Lists/A, title: Old }, { url: Lists/B }]');
    const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com'];
    const git = (cwd: string, ...args: string[]) =>
      execFileSync('git', [...identity, ...args], { cwd, stdio: 'pipe' })
        .toString()
        .trim();
    git(origin, 'init');
    git(origin, 'add', '.');
    git(origin, 'commit', '-m', 'Base');
    const sha = git(origin, 'rev-parse', 'HEAD');
    await edit('lists: [{ url: Lists/A, title: New, views: [{ title: V }] }]');
    git(origin, 'commit', '-am', 'Head');
    const workspace = await scratchFolder();
    git(workspace, 'clone', '--depth=1', pathToFileURL(origin).href, '.');

    const event = await pullRequest(await startGitHub({ readOnly: true }), { sha, headRepo: 2 });
    const oidc = {
      'storage-account': 'contoso',
      'client-id': randomUUID(),
      'tenant-id': randomUUID(),
    };
    const { exitCode, lines, summary, annotations } = await run(
      workspace,
      { ...inputs, ...oidc, command: 'plan' },
      event,
    );
    expect(exitCode).toBe(0);
    expect(lines.filter((line) => /^[+!-] /.test(line))).toEqual([
      '! list Lists/A',
      '- title: "Old"',
      '+ title: "New"',
      '+ view Lists/A/V',
      '- list Lists/B',
    ]);
    expect(summary).toContain('- list Lists/B');
    expect(annotations).toMatchObject([
      { severity: 'warning', message: expect.stringContaining('job summary') },
    ]);
    expect(git(workspace, 'status', '--porcelain')).toBe('');
  });

  test('drift fails the step once the site differs from what is installed', async () => {
    const { workspace, site, edit, online } = await repository(
      'lists: [{ url: Lists/A, title: Ours }]',
    );
    await run(workspace, { ...online, command: 'deploy' });
    await edit('lists: [{ url: Lists/NotReleased }]');
    const drift = () => run(workspace, { ...online, command: 'drift' });
    expect(await drift()).toMatchObject({ exitCode: 0, outputs: { changes: '0' } });
    await pnp(site).web.lists.getByTitle('Ours').update({ Title: 'Theirs' });
    expect(await drift()).toMatchObject({
      exitCode: 1,
      outputs: { changes: '1' },
      lines: expect.arrayContaining(['- Title: "Theirs"']),
    });
  });
});
