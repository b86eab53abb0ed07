import { writeFileSync } from 'node:fs';
import { expect, launchDesktop, launchHost } from 'storyscope/playwright';
import { bundle, here, interleave, medians, row, senderFor, startPart, workspaceOf } from './harness.js';
import { intentFor } from './parts/load.js';

const BUSY = { inFlight: 64, ms: 1500 };
const ALONE = { inFlight: 1, ms: 700 };
const ROUNDS = 9;

async function peer(file, argument) {
  const broker = await startPart(file, 'broker', argument);
  const handler = await startPart(file, 'handler', broker.first);
  const sender = await startPart(file, 'sender', broker.first);
  return { ask: sender.ask, stop: () => Promise.all([sender, handler, broker].map((part) => part.stop())) };
}

/** Waits until the host has set up its watches, which takes a core for seconds in a large workspace. */
async function watching(client, workspace) {
  writeFileSync(`${workspace}/late.cmx`, '{');
  const isListed = async () =>
    (await client.call('index.list', {})).entries.some(({ file }) => file.endsWith('late.cmx'));
  await expect.poll(isListed, { timeout: 120_000, intervals: [2000] }).toBe(true);
}

async function storyscope(modules, launch = launchHost, files = {}) {
  const sandbox = workspaceOf(modules);
  for (const [file, content] of Object.entries(files))
    writeFileSync(`${sandbox.workspace}/${file}`, JSON.stringify(content));
  const host = await launch(sandbox);
  await watching(host.client, sandbox.workspace);
  const sender = await senderFor(sandbox);
  return { host, ask: sender.ask, stop: () => sender.stop().then(host.close) };
}

async function compare(contenders, load, pick) {
  // The first round warms each one up, and is not counted.
  for (const { ask } of Object.values(contenders)) await ask({ ...load, ms: 3000 });
  return medians(
    await interleave(
      ROUNDS,
      Object.fromEntries(Object.entries(contenders).map(([name, { ask }]) => [name, () => ask(load)])),
    ),
    pick,
  );
}

export async function roundTrips() {
  const contenders = {
    large: await storyscope(10_000),
    ours: await storyscope(200),
    relay: await peer(here('parts/relay.js')),
    fdc3: await peer(await bundle('peers/fdc3.js'), 200),
  };
  const rate = await compare(contenders, BUSY, ({ perSecond }) => perSecond);
  const latency = await compare(contenders, ALONE, ({ medianUs }) => medianUs);
  await Promise.all(Object.values(contenders).map(({ stop }) => stop()));
  return [
    row('Round trips, 64 in flight, to FDC3', [rate.ours, rate.fdc3], '/s', { atLeast: 3 }),
    row('Round trips, 64 in flight, to the relay', [rate.ours, rate.relay], '/s', { atLeast: 0.7 }),
    row('Median latency, to the relay', [latency.ours, latency.relay], 'µs', { atMost: 1.5 }),
    row('Median latency, to FDC3', [latency.ours, latency.fdc3], 'µs', { atMost: 1 }),
    row('Round trips with 200 modules, to 10,000', [rate.ours, rate.large], '/s', { atMost: 1.2 }),
    row('Median latency with 10,000 modules, to 200', [latency.large, latency.ours], 'µs', { atMost: 1.2 }),
  ];
}

const numbers = (...keys) => Object.fromEntries(keys.map((key) => [key, { type: 'number' }]));
const closed = (properties) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});

/** Both the parameter and the result are checked, and one field has a pattern. */
const TYPED = {
  'm0/meta/entity_type': [
    {
      name: 'bench.place',
      schema: closed({ name: { type: 'string', pattern: '^[A-Za-z ]+$' }, ...numbers('lat', 'lng', 'n') }),
    },
    { name: 'bench.answer', schema: closed(numbers('n')) },
  ],
  'm0/meta/action_template': [
    { name: 'bench.action0', nouns: [{ name: 'end', required: true }], result: 'bench.answer' },
  ],
};

export async function withSchemas() {
  const contenders = { typed: await storyscope(200, launchHost, TYPED), untyped: await storyscope(200) };
  const rate = await compare(contenders, BUSY, ({ perSecond }) => perSecond);
  // It counts only if the values were checked.
  await expect(contenders.typed.host.client.addModule('bench', 'handler', intentFor({}))).rejects.toThrow(
    'does not fit',
  );
  await Promise.all(Object.values(contenders).map(({ stop }) => stop()));
  return [row('Round trips with schemas, to without', [rate.typed, rate.untyped], '/s', { atLeast: 0.85 })];
}

export async function withWindow() {
  const contenders = { following: await storyscope(200, launchDesktop), none: await storyscope(200) };
  const rate = await compare(contenders, BUSY, ({ perSecond }) => perSecond);
  // It counts only if the window did follow.
  const { client, window } = contenders.following.host;
  const { rows } = await client.call('story.timeline', { story: 'bench', limit: 1 });
  await window.timeline.rows.filter({ hasText: rows[0].label }).waitFor();
  await Promise.all(Object.values(contenders).map(({ stop }) => stop()));
  return [
    row('Round trips with the window following, to none', [rate.following, rate.none], '/s', {
      atLeast: 0.6,
    }),
  ];
}
