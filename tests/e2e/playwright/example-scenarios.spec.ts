import { loadScenarios } from 'storyscope/playwright';
import { EXAMPLE, expect, test, writeFiles } from '../fixtures.js';

for (const { title, tag, run } of loadScenarios(EXAMPLE)) test(title, { tag }, ({ host }) => run(host));

test('each row of a scenario is a test of its own, with its tags', async ({ host }) => {
  const step = { add: { name: 'x', action: 'com.example.invite.plan' }, expect: { line: '${heading}' } };
  const rows = [{ heading: 'Dinner guests' }, { heading: 'Lunch' }];
  writeFiles(host.workspace, { 'rows.scenario.yaml': { version: 2, tags: ['data'], rows, steps: [step] } });
  const [first, second] = loadScenarios(host.workspace).filter(({ tag }) => tag.includes('@data'));
  expect(second.title).toBe('rows [2: Lunch] (rows.scenario.yaml)');
  await first.run(host);
  await expect(second.run(host)).rejects.toThrow('Expected: "Lunch"');
});
