import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { usualPortOf } from '../../../src-main/launcher/inspector-ports.js';
import {
  failureOf,
  moduleFiles,
  puppet,
  run,
  script,
  startHost,
  urlOf,
  writeFiles,
} from '../../support/harness.js';
import { attachDebugger } from '../../support/inspector.js';
import { python, pythonScript } from '../../support/python.js';

const COUNTER = moduleFiles(
  'counter',
  { count: { by: 'Number' } },
  `import { startModule } from 'storyscope/sdk';
let total = 0;
startModule({
  async onIntent(intent, module) {
    total += intent.parameters.by.value;
    await module.ownLink('total').set(total);
    await module.show([{ type: 'button', id: 'reset', label: 'Reset' }]);
    return total;
  },
  onTap(tap) {
    total = 0;
  },
});`,
);
const count = (value: number) => ({ action: 'count', parameters: { by: { type: 'Number', value } } });
const X = { story: 's', path: ['x'] };
const portOf = (address: string) => Number(new URL(address).port);
const pausedIn = async ({ call }) => (await call('story.get', { story: 's' })).paused;
const results = async ({ events }) => (await events('result')).map(({ result }) => result);

describe('an intent that is sent again', () => {
  test('waits on the first line of its handler, with the state as it was, for a debugger that comes later', async () => {
    const host = await startHost(COUNTER);
    await host.add('x', count(2));
    const [{ seq }] = await host.events('link');
    const { address } = await host.call('debugger.resend', { story: 's', seq });
    expect(await host.call('story.get', { story: 's' })).toMatchObject({
      paused: ['x'],
      pausedAt: [{ lane: 'x', frame: { file: 'counter/main.mjs', line: 5, origin: 'source' } }],
      debuggable: ['x'],
    });
    const devtools = await attachDebugger(address);
    const frame = await devtools.paused();
    expect([frame.name, frame.line, await frame.evaluate('[total, intent.parameters.by.value]')]).toEqual([
      'onIntent',
      5,
      [2, 2],
    ]);

    await devtools.send('Debugger.stepOver');
    await expect.poll(() => pausedIn(host)).toEqual([]);
    expect(await (await devtools.paused()).evaluate('total')).toBe(4);
    expect(await results(host)).toEqual([2]);
    await devtools.send('Debugger.resume');
    await expect.poll(() => results(host)).toEqual([2, 4]);
    expect((await host.add('x', count(1))).result).toBe(5);

    await host.call('debugger.resend', { story: 's', seq: 1 });
    expect((await devtools.paused()).line).toBe(5);
    await host.call('debugger.continue', X);
    await expect.poll(() => results(host)).toEqual([2, 4, 5, 7]);
  });

  test('a step over a slow first line stops at the next, though the host lets go meanwhile', async () => {
    const source = `import { existsSync } from 'node:fs';
import { startModule } from 'storyscope/sdk';
let count = 0;
function untilTold() { while (count++ > 0 && !existsSync('told')); }
startModule({ onIntent() {
  untilTold();
  return 1;
} });`;
    const host = await startHost(moduleFiles('a', { 'a.run': {} }, source));
    await host.add('x', run('a'));
    const { address } = await host.call('debugger.resend', { story: 's', seq: 1 });
    const devtools = await attachDebugger(address);
    expect((await devtools.paused()).line).toBe(6);
    await devtools.send('Debugger.stepOver');
    await expect.poll(() => pausedIn(host)).toEqual([]);
    // It is answered after the module has dealt with the host's leaving.
    await devtools.send('Runtime.getIsolateId');
    writeFiles(host.root, { 'a/told': '' });
    let line;
    void devtools.paused().then((frame) => {
      line = frame.line;
    });
    await expect.poll(() => line).toBe(7);
    await devtools.send('Debugger.resume');
  });

  test('launches its instance if that has stopped, passes intent breakpoints, and goes on with no debugger', async () => {
    const host = await startHost(COUNTER);
    await host.add('x', count(2));
    await host.call('story.stop', { story: 's' });
    await host.call('breakpoint.set', { breakpoint: { name: 'x' }, enabled: true });
    await host.call('debugger.resend', { story: 's', seq: 1 });
    await host.call('debugger.continue', X);
    await expect.poll(() => results(host)).toEqual([2, 2]);
    expect(await pausedIn(host)).toEqual([]);
  });

  test('may be a tap, and its story can be stopped while it is paused', async () => {
    const host = await startHost(COUNTER);
    await host.add('x', count(2));
    await host.call('view.tap', { ...X, id: 'reset' });
    const { address } = await host.call('debugger.resend', {
      story: 's',
      seq: (await host.events('tap'))[0].seq,
    });
    expect(await (await attachDebugger(address)).paused()).toMatchObject({ name: 'onTap', line: 11 });
    await host.call('story.stop', { story: 's' });
    expect(await pausedIn(host)).toEqual([]);
  });

  test('is paused in a method that was bound', async () => {
    const source =
      "import { startModule } from 'storyscope/sdk';\nconst app = { handle() {\nreturn 1; } };\nstartModule({ onIntent: app.handle.bind(app) });";
    const host = await startHost(moduleFiles('a', { 'a.run': {} }, source));
    await host.add('x', run('a'));
    const { address } = await host.call('debugger.resend', { story: 's', seq: 1 });
    expect(await (await attachDebugger(address)).paused()).toMatchObject({ name: 'handle', line: 3 });
    await host.call('debugger.continue', X);
  });

  test('is refused before anything is sent, for Python, a stub, or an event that no intent led to', async () => {
    const host = await startHost({
      ...python,
      ...puppet('a'),
      'storyscope.json': { modules: { a: { stub: {} } } },
    });
    await host.add('p', pythonScript('return 1'));
    await host.add('x', run('a'));
    const refusal = async (seq: number) =>
      (await failureOf(host.call('debugger.resend', { story: 's', seq }))).message;
    const sent = await host.events('intent');
    for (const round of ['running', 'stopped']) {
      expect(await refusal(sent[0].seq), round).toContain('its own debugger');
      expect(await refusal(sent[1].seq), round).toContain('it is a stub');
      expect((await host.call('story.get', { story: 's' })).debuggable).toEqual([]);
      for (const { seq } of sent)
        expect((await host.call('story.inspect', { story: 's', seq })).delivery?.debuggable).toBe(false);
      await host.call('story.stop', { story: 's' });
    }
    expect(await refusal((await host.events('story'))[0].seq)).toContain('No intent or tap led to');
    expect(await host.events('intent')).toEqual(sent);

    // It is the row's module that counts, and not the one that has taken its place.
    await host.call('module.stub', { module: 'a', stub: null });
    await host.add('p', run('a'));
    expect(await refusal(sent[0].seq)).toContain('its own debugger');
  });
});

