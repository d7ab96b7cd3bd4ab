import { isMapping } from '../mapping.ts';
import { parseJsonBytes } from '../storage/documents.ts';

/** Not verified: for describing a token that has come straight from its issuer. */
export function claimsOf(token: string): Record<string, unknown> | undefined {
  const claims = parseJsonBytes(Buffer.from(token.split('.')[1] ?? '', 'base64url'));
  return isMapping(claims) ? claims : undefined;
}
