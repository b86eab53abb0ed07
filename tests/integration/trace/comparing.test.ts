import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runJob } from '../../../src-main/host/jobs/run-job.js';
import { Comparison } from '../../../src-main/trace/compare/comparison.js';
import { TraceReader } from '../../../src-main/trace/trace-reader.js';
import { FIRST_RELEASE } from '../../compatibility/releases.js';
import {
  cli,
  failureOf,
  moduleFiles,
  puppet,
  read,
  run,
  script,
  serve,
  startHost,
  utf16,
  workspaceWith,
} from '../../support/harness.js';

const SDK = "import { startModule } from 'storyscope/sdk'; import { existsSync } from 'node:fs';";
/** The till's prices change once a file is there. All else that differs between runs is incidental. */
const SHOP = {
  ...moduleFiles(
    'shop',
    { buy: { item: 'Item' } },
    `${SDK} startModule({ async onIntent({ parameters }, module) {
    const order = await module.createEntity('Order', { id: crypto.randomUUID(), at: new Date(), pid: process.pid });
    const [{ result }] = await Promise.all([
      module.addModule('till', { action: 'price', parameters }),
      module.addModule('mail-' + crypto.randomUUID(), { action: 'mail', parameters: { order: { entity: order } } }),
    ]);
    await module.ownLink('total').set(result.euros);
    await module.show([{ type: 'text', text: result.euros + ' euros at ' + new Date().toLocaleTimeString() }]);
    return result;
  } });`,
  ),
  ...moduleFiles(
    'till',
    { price: { item: 'Item' } },
    `${SDK} startModule({ onIntent: () => ({ euros: existsSync('../dear') ? 4 : 3 }) });`,
  ),
  ...moduleFiles('mail', { mail: { order: 'Order' } }, `${SDK} startModule({ onIntent: () => Date.now() });`),
};
const buy = (value: string) => ({ action: 'buy', parameters: { item: { type: 'Item', value } } });

async function differencesOf({ client }, a = 'a', b = 'b') {
  return new Comparison(
    { name: a, events: await client.events(a) },
    { name: b, events: await client.events(b) },
  ).differences;
}

test('storyscope diff takes stories and traces, and names the cause first', async () => {
  const { root, add, call } = await serve(workspaceWith(SHOP));
  for (const story of ['yesterday', 'again', 'today']) {
    if (story === 'today') writeFileSync(join(root, 'dear'), '');
    await add('shop', buy('tea'), story);
  }
  await call('story.stop', { story: 'yesterday' });
  const diff = (...args: string[]) => cli(['diff', ...args], { cwd: root });
  cli(['export', 'yesterday', 'old.trace.jsonl'], { cwd: root });
  expect(diff('yesterday', 'again')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /^yesterday and again agree\.\n\d+ pairs? of ids differed.*\n {2}[\w-]{36} and [^]*\nIgnored \d ids, \d times and 1 pid or port that differed\.\n$/,
    ),
  });
  expect(diff('old.trace.jsonl', 'again', '--json')).toMatchObject({ status: 0, json: { differences: [] } });

  const { status, json } = diff('old.trace.jsonl', 'today', '--json');
  expect([status, json.differences[0]]).toEqual([
    1,
    {
      path: ['shop', 'till'],
      kind: 'result',
      message: 'shop/till: the answer to price differs: result.euros was 3, and is 4',
    },
  ]);
  expect(json.differences.slice(1).map(({ path, kind }) => `${path} ${kind}`)).toEqual([
    'shop link',
    'shop view',
    'shop result',
  ]);
  expect(diff('yesterday', 'today').stdout).toMatch(
    /first difference\n.*was 3, and is 4\n\n3 later differences/,
  );
  expect(
    diff('yesterday', 'today', '--ignore', 'euros', '--ignore', 'value', '--ignore', 'view').status,
  ).toBe(0);

  const page = await call('story.compare', { a: 'yesterday', b: 'today' });
  expect(page.lines[page.differing[0]]).toMatchObject({
    a: { detail: '{"euros":3}' },
    b: { detail: '{"euros":4}' },
    changes: [{ where: 'result.euros', before: 3, after: 4 }],
  });
  expect(
    (await call('story.compare', { a: 'yesterday', b: 'today', until: { a: 2, b: 2 } })).differences,
  ).toBe(0);
});

test('two traces need no host, in any encoding, and what cannot be compared exits 2', async () => {
  const { root, add } = await serve(workspaceWith(puppet('a')));
  await add('x', run('a'));
  const folder = workspaceWith({});
  cli(['export', 's', join(folder, 'a.jsonl'), '-w', root]);
  const text = read(folder, 'a.jsonl');
  writeFileSync(join(folder, 'b'), utf16(text.replaceAll('\n', '\r\n')));
  writeFileSync(join(folder, 'cut.jsonl'), text.slice(0, -60));
  const diff = (...args: string[]) => cli(['diff', 'a.jsonl', ...args], { cwd: folder });
  expect(diff('b').status).toBe(0);
  expect(diff('cut.jsonl')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/cut\.jsonl: This trace is damaged/),
  });
  truncateSync(join(folder, 'cut.jsonl'), 256 * 2 ** 20 + 1);
  expect(diff('cut.jsonl')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/cut\.jsonl: A trace is limited to 256 MiB.*new story/),
  });
  expect(diff('gone.jsonl')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/gone\.jsonl: no such file/),
  });
  expect(diff('ss', '-w', root)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean "s"'),
  });
});

