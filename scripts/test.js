// npm test                           unit, integration, Electron and browser tests
// npm test -- node [arguments]       unit and integration tests, with arguments for Vitest
// npm test -- e2e [arguments]        Electron and browser tests, with arguments for Playwright
// npm test -- install [arguments]    installs and packages the product, with arguments for Playwright
import { ensureBuilt } from './lib/setup.js';
import { SUITES } from './lib/suites.js';

const [only, ...args] = process.argv.slice(2);
if (only !== undefined && only !== 'node' && only !== 'e2e' && only !== 'install') {
  console.error('Usage: npm test [-- node|e2e|install [arguments]]');
  process.exit(2);
}

await ensureBuilt();
for (const suite of only ? [SUITES[only]] : [SUITES.node, SUITES.e2e]) {
  const code = await suite(args);
  if (code !== 0) process.exitCode = code;
}
