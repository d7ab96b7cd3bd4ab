import { SitewrightError } from '../errors/sitewright-error.ts';

export function explainPort(thrown: unknown): never {
  const { code, port } = thrown as { code?: string; port?: number };
  if (code !== 'EADDRINUSE') throw thrown;
  throw new SitewrightError(
    'port-in-use',
    `The port ${port} is in use. Choose another, or 0 for any.`,
  );
}
