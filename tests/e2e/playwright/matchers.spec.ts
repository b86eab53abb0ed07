import fc from 'fast-check';
import { jsonValue, runs, withEachLeafChanged } from '../../support/arbitraries.js';
import { expect, puppet, script, STRING, test, writeFiles } from '../fixtures.js';

const NOW = { timeout: 1 };
const ECHO = `
import { startModule } from 'storyscope/sdk';
startModule({
  async onIntent({ parameters: { data, words } }, module) {
    console.log(words.value);
    await module.show([{ type: 'text', text: words.value }, { type: 'page', id: 'p', src: 'p.html', data: data.value }]);
    await module.ownLink('kept').set(data.value);
    return data.value;
  },
});`;

test.beforeEach(({ sandbox }) =>
  writeFiles(sandbox.workspace, {
    ...puppet('a'),
    ...puppet('echo', { echo: { data: 'any', words: STRING } }),
    'echo/main.mjs': ECHO,
    'storyscope.json': { modules: {}, limits: { logBytes: 100_000 } },
  }),
);

const passes = (assertion: Promise<void>) =>
  assertion.then(
    () => true,
    () => false,
  );

/** Whether the claim passes, and whether its negation does. */
const verdicts = async (instance, matcher: string, ...args: unknown[]) => [
  await passes(expect(instance)[matcher](...args)),
  await passes(expect(instance).not[matcher](...args)),
];

test('for every matcher, a true claim passes, a changed leaf fails, and the negation does the opposite', async ({
  host,
}) => {
  const words = fc.stringMatching(/^[a-z]{1,8}( [a-z]{1,8})?$/);
  let count = 0;
  await fc.assert(
    fc.asyncProperty(jsonValue, words, fc.nat(2), async (data, text, history) => {
      const story = host.story(`s${++count}`);
      const intent = {
        action: 'echo',
        parameters: { data: { type: 'any', value: data }, words: { value: text } },
      };
      if (history > 0) await story.add('x', history === 1 ? intent : { action: 'a.run' });
      await story.add('x', intent);
      const x = story.instance('x');
      for (const [index, matcher] of [
        'toHaveBeenLaunched',
        'toHaveBeenReused',
        'toHaveBeenReplaced',
      ].entries())
        expect(await verdicts(x, matcher, NOW)).toEqual([index === history, index !== history]);
      expect(await verdicts(x, 'toBeRunning', 'echo', NOW)).toEqual([true, false]);
      expect(await verdicts(x, 'toBeRunning', 'a', NOW)).toEqual([false, true]);

      const claims: [string, unknown, (value: unknown) => unknown[]][] = [
        ['toHaveResult', data, (value) => [value, NOW]],
        ['toHaveLink', data, (value) => ['data', value, NOW]],
        ['toHaveLink', data, (value) => ['kept', value, { ...NOW, own: true }]],
        ['toHaveReceivedIntent', intent, (value) => [value, NOW]],
        ['toHavePageData', data, (value) => ['p', value, NOW]],
        ['toShowText', text, (value) => [value, NOW]],
        ['toShowView', [{ text }, { page: 'p' }], (value) => [value, NOW]],
        ['toHaveLogged', text, (value) => [value, NOW]],
      ];
      for (const [matcher, truth, argumentsFor] of claims) {
        expect([matcher, await verdicts(x, matcher, ...argumentsFor(truth))]).toEqual([
          matcher,
          [true, false],
        ]);
        for (const wrong of withEachLeafChanged(truth))
          expect([matcher, wrong, await verdicts(x, matcher, ...argumentsFor(wrong))]).toEqual([
            matcher,
            wrong,
            [false, true],
          ]);
      }
      await story.stop();
    }),
    { ...runs(12), endOnFailure: true },
  );
});

