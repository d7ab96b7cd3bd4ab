import { expect, onTestFinished, test } from 'vitest';
import { startAzurite } from '../../src/local/azurite.ts';
import { startFunctionsHost } from '../../src/local/functions-host.ts';
import { startSimulator } from '../../src/simulator/simulator.ts';
import { serve } from '../storage/fixtures.ts';
import { newCertificate } from '../support/certificates.ts';
import {
  clientId,
  correlationId,
  readJwt,
  replyJson,
  signJwt,
  startEntra,
  tenantId,
} from '../support/entra.ts';
import { loopbackOnly, solutionFolder } from '../support/programs.ts';
import { root } from '../support/stack.ts';
import { errorsIn, onEachNode } from './runner.ts';

const gitHub = newCertificate();
const issuer = 'https://token.actions.githubusercontent.com';
const subject = 'repo:contoso@1/intranet@2:environment:production';
const model = 'lists: [{ url: Lists/Notes, title: Notes }]';

/** GitHub's token endpoint, and an Entra that trusts the given subject. */
async function federation(trusted = subject, refusal?: string) {
  const issued: string[] = [];
  const url = await serve((request, response) => {
    if (request.headers.authorization !== 'Bearer job-token') return replyJson(response, {}, 403);
    const aud = new URL(request.url ?? '', url).searchParams.get('audience');
    issued.push(signJwt({ iss: issuer, sub: subject, aud }, gitHub.key));
    replyJson(response, { value: issued.at(-1) });
  });
  const entra = await startEntra(({ client_assertion: assertion = '' }) => {
    const claims = readJwt(assertion, gitHub.cert)?.claims;
    if (claims?.aud !== 'api://AzureADTokenExchange') return 'AADSTS700212';
    return claims.sub === trusted ? refusal : 'AADSTS700213';
  });
  const env = {
    ...entra.env,
    ACTIONS_ID_TOKEN_REQUEST_URL: `${url}/token?api-version=2.0`,
    ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'job-token',
  };
  // Storage is never reached without a token, so until a test starts one, any own server will do.
  const inputs = {
    command: 'publish',
    'storage-account': `${entra.env.AZURE_AUTHORITY_HOST}/account`,
    'client-id': clientId,
    'tenant-id': tenantId,
  };
  return { entra, issued, env, inputs };
}

onEachNode((run) => {
  test('deploys with nothing but the OIDC token of the job', async () => {
    const { entra, issued, env, inputs } = await federation();
    const azurite = await startAzurite({ oauth: entra.files });
    onTestFinished(azurite.close);
    const simulator = await startSimulator();
    onTestFinished(() => simulator.close());
    const site = simulator.siteUrl('oidc');
    const host = await startFunctionsHost({
      app: `${root}dist/functions`,
      settings: {
        ...loopbackOnly,
        NODE_EXTRA_CA_CERTS: entra.files.certificate,
        SITEWRIGHT_STORAGE: azurite.connectionString,
        SITEWRIGHT_ALLOWED_SITES: site,
      },
    });
    onTestFinished(host.kill);

    const storage = {
      'storage-account': azurite.blobEndpoint,
      'queue-endpoint': azurite.queueEndpoint,
    };
    const deploy = { ...inputs, ...storage, command: 'deploy', site };
    const result = await run(await solutionFolder(model), deploy, { env });
    expect(result).toMatchObject({ annotations: [], outputs: { status: 'succeeded' } });
    expect(simulator.snapshot('oidc').lists).toHaveProperty(['Lists/Notes']);
    expect(entra.forms).toMatchObject([
      {
        client_id: clientId,
        grant_type: 'client_credentials',
        scope: 'https://storage.azure.com/.default',
        client_assertion_type: 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer',
        client_assertion: expect.toBeOneOf(issued),
      },
    ]);
    const withTokens = result.lines.filter((line) => line.includes('eyJ'));
    expect(withTokens).toEqual(issued.map((token) => `::add-mask::${token}`));
  });

  test("answers AADSTS700213 with the job's subject and both forms of one", async () => {
    const { env, inputs } = await federation('repo:contoso/intranet:environment:production');
    const result = await run(await solutionFolder(model), inputs, { env });
    const [error] = errorsIn(result);
    expect([result.exitCode, error?.title]).toEqual([1, 'oidc-untrusted']);
    const forms = ['repo:OWNER/REPO', 'repo:OWNER@ID/REPO@ID', ':environment:NAME'];
    for (const part of [subject, issuer, ...forms, 'AADSTS700213', correlationId]) {
      expect(error?.message).toContain(part);
    }
  });

  test.each([
    ['an unknown client', { refusal: 'AADSTS700016' }, 'app-not-found'],
    ['an unheard-of refusal', { refusal: 'AADSTS1' }, 'storage-sign-in'],
    ['a malformed tenant', { tenant: 'my tenant' }, 'storage-sign-in'],
    ['an unknown tenant', { tenant: 'other' }, 'tenant-not-found'],
    ['a refusal by GitHub', { jobToken: 'stale' }, 'no-oidc'],
  ])('explains %s', async (_name, trouble: Record<string, string>, title) => {
    const { refusal, tenant = tenantId, jobToken = 'job-token' } = trouble;
    const { env, inputs } = await federation(subject, refusal);
    const result = await run(
      await solutionFolder(model),
      { ...inputs, 'tenant-id': tenant },
      { env: { ...env, ACTIONS_ID_TOKEN_REQUEST_TOKEN: jobToken } },
    );
    expect(result).toMatchObject({ exitCode: 1, annotations: [{ title }] });
    expect(result.summary).not.toMatch(/SharePoint|certificate/);
  });
});
