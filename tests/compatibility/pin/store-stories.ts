// Has the built host store all that it can: stories, recorded scenarios, a trace, a draft and a setting.
import { join } from 'node:path';
import { expect } from 'vitest';
import { cli, failureOf, read, serve } from '../../support/harness.js';
import { shutDown, type Host } from '../readings.js';

/** With these, the story passes the event at which a snapshot is taken. */
const FILLER_WRITES = 1000;

const plan = (city: string) => ({
  action: 'pin.plan',
  parameters: { trip: { type: 'pin.Trip', value: { city } } },
});

async function playAndRecord({ call }: Host, name: string) {
  const file = `scenarios/${name}.scenario.yaml`;
  await call('scenario.run', { file });
  const state = async () => {
    const report = await call('scenario.get', { file });
    if (report.state === 'waiting') await call('scenario.answer', { file, verdict: 'passed' });
    return report.state;
  };
  await expect.poll(state, { timeout: 60_000 }).toBe('passed');
  const { story } = await call('scenario.get', { file });
  await call('scenario.record', { story, name: `Recorded ${name}` });
  return story;
}

/** What no scenario does: failures, a breakpoint, a large value and more output than is kept. */
async function addMishaps({ call, add }: Host, story: string) {
  await failureOf(add('lost', { action: 'pin.plam' }, story));
  await failureOf(add('plan', { action: 'pin.fail' }, story));
  await add('loud', { action: 'pin.shout' }, story);
  await call('story.note', { story, text: 'A note\nof two lines' });

  const breakpoint = { action: 'pin.plan' };
  await call('breakpoint.set', { breakpoint, enabled: true });
  const added = add('plan', plan('Held'), story);
  const held = async () => (await call('story.get', { story })).held;
  await expect.poll(held).toHaveLength(1);
  await call('breakpoint.continue', { story, seq: (await held())[0].seq, intent: plan('Edited') });
  await added;
  await call('breakpoint.set', { breakpoint, enabled: false });
}

export async function storeStories(root: string) {
  const host = await serve(root);
  const { call, add } = host;
  await playAndRecord(host, 'python');
  const story = await playAndRecord(host, 'steps');
  await addMishaps(host, story);

  const traceFile = join(root, '../story.trace.jsonl');
  expect(cli(['export', story, traceFile, '--workspace', root]).status).toBe(0);
  await call('trace.import', { text: read(traceFile) });

  await call('view.tap', { story, path: ['plan'], id: 'cities', value: 'Kyoto' });
  for (let value = 0; value < FILLER_WRITES; value++)
    await call('link.set', { story, path: ['plan'], name: 'filler', own: true, value });
  await add('plan', plan('Lisbon'), story);
  await call('view.tap', { story, path: ['plan'], id: 'swap' });

  await call('story.create', { story: 'empty' });
  const { disk } = await call('file.read', { file: 'card/meta/module.json' });
  await call('file.keepDraft', {
    file: 'card/meta/module.json',
    text: '{ "unsaved": "é\u0000🧭',
    base: disk.hash,
  });
  await call('workspace.setDefault', { action: 'pin.greet', handler: 'greeter' });
  const { visits } = (await add('plan', plan('Porto'), story)).result;

  const busFile = read(root, '.storyscope/bus.json').replace(host.ready.token, '[token]');
  // Closed with modules running, as people leave it.
  await shutDown(host);
  return { trace: read(traceFile), busFile, sequel: { story, name: 'plan', intent: plan('Faro'), visits } };
}