describe('lining up', () => {
  const both = async (a: string[], b: string[]) => {
    const host = await startHost(puppet('a'));
    for (const [story, bodies] of Object.entries({ a, b }))
      for (const body of bodies) await host.add('x', script('a', body), story).catch(() => undefined);
    return differencesOf(host);
  };

  test('an intent that only one story has does not shift the rest', async () => {
    const found = await both(
      ['return 1', 'return 3', 'return 4'],
      ['return 1', 'return 2', 'return 3', 'return 4'],
    );
    expect(found.map(({ message }) => message)).toEqual([
      'x: the intent a.script is only in "b": return 2',
      'x: the answer to a.script is only in "b": 2',
    ]);
  });

  test('what a person sent is a difference, and an id that was only sent back is not', async () => {
    const host = await startHost(puppet('a'));
    for (const [story, port] of Object.entries({ a: 3000, b: 4000 })) {
      const { result } = await host.add('x', script('a', 'return crypto.randomUUID()'), story);
      await host.add('x', script('a', `return '${result}'`), story);
      await host.add('x', script('a', `return 'localhost:${port}'`), story);
    }
    expect((await differencesOf(host)).map(({ message }) => message)).toEqual([
      expect.stringMatching(/the intent a.script differs.*localhost:3000.*localhost:4000/),
      expect.stringMatching(/the answer to a.script differs.*localhost:3000.*localhost:4000/),
    ]);
  });

  test('what a person sent is a difference, even if a module offered it or its key is "pid"', async () => {
    const host = await startHost(puppet('a', { pick: { one: 'Any' } }));
    await host.call('module.stub', { module: 'a', stub: { result: ['localhost:3000', 'localhost:4000'] } });
    const now = Math.floor(Date.now() / 1000);
    const sent = { a: ['localhost:3000', { pid: 5 }, now], b: ['localhost:4000', { pid: 6 }, now + 1] };
    for (const [story, values] of Object.entries(sent))
      for (const value of [null, ...values])
        await host.add('x', { action: 'pick', parameters: { one: { type: 'Any', value } } }, story);
    expect(await host.call('story.compare', { a: 'a', b: 'b' })).toMatchObject({
      differences: 3,
      ignored: { ids: 0, times: 0, others: 0, byKey: 0 },
    });
  });

  /** One script, which acts by the story that it is in. */
  const byStory = async (inA: string, inB: string) => {
    const host = await startHost(puppet('a'));
    const body = `const show = (text) => module.show([{ type: 'text', text }]);
      const put = (pointer, value) => module.ownLink('l').set(value, { pointer });
      const add = (name) => module.addModule(name, { action: 'a.script', parameters: { script: { value: 'return 1' } } });
      if ((await import('node:fs')).existsSync('../second')) { ${inB} } else { ${inA} }`;
    await host.add('x', script('a', body), 'a').catch(() => undefined);
    writeFileSync(join(host.root, 'second'), '');
    await host.add('x', script('a', body), 'b').catch(() => undefined);
    return (await differencesOf(host)).map(({ path, kind }) => `${path.join('/')} ${kind}`);
  };

  test.each([
    [
      'children that are added in another order',
      "await add('p'); await add('q')",
      "await add('q'); await add('p')",
      [],
    ],
    [
      'views in another order',
      "await show('1'); await show('2')",
      "await show('2'); await show('1')",
      ['x view'],
    ],
    [
      'a child that is left out',
      "await add('p'); await add('q'); return 1",
      "await add('q'); return 2",
      ['x/p intent', 'x/p result', 'x result'],
    ],
    [
      'entities in another order',
      "await module.createEntity('T', 1); await module.createEntity('T', 2)",
      "await module.createEntity('T', 2); await module.createEntity('T', 1)",
      [],
    ],
    [
      'members of a link in another order',
      "await put('/p', 1); await put('/q', 2)",
      "await put('/q', 2); await put('/p', 1)",
      [],
    ],
    [
      'one member in another order',
      "await put('/p', 1); await put('/p', 2)",
      "await put('/p', 2); await put('/p', 1)",
      ['x link'],
    ],
    [
      'a member and the whole in another order',
      "await put('/p', 1); await put('', {})",
      "await put('', {}); await put('/p', 1)",
      ['x link', 'x link'],
    ],
    ['a throw', 'return 1', "throw new Error('no')", ['x result']],
    ['a crash', 'return 1', 'process.exit(1)', ['x instance', 'x result']],
    ['a crash with another code', 'process.exit(2)', 'process.exit(3)', ['x instance', 'x result']],
  ])('%s', async (_, a, b, expected) => {
    expect(await byStory(a, b)).toEqual(expected);
  });

  test('an intent that was pending when its story stopped is like one that still is', async () => {
    const host = await startHost(puppet('a'));
    for (const story of ['a', 'b']) {
      void host
        .add('x', script('a', 'await module.show([]); await new Promise(() => {})'), story)
        .catch(() => undefined);
      await expect.poll(async () => (await host.events('view', story).catch(() => [])).length).toBe(1);
    }
    await host.call('story.stop', { story: 'a' });
    expect(await differencesOf(host)).toEqual([]);
  });
});