test('asymmetric matchers and RegExps work in every matcher', async ({ host }) => {
  const story = host.story('s');
  const data = { km: 2.3, via: ['bridge', 'park'], at: '2026-01-02T00:00:00.000Z' };
  await story.add('x', {
    action: 'echo',
    parameters: { data: { type: 'any', value: data }, words: { value: 'ready on port 80' } },
  });
  const values = [
    [{ km: expect.any(Number) }, { km: expect.any(String) }],
    [{ km: expect.closeTo(2.301) }, { km: expect.closeTo(2.4) }],
    [{ via: expect.arrayContaining(['park']) }, { via: expect.arrayContaining(['tunnel']) }],
    [{ via: [/^br/g, expect.anything()] }, { via: [/^pa/, expect.anything()] }],
    [expect.objectContaining({ km: 2.3 }), expect.not.objectContaining({ km: 2.3 })],
    [{ at: new Date('2026-01-02') }, { at: new Date('2026-01-03') }],
    [{ miles: undefined }, { km: undefined }],
  ];
  const texts = [
    [/port \d+$/, /^port/],
    [expect.stringContaining('on port'), expect.stringMatching(/^on/)],
  ];
  const claims = [
    ...values.flatMap((pair) => [
      pair.map((value) => ['toHaveResult', value]),
      pair.map((value) => ['toHaveLink', 'data', value]),
      pair.map((value) => ['toHaveReceivedIntent', { parameters: { data: { value } } }]),
    ]),
    ...texts.flatMap((pair) => [
      pair.map((text) => ['toShowText', text]),
      pair.map((text) => ['toHaveLogged', text]),
    ]),
    [/^ech/, /^maps/].map((name) => ['toBeRunning', name]),
    [/^ech/, /^a\./].map((action) => ['toHaveReceivedIntent', { action }]),
  ] as [string, ...unknown[]][][];
  const x = story.instance('x');
  for (const [right, wrong] of claims) {
    expect([right, await verdicts(x, ...right, NOW)]).toEqual([right, [true, false]]);
    expect([wrong, await verdicts(x, ...wrong, NOW)]).toEqual([wrong, [false, true]]);
  }
  await expect(expect(x).toHaveResult({ km: expect.any(String) }, NOW)).rejects.toThrow(
    /result\.km[^]*Any<String>/,
  );
});

test('a claim that could not fail is refused, with or without .not', async ({ host }) => {
  const story = host.story('s');
  await story.add('x', script('a', 'return { tags: {} }'));
  const x = story.instance('x');
  for (const [words, matcher, ...args] of [
    [/at \.tags is a Map/, 'toHaveResult', { tags: new Map([['a', 1]]) }],
    [/is a Promise/, 'toHaveResult', Promise.resolve(1)],
    [/at \.tags is a Hidden/, 'toHaveResult', { tags: new (class Hidden {})() }],
    [/at \[0\] is NaN/, 'toHaveLink', 'script', [NaN]],
    [/no parameter "scrpit".*Did you mean "script"/, 'toHaveLink', 'scrpit', {}],
    [/takes text/, 'toShowText', undefined],
    [/takes text/, 'toHaveLogged', []],
    [/no "parameter"\. Did you mean "parameters"/, 'toHaveReceivedIntent', { parameter: {} }],
    [/"script" must be an object with any of value/, 'toHaveReceivedIntent', { parameters: { script: 'x' } }],
    [/no "vlaue"\. Did you mean "value"/, 'toHaveReceivedIntent', { parameters: { script: { vlaue: 1 } } }],
    [/last argument must be an object/, 'toBeRunning', ['echo']],
    [/last argument has no "name"/, 'toBeRunning', { name: 'echo' }],
  ] as [RegExp, string, ...unknown[]][]) {
    await expect(expect(x)[matcher](...args, NOW)).rejects.toThrow(words);
    await expect(expect(x).not[matcher](...args, NOW)).rejects.toThrow(words);
  }
  await expect(expect(x).not.toBeRunning('ecko')).rejects.toThrow('Did you mean "echo"?');
  expect(await verdicts(x, 'toHaveResult', undefined, NOW)).toEqual([false, true]);
  expect(await verdicts(x, 'toBeRunning', NOW)).toEqual([true, false]);
});

