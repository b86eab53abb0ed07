import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchHost } from 'storyscope/playwright';
import { interleave, medians, row, scratch } from './harness.js';

const ROUNDS = 9;
const CALLS = 3000;

const ECHO = `import { startModule } from 'storyscope/sdk';
startModule({ onIntent: ({ parameters }) => parameters.n.value });`;

/** Sends one call at a time, and answers with the median time of one. */
const SENDER = `import { startModule } from 'storyscope/sdk';
startModule({
  async onIntent({ action }, module) {
    const times = [];
    for (let value = 0; value < ${CALLS}; value++) {
      const parameters = { n: { type: 'bench.number', value } };
      const started = performance.now();
      const result = action === 'ask'
        ? await module.ask({ action: 'agent', parameters })
        : (await module.addModule('child', { action: 'child', parameters })).result;
      times.push(performance.now() - started);
      if (result !== value) throw new Error('A result is wrong.');
    }
    return times.sort((a, b) => a - b)[times.length >> 1] * 1000;
  },
});`;

export async function asks() {
  const workspace = join(scratch, 'asks');
  const modules = { agent: ECHO, child: ECHO, sender: SENDER };
  for (const [name, source] of Object.entries(modules)) {
    const filters =
      name === 'sender'
        ? ['ask', 'add'].map((action) => ({ action, parameters: [] }))
        : [{ action: name, parameters: [{ name: 'n', type: 'bench.number' }] }];
    mkdirSync(join(workspace, name, 'meta'), { recursive: true });
    writeFileSync(
      join(workspace, name, 'meta/module.json'),
      JSON.stringify({ binary: 'main.mjs', intent_filters: filters }),
    );
    writeFileSync(join(workspace, name, 'main.mjs'), source);
  }
  writeFileSync(join(workspace, 'storyscope.json'), JSON.stringify({ agents: ['agent'] }));

  const { client, close } = await launchHost({ workspace, state: join(workspace, '.storyscope') });
  const timeOf = (action) => async () => (await client.addModule(action, 'sender', { action })).result;
  const contenders = { ask: timeOf('ask'), add: timeOf('add') };
  await interleave(1, contenders);
  const time = medians(await interleave(ROUNDS, contenders));
  await close();
  return [row('An ask, to an intent for a running module', [time.ask, time.add], 'µs', { atMost: 1.3 })];
}
