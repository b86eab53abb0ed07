import { expect, test } from 'vitest';
import { appTargets } from '../../../scripts/lib/app-targets.js';

test('the macOS app is signed ad hoc, unless there is a certificate', () => {
  const identityWith = (env: NodeJS.ProcessEnv) => appTargets({ PATH: '/nowhere', ...env }).mac?.identity;
  expect([{}, { CSC_IDENTITY_AUTO_DISCOVERY: 'false' }].map(identityWith)).toEqual(['-', '-']);
  expect([{ CSC_LINK: 'mine.p12' }, { CSC_NAME: 'Me' }].map(identityWith)).toEqual([undefined, undefined]);
});