test('a claim about text is about all of its lines', async ({ host }) => {
  const story = host.story('s');
  await story.add('x', script('a', "console.log('ERROR: bad\\nfine')"));
  const x = story.instance('x');
  expect(await verdicts(x, 'toHaveLogged', expect.not.stringContaining('ERROR'), NOW)).toEqual([false, true]);
  expect(await verdicts(x, 'toHaveLogged', expect.not.stringContaining('FATAL'), NOW)).toEqual([true, false]);
  expect(await verdicts(x, 'toHaveLogged', /bad\nfine/, NOW)).toEqual([true, false]);
  await expect(expect(x).not.toHaveLogged(['ERROR', 'FATAL'], NOW)).rejects.toThrow('one text at a time');
});

test('.not waits for an answer that is on its way', async ({ host }) => {
  const story = host.story('s');
  await story.add('x', { action: 'a.run' });
  const late = story.add(
    'x',
    script('a', "await new Promise((done) => setTimeout(done, 200)); return 'wrong'"),
  );
  await expect(expect(story.instance('x')).not.toHaveResult('wrong', { timeout: 2000 })).rejects.toThrow(
    'not to have the result',
  );
  await late;
});

test('.not.toHaveLogged sees all that was printed before the answer, and says when lines were dropped', async ({
  host,
}) => {
  const story = host.story('s');
  const x = story.instance('x');
  await story.add(
    'x',
    script('a', "console.log('OOPS\\n' + 'oops\\n'.repeat(9000) + '\\x1b[31mlast\\x1b[0m word')"),
  );
  await expect(expect(x).not.toHaveLogged('last word', NOW)).rejects.toThrow('not to have logged');
  await expect(x).toHaveLogged('OOPS', NOW);
  await story.add('x', script('a', "console.log('filler\\n'.repeat(9000) + 'ERROR')"));
  await expect(expect(x).not.toHaveLogged('ERROR', NOW)).rejects.toThrow(
    /cannot be told[^]*limits\.logBytes/,
  );
});

const messageOf = (assertion: Promise<unknown>) =>
  assertion.then(
    () => 'It passed.',
    ({ message }) => message as string,
  );

const echoing = (data: unknown, words = 'ready on port 80') => ({
  action: 'echo',
  parameters: { data: { type: 'any', value: data }, words: { value: words } },
});

test('a failure shows where the value differs and the whole actual value', async ({ host }) => {
  const story = host.story('s');
  await story.add('x', echoing({ km: 9, to: 'Depot', by: 'bus' }));
  await story.add('x', echoing({ km: 2.3, to: 'Casa', by: 'car' }));
  await story.add('x', echoing({ km: 2.3, to: 'Casa', by: 'car' }, 'other words'));
  const x = story.instance('x');
  const wrong = { km: 2.4, to: 'Casa' };
  for (const [matcher, ...args] of [
    ['toHaveResult', wrong],
    ['toHaveLink', 'data', wrong],
    ['toHavePageData', 'p', wrong],
    ['toHaveReceivedIntent', echoing(wrong)],
    ['toHaveJustReceived', [echoing(wrong, 'other words')]],
  ] as [string, ...unknown[]][])
    expect(await messageOf(expect(x)[matcher](...args, NOW))).toMatch(
      /km: expected 2\.4, got 2\.3\nActual: [^]*"by": "car"/,
    );
  expect(await messageOf(expect(x).toHaveReceivedIntent(echoing(wrong), NOW))).toContain(
    'nearest is number 2',
  );
});

test('a failure under .not shows the actual value', async ({ host }) => {
  const story = host.story('s');
  await story.add('x', echoing({ km: 2.3, by: 'car' }));
  const x = story.instance('x');
  for (const [actual, matcher, ...args] of [
    ['"by": "car"', 'toHaveResult', { km: 2.3 }],
    ['"by": "car"', 'toHaveLink', 'data', { km: 2.3 }],
    ['"by": "car"', 'toHavePageData', 'p', { km: 2.3 }],
    ['"by": "car"', 'toHaveReceivedIntent', { action: 'echo' }],
    ['"by": "car"', 'toHaveJustReceived', [{ action: 'echo' }]],
    ['ready on port 80', 'toShowText', /port/],
    ['ready on port 80', 'toHaveLogged', 'port'],
    ['"launched"', 'toHaveBeenLaunched'],
    ['"echo"', 'toBeRunning', 'echo'],
    ['"running"', 'toHaveState', 'running'],
  ] as [string, string, ...unknown[]][]) {
    const message = await messageOf(expect(x).not[matcher](...args, NOW));
    expect(message.split('\nActual: ')[1], message).toContain(actual);
  }
});

