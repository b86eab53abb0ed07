import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { consoleFor, desk, scenarios, send, suiteWith } from '../../support/scenarios.js';

/** No test lasts so long, so a step that waits out its time fails the test. */
const HOUR = 3_600_000;

/** `later` shows "Loading" first: until a timer fires, or until a timer that repeats has polled twice. */
function moduleWith(startUp: string) {
  const files = desk({
    say: "await show({ type: 'heading', text: 'Carte' }, 'Count ' + word)",
    sayLater: `await show('Loading');
      let polls = 0;
      if (word === 'once') setTimeout(() => show('Done'), 1300);
      else memory.timer = setInterval(() => ++polls === 2 && (clearInterval(memory.timer), show('Done')), 650)`,
  });
  const main = Object.keys(files).find((file) => /\.m?js$/.test(file))!;
  return { ...files, [main]: `${files[main] as string}\n${startUp}` };
}

const counting = (heading: string, offset: number) =>
  Array.from({ length: 200 }, (_, count) => ({
    ...send('say', String(count)),
    expect: { view: [{ heading }, { text: `Count ${count + offset}` }] },
  }));

test('Accept waits neither at each step nor for work that never ends, but it waits for a late view', async () => {
  const late = ['once', 'polled'].map((word) => ({
    ...send('sayLater', word),
    expect: { view: [{ text: 'Done' }] },
  }));
  const { call, file, text } = await consoleFor(
    suiteWith(
      moduleWith(
        "setInterval(() => {}, 1000); (await import('node:net')).createServer().listen(0, '127.0.0.1');",
      ),
      scenarios({ a: { timeoutMs: HOUR, steps: [...late, ...counting('Menu', 1)] } }),
    ),
  );
  expect(await call('scenario.update', { file, accept: 'all' })).toMatchObject({ notes: [], failure: null });
  expect(parse(text()).steps).toEqual(JSON.parse(JSON.stringify([...late, ...counting('Carte', 0)])));
});
