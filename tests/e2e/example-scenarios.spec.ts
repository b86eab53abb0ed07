import { loadScenarios } from 'storyscope/playwright';
import { EXAMPLE, test } from './fixtures.js';

for (const { title, run } of loadScenarios(EXAMPLE)) test(title, ({ host }) => run(host));
