// Has the built host store all that it can: stories, recorded scenarios, a trace, a draft and a setting.
import { join } from 'node:path';
import { expect } from 'vitest';
import { cli, failureOf, read, serve, writeFiles } from '../../support/harness.js';
import { shutDown, type Host } from '../readings.js';

/** With these, the story passes the event at which a snapshot is taken. */
const FILLER_WRITES = 1000;

const plan = (city: string) => ({
  action: 'pin.plan',
  parameters: { trip: { type: 'pin.Trip', value: { city } } },
});

/** Runs a scenario, and gives each manual check this verdict. */
async function play({ call }: Host, name: string, verdict = 'passed', note?: string) {
  const file = `scenarios/${name}.scenario.yaml`;
  await call('scenario.run', { file, restart: true });
  const state = async () => {
    const report = await call('scenario.get', { file });
    if (report.state === 'waiting') await call('scenario.answer', { file, verdict, note });
    return report.state;
  };
  await expect.poll(state, { timeout: 60_000 }).toBe(verdict);
  return (await call('scenario.get', { file })).story;
}

async function playAndRecord(host: Host, name: string) {
  const story = await play(host, name);
  const { file } = await host.call('scenario.record', { story, name: `Recorded ${name}` });
  // A recording leaves it to a person to name the folder that its story began with.
  const [data] = /^ {2}data: .*\n/m.exec(read(host.root, `scenarios/${name}.scenario.yaml`)) ?? [];
  if (data) writeFiles(host.root, { [file]: read(host.root, file).replace('\nprofile:\n', `$&${data}`) });
  return story;
}

/** A value that breaks its schema is let through, and then refused under the other setting. */
async function addMismatches({ root, call, add }: Host, story: string) {
  const fare = { type: 'pin.Fare', value: { cents: -1 } };
  const intent = { action: 'pin.price', parameters: { fare } };
  await add('fares', intent, story);

  const refusal = async () => (await call('story.forecast', { story, name: 'fares', intent })).error?.status;
  const settings = read(root, 'storyscope.json');
  writeFiles(root, { 'storyscope.json': settings.replace('"warning"', '"error"') });
  await expect.poll(refusal).toBe('TYPE_MISMATCH');
  await failureOf(call('entity.create', { story, type: fare.type, data: fare.value }));
  writeFiles(root, { 'storyscope.json': settings });
  await expect.poll(refusal).toBeUndefined();
}

/** A watcher throws, one intent overtakes another, and a large link is written in part. */
async function addOddities({ call, add, events }: Host, story: string) {
  const write = (name: string, value: unknown, pointer?: string) =>
    call('link.set', { story, path: ['odd'], name, own: true, value, pointer });
  await add('odd', { action: 'pin.watch' }, story);
  await write('alarm', 'a bell');
  await expect.poll(() => events('threw', story)).toHaveLength(1);
  await Promise.all([1, 2].map(() => add('odd', { action: 'pin.dawdle' }, story)));
  await write('large', { text: 'long '.repeat(4000), list: [1] });
  await write('large', 2, '/list/-');
  await call('link.erase', { story, path: ['odd'], name: 'large', own: true, pointer: '/list/0' });
}

/** A parent is restarted after its child has moved on, so its add is skipped. */
async function addRepeat({ call, add, events }: Host, story: string) {
  const city = (name: string) => ({ type: 'pin.City', value: { name } });
  await add('journey', { action: 'pin.travel', parameters: { to: city('Riga') } }, story);
  const intent = { action: 'pin.show', handler: 'card', parameters: { city: city('Tartu') } };
  await call('story.addModule', { story, as: ['journey'], name: 'card', intent });
  await call('story.restartModule', { story, path: ['journey'] });
  await expect.poll(() => events('skipped', story)).toHaveLength(1);
}

/** An agent answers one ask, and another is refused. */
async function addAsks({ add }: Host, story: string) {
  await add('agent:ledger', { handler: 'ledger' }, story);
  await failureOf(add('agent:ledger', { action: 'pin.plam' }, story));
}

/** What no scenario does: failures, a breakpoint, a large value and more output than is kept. */
async function addMishaps({ call, add }: Host, story: string) {
  await failureOf(add('lost', { action: 'pin.plam' }, story));
  await failureOf(add('plan', { action: 'pin.fail' }, story));
  await add('loud', { action: 'pin.shout' }, story);
  await call('story.note', { story, text: 'A note\nof two lines' });
  const differences = [{ where: 'city', expected: 'Oslo', actual: 'Rome' }];
  const failure = { headline: 'A test failed', step: 'Plan', message: 'Another city', differences, seq: 1 };
  await call('story.note', { story, text: 'Why it failed', failure });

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
  for (const name of ['python', 'page', 'request', 'resume', 'agent']) await playAndRecord(host, name);
  await play(host, 'typescript');
  await play(host, 'judged');
  await play(host, 'judged', 'failed', 'It is curt.');
  const story = await playAndRecord(host, 'steps');
  await addMismatches(host, story);
  await addOddities(host, story);
  await addRepeat(host, story);
  await addAsks(host, story);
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