describe('the inspector of a running instance', () => {
  test('opens without a restart, and is on the same port after a reload', async () => {
    const host = await startHost({
      ...COUNTER,
      'storyscope.json': { modules: { counter: { reload: true } } },
    });
    await host.add('x', count(2));
    const { address } = await host.call('debugger.open', X);
    await attachDebugger(address);
    expect(await host.add('x', count(1))).toMatchObject({ outcome: 'reused', result: 3 });
    appendFileSync(join(host.root, 'counter/main.mjs'), '\n');
    await expect.poll(async () => (await host.instance('x'))!.inspector ?? address).not.toBe(address);
    expect(portOf((await host.instance('x'))!.inspector!)).toBe(portOf(address));
    expect((await host.logs()).join('\n')).not.toMatch(/killed|Waiting for the debugger/);
  });

  test("is on the port of the module's launch configuration, or else on the next free one", async () => {
    const host = await startHost(puppet('lonely'));
    const { configuration } = await host.call('debugger.configuration', { module: 'lonely' });
    const usual = usualPortOf(urlOf('lonely'));
    expect(configuration).toMatchObject({ type: 'node', request: 'attach', port: usual, restart: true });
    const squatter = createServer().listen(usual + 1, '127.0.0.1');
    onTestFinished(() => void squatter.close());
    await once(squatter, 'listening');
    const ports = [];
    for (const name of ['x', 'y']) {
      await host.add(name, run('lonely'));
      ports.push(portOf((await host.call('debugger.open', { story: 's', path: [name] })).address));
    }
    expect(ports).toEqual([usual, usual + 2]);
  });

  test('does not keep a crash from its sender', async () => {
    const host = await startHost(puppet('a'));
    await host.add('x', run('a'));
    await attachDebugger((await host.call('debugger.open', X)).address);
    const crash = script('a', "await new Promise(() => setTimeout(() => { throw new Error('late'); }))");
    expect(await failureOf(host.add('x', crash))).toMatchObject({
      status: 'MODULE_EXITED',
      message: expect.stringContaining('late'),
    });
  });
});

describe('a debug launch', () => {
  async function waiting() {
    const host = await startHost(COUNTER);
    await host.call('module.configure', { module: 'counter', debug: true });
    const added = host.add('x', count(2));
    const address = async () => (await host.instance('x'))?.inspector;
    await expect.poll(address).toBeTruthy();
    return { ...host, added, address };
  }

  test('goes on when it is told to, and keeps its port when it is restarted', async () => {
    const { call, added, address } = await waiting();
    const first = (await address())!;
    await call('debugger.continue', X);
    expect((await added).result).toBe(2);
    const restarted = call('story.restartModule', X);
    await expect.poll(async () => (await address()) ?? first).not.toBe(first);
    expect(portOf((await address())!)).toBe(portOf(first));
    await call('debugger.continue', X);
    await restarted;
  });

  test('goes on when it is switched off', async () => {
    const { call, added } = await waiting();
    await call('module.configure', { module: 'counter', debug: false });
    expect((await added).result).toBe(2);
  });
});