test('a wrong path or story lists the real ones', async ({ host }) => {
  const story = host.story('dinner');
  await story.add('list', { action: 'a.run' });
  await story.instance('list').add('map', echoing(1));
  await story.instance('list/map').stop();
  const real = 'The instances of "dinner" are:\n  list (a, running)\n  list/map (echo, stopped)';
  const wrong = story.instance('directions');
  const messages = await Promise.all(
    [
      expect(wrong).toBeRunning(NOW),
      expect(wrong).toShowText('x', NOW),
      expect(wrong).toHaveLink('data', 1, NOW),
      expect(wrong).toHaveReceivedIntent({}, NOW),
      expect(wrong).toHaveJustReceived([], NOW),
      expect(wrong).not.toHaveResult(1, NOW),
      wrong.tap('Go'),
    ].map(messageOf),
  );
  for (const message of messages) expect(message).toContain(real);
  const elsewhere = host.story('lunch').instance('list');
  for (const attempt of [
    () => expect(elsewhere).toBeRunning(NOW),
    () => expect(elsewhere).not.toHaveResult(1, NOW),
    () => elsewhere.crash(),
  ])
    expect(await messageOf(attempt())).toContain('The stories are:\n  "dinner"');
  expect(await messageOf(expect(story.instance('list')).toHaveResult(1, NOW))).not.toContain('instances');
});

test('states, failures and the intents of the latest action can be expected', async ({ host }) => {
  const story = host.story('s');
  const x = story.instance('x');
  await story.add('x', { action: 'a.run' });
  expect(await verdicts(x, 'toHaveFailed', NOW)).toEqual([false, true]);
  expect(await verdicts(x, 'toHaveJustReceived', [{ action: 'a.run' }], NOW)).toEqual([true, false]);
  await story.add('y', { action: 'a.run' });
  expect(await verdicts(x, 'toHaveJustReceived', [{ action: 'a.run' }], NOW)).toEqual([false, true]);
  expect(await verdicts(x, 'toHaveJustReceived', [], NOW)).toEqual([true, false]);

  await story.send(
    'x',
    script('a', "await new Promise((done) => setTimeout(done, 100)); throw new Error('no')"),
  );
  await expect(expect(x).not.toHaveFailed({ timeout: 1500 })).rejects.toThrow('HANDLER_REJECTED');
  expect(await verdicts(x, 'toHaveFailed', 'HANDLER_REJECTED', NOW)).toEqual([true, false]);
  expect(await verdicts(x, 'toHaveFailed', 'MODULE_EXITED', NOW)).toEqual([false, true]);
  await expect(story.send('x', { action: 'no.such' })).rejects.toMatchObject({ status: 'NO_MODULES_FOUND' });

  const y = story.instance('y');
  const before = await y.pid();
  await y.restart();
  await expect(y).toHaveResult({ pid: await y.pid() }, NOW);
  expect(await y.pid()).not.toBe(before);
  await y.stop();
  expect(await verdicts(y, 'toHaveState', 'stopped', NOW)).toEqual([true, false]);
  await y.remove();
  expect(await verdicts(y, 'toHaveState', 'stopped', NOW)).toEqual([false, true]);
  await expect(expect(y).not.toHaveState('stoped' as 'stopped')).rejects.toThrow('takes one of running');
});

test('a denied intent with a misspelt name gets a warning', async ({ host }, { annotations }) => {
  await host.story('s').add('x', script('a', ''));
  const slips = [{ action: 'a.scirpt' }, { parameters: { scrip: {} } }, { handler: 'ecoh' }];
  for (const intent of [...slips, { action: 'a.run' }, { action: 'a.run2' }, { action: 'undeclared' }])
    await expect(host.story('s').instance('x')).not.toHaveReceivedIntent(intent);
  expect(annotations.map(({ description }) => description)).toEqual(
    ['a.script', 'script', 'echo'].map((meant) => expect.stringContaining(`Did you mean "${meant}"?`)),
  );
});
