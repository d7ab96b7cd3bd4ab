import { wholePackage } from './journal-store.ts';
import type { Procedures } from './parts.ts';

/** No manifest can have steps, so every package is applied whole and makes no calls. */
export const procedures: Procedures = {
  has: () => false,
  run: (installation) => installation.deploy(wholePackage),
  takeBack: () =>
    Promise.resolve({
      code: 'unknown-call',
      message: 'This version of Sitewright cannot take back an outside call. Upgrade it.',
    }),
  explain: (failure) => failure,
  settle: () => Promise.resolve(),
};