describe('a released trace', () => {
  const records = [...new TraceReader().read(FIRST_RELEASE.text('story.trace.jsonl.gz'), false)];
  const events = records.flatMap((record) => (record && 'event' in record ? [record.event] : []));
  const against = (other) => new Comparison({ name: 'a', events }, { name: 'b', events: other }).differences;

  test('agrees with itself where its views have gained causes', () => {
    const caused = events.map((event) => (event.kind === 'view' ? { ...event, cause: 1 } : event));
    expect(against(caused)).toEqual([]);
  });

  test('differs from a copy with any one value changed, first at that event', () => {
    const changeable = events.filter(({ kind }) => ['link', 'entity', 'view', 'intent'].includes(kind));
    const changed = {
      content: { value: 'odd' },
      data: 'odd',
      view: [{ type: 'text', text: 'odd' }],
      intent: { action: 'odd' },
    };
    fc.assert(
      fc.property(fc.constantFrom(...changeable), (target) => {
        const [first] = against(
          events.map((event) =>
            event === target
              ? { ...event, ...Object.fromEntries(Object.entries(changed).filter(([key]) => key in event)) }
              : event,
          ),
        );
        expect(first).toMatchObject({ kind: target.kind, message: expect.stringContaining('odd') });
      }),
      { seed: 13, numRuns: 60 },
    );
  });
});

test("a count that passes both stories' pids is no difference", () => {
  const story = (pid: number) => {
    const sent = Array.from({ length: 9 }, (_, n) => ({
      kind: 'intent',
      from: [],
      url: 'u',
      outcome: 'reused',
      intent: { action: 'a', parameters: { n: { value: n } } },
    }));
    const events = [{ kind: 'instance', state: 'starting', pid }, ...sent].map((event, index) => ({
      ...event,
      path: ['x'],
      seq: index + 1,
      time: index,
    }));
    return { name: String(pid), events: events as never };
  };
  expect(new Comparison(story(2), story(6)).differences).toEqual([]);
});

describe('large stories', () => {
  test('are compared to their last character, and paged, while the host answers other calls', async () => {
    const { add, call, root } = await startHost(puppet('a'));
    for (const story of ['a', 'b']) {
      const body = `for (let n = 0; n < 150; n++) await module.ownLink('l').set(n);
        return 'word '.repeat(40_000) + (await import('node:fs')).existsSync('../second')`;
      await add('x', script('a', body), story);
      writeFileSync(join(root, 'second'), '');
    }
    let isCompared = false;
    const compared = call('story.compare', { a: 'a', b: 'b', offset: 95, limit: 200 }).finally(() => {
      isCompared = true;
    });
    await call('story.list', {});
    expect(isCompared).toBe(false);
    const { total, differing, lines } = await compared;
    expect([total, differing, lines.length]).toEqual([152, [151], 57]);
    expect(lines.at(-1)!.changes).toMatchObject([{ where: 'result' }]);
  });

  test('are refused with a remedy when they need more memory than a thread may have', async () => {
    async function* pages() {
      for (let page = 0; page < 30; page++) yield `[{"data":[${Array(100_000).fill('{}').join()}]}]`;
    }
    const job = { input: { names: ['a', 'b'] as [string, string] }, remedy: 'Compare less.', memoryMib: 48 };
    const refusal = await runJob({ ...job, name: 'differences', stories: [pages()] }).catch((error) => error);
    expect(refusal).toMatchObject({
      status: 'LIMIT_EXCEEDED',
      message: 'This needs more than 48 MiB of memory. Compare less.',
    });
  });

  test('are refused unread when they are past the limit', async () => {
    const { add, call, host } = await startHost(puppet('a'));
    await add('x', run('a'));
    const { journal } = host.services.store.story('s');
    journal.bytesUpTo = () => 256 * 2 ** 20 + 1;
    journal.page = expect.unreachable;
    expect(await failureOf(call('story.compare', { a: 's', b: 's' }))).toMatchObject({
      status: 'LIMIT_EXCEEDED',
      message: expect.stringMatching(/"s" has more than 256 MiB.*new stories/),
    });
  });
});
