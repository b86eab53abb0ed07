import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withValueAt } from '../../../src-main/common/json/json-pointer.js';
import { abridgeValue } from '../../../src-main/framework/event-kinds/previews.js';
import { write } from '../../../src-main/framework/links/link-writes.js';
import { cli, failureOf, puppet, read, run, serve, startHost } from '../../support/harness.js';

const LINK = { story: 's', path: ['a'], name: 'table', own: true };
const tableOf = (count: number) => ({
  rows: Array.from({ length: count }, (_, id) => ({ id, title: `Row é ${id}` })),
});

const change = fc.tuple(
  fc.constantFrom(
    ['rows', '0'],
    ['rows', '7', 'title'],
    ['rows', '30', 'title'],
    ['rows', '-'],
    ['new', 'deep', '__proto__'],
    ['new'],
    ['list', '-'],
    ['a/b'],
  ),
  fc.option(
    fc.dictionary(fc.string(), fc.oneof(fc.string({ size: 'large' }), fc.nat()), { noNullPrototype: true }),
    { nil: undefined },
  ),
);
const pointerOf = (steps: string[]) => steps.map((step) => `/${step.replace('/', '~1')}`).join('');

/** The same write, made another way. */
function applied(document, steps: string[], value) {
  const copy = JSON.parse(JSON.stringify(document));
  return withValueAt(copy, steps, value);
}

async function withTable(count: number) {
  const host = await startHost(puppet('a'));
  await host.add('a', run('a'));
  await host.call('link.set', { ...LINK, value: tableOf(count) });
  const bytes = async () => (await host.call('story.list', { sizes: true })).stories[0].bytes!;
  return { ...host, bytes };
}

test('every write to a part of a large link reads back whole: in events, in the past, in a trace and after a restart', async () => {
  const { root, host, call, events } = await withTable(700);
  const versions = [JSON.stringify(tableOf(700))];
  for (const [steps, value] of fc.sample(change, { seed: 1, numRuns: 400 })) {
    await call(value ? 'link.set' : 'link.erase', { ...LINK, pointer: pointerOf(steps), value });
    const next = applied(JSON.parse(versions.at(-1)!), steps, value);
    if (JSON.stringify(next) !== versions.at(-1)) versions.push(JSON.stringify(next));
  }
  const texts = (all) => all.map(({ content }) => JSON.stringify(content.value));
  const written = await events('link');
  expect(texts(written)).toEqual(versions);
  expect(written.filter((event) => 'patch' in event)).toEqual([]);

  await host.close();
  const again = await startHost(root);
  for (const place of [200, 3, 120]) {
    const { events: page } = await again.call('story.events', {
      story: 's',
      after: written[place].seq - 1,
      limit: 1,
    });
    expect(texts(page)).toEqual([versions[place]]);
  }
  expect(JSON.stringify((await again.call('link.get', LINK)).value)).toBe(versions.at(-1));
  await again.call('link.set', { ...LINK, pointer: '/last', value: 1 });
  expect(texts(await again.events('link')).slice(0, -1)).toEqual(versions);
  await again.host.close();

  const served = await serve(root);
  cli(['export', 's', 's.trace.jsonl'], { cwd: root });
  const traced = read(root, 's.trace.jsonl')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .map((line) => line.event ?? line);
  expect(texts(traced.filter(({ kind }) => kind === 'link')).slice(0, -1)).toEqual(versions);
  const past = await served.call('story.links', { story: 's', at: written[150].seq });
  // A list of links gives a preview of a large one.
  const previewAt = (place: number) => abridgeValue(JSON.parse(versions[place]));
  expect(past.links[0].content.value).toEqual(previewAt(150));
  expect(previewAt(150)).not.toEqual(previewAt(versions.length - 1));
});

test('such a write stores little, and its row says what was written', async () => {
  const { call, bytes } = await withTable(10_000);
  const before = await bytes();
  for (let n = 0; n < 50; n++)
    await call('link.set', { ...LINK, pointer: `/rows/${9000 + n}/title`, value: `New ${n}` });
  expect(((await bytes()) - before) / 50).toBeLessThan(600);
  const [row] = (await call('story.timeline', { story: 's', limit: 1 })).rows;
  expect(row).toMatchObject({ title: 'table/rows/9049/title', detail: 'New 49' });
  const { event, abridged } = await call('story.inspect', { story: 's', seq: row.seq });
  expect([abridged, event.content.value.rows[0]]).toEqual([true, tableOf(1).rows[0]]);
});

test('a link cannot be grown past a frame in small writes, and can shrink again', async () => {
  const { call } = await withTable(1);
  const append = () => call('link.set', { ...LINK, pointer: '/rows/-', value: 'x'.repeat(3 * 2 ** 20) });
  for (let n = 0; n < 5; n++) await append();
  expect((await failureOf(append())).message).toContain('16 MiB');
  await call('link.erase', { ...LINK, pointer: '/rows/1' });
  await append();
});

test("a value's length is followed without measuring it again", () => {
  fc.assert(
    fc.property(fc.array(change), (changes) => {
      let document = tableOf(50);
      for (const [steps, value] of changes) {
        const written = write(document, steps, value);
        document = written.document;
        expect(Math.abs(written.length! - JSON.stringify(document).length)).toBeLessThanOrEqual(
          changes.length,
        );
      }
    }),
    { seed: 1 },
  );
});
