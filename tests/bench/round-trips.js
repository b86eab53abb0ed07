import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, launchDesktop, launchHost } from 'storyscope/playwright';
import {
  bundle,
  here,
  interleave,
  medians,
  row,
  scratch,
  senderFor,
  startPart,
  workspaceOf,
} from './harness.js';
import { intentFor } from './parts/load.js';

const BUSY = { inFlight: 64, ms: 1500 };
const ALONE = { inFlight: 1, ms: 700 };
const ROUNDS = 9;

async function peer(file, argument, mode) {
  const broker = await startPart(file, 'broker', argument, mode);
  const handler = await startPart(file, 'handler', broker.first, mode);
  const sender = await startPart(file, 'sender', broker.first, mode);
  return { ask: sender.ask, stop: () => Promise.all([sender, handler, broker].map((part) => part.stop())) };
}

const relay = async (mode) => peer(await bundle('parts/relay.js'), join(scratch, `${mode}.db`), mode);
const fdc3 = async () => peer(await bundle('peers/fdc3.js'), 200);

async function storyscope(modules, { launch = launchHost, files = {}, sender = senderFor } = {}) {
  const sandbox = workspaceOf(modules);
  for (const [file, content] of Object.entries(files))
    writeFileSync(`${sandbox.workspace}/${file}`, JSON.stringify(content));
  const host = await launch(sandbox);
  const { ask, stop } = await sender(sandbox);
  return { host, ask, stop: () => stop().then(host.close) };
}

const PLAIN = {
  files: {
    'storyscope.json': { modules: { m0: { command: [process.execPath, here('parts/plain-client.js')] } } },
  },
  sender: ({ workspace }) => startPart(here('parts/plain-client.js'), workspace),
};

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

export async function roundTrips() {
  const contenders = {
    sdk: await storyscope(200),
    typed: await storyscope(200, { files: TYPED }),
    large: await storyscope(10_000),
    plain: await storyscope(200, PLAIN),
    relay: await relay('plain'),
    batched: await relay('batched'),
    storing: await relay('storing'),
    recording: await relay('recording'),
    fdc3: await fdc3(),
  };
  const without = (...names) =>
    Object.fromEntries(Object.entries(contenders).filter(([name]) => !names.includes(name)));
  const rate = await compare(without('recording'), BUSY, ({ perSecond }) => perSecond);
  const latency = await compare(without('typed', 'batched'), ALONE, ({ medianUs }) => medianUs);
  // It counts only if the values were checked.
  await expect(contenders.typed.host.client.addModule('bench', 'handler', intentFor({}))).rejects.toThrow(
    'does not fit',
  );
  await Promise.all(Object.values(contenders).map(({ stop }) => stop()));
  const rates = (measure, ours, theirs, target) =>
    row(`Round trips ${measure}`, [rate[ours], rate[theirs]], '/s', target);
  const waits = (measure, ours, theirs, target) =>
    row(`Median latency ${measure}`, [latency[ours], latency[theirs]], 'µs', target);
  return [
    rates('through the SDK, to FDC3', 'sdk', 'fdc3', { atLeast: 4.5 }),
    rates('through the SDK with schemas, to FDC3', 'typed', 'fdc3', { atLeast: 3.5 }),
    rates('through the SDK, to a relay that batches likewise', 'sdk', 'batched'),
    rates('with one message a frame, to FDC3', 'plain', 'fdc3', { atLeast: 2.2 }),
    rates('with one message a frame, to the relay', 'plain', 'relay'),
    rates('with one message a frame, to the storing relay', 'plain', 'storing'),
    rates('with schemas, to without', 'typed', 'sdk', { atLeast: 0.85 }),
    rates('with 200 modules, to 10,000', 'sdk', 'large', { atMost: 1.2 }),
    waits('through the SDK, to the relay', 'sdk', 'relay'),
    waits('with no SDK, to the relay', 'plain', 'relay'),
    waits('through the SDK, to the storing relay', 'sdk', 'storing'),
    waits('through the SDK, to the recording relay', 'sdk', 'recording'),
    waits('of the recording relay, to the relay', 'recording', 'relay'),
    waits('through the SDK, to FDC3', 'sdk', 'fdc3', { atMost: 1.1 }),
    waits('with 10,000 modules, to 200', 'large', 'sdk', { atMost: 1.2 }),
  ];
}

export async function withWindow() {
  const contenders = {
    following: await storyscope(200, { launch: launchDesktop }),
    none: await storyscope(200),
  };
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
