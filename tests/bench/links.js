import { deepStrictEqual } from 'node:assert';
import { launchHost } from 'storyscope/playwright';
import { interleave, medians, row, workspaceOf } from './harness.js';
import { intentFor } from './parts/load.js';

/** Enough for the large link to be stored whole again several times, so that the means include that. */
const ROUNDS = 7;
const WRITES = 3000;

async function linkOf(client, count) {
  const story = `rows-${count}`;
  const address = { story, path: ['handler'], name: 'end' };
  const rows = Array.from({ length: count }, (_, id) => ({ id, title: `Row number ${id}`, count: 0 }));
  await client.addModule(story, 'handler', intentFor({ n: 0, rows }));
  const stored = async () =>
    (await client.call('story.list', { sizes: true })).stories.find(({ id }) => id === story).bytes;
  const before = await stored();
  let written = 0;
  return {
    async write() {
      const started = performance.now();
      for (let n = 0; n < WRITES; n++) {
        const place = (++written * 7919) % count;
        rows[place].count = written;
        await client.call('link.set', { ...address, pointer: `/rows/${place}/count`, value: written });
      }
      return ((performance.now() - started) * 1000) / WRITES;
    },
    async bytesPerWrite() {
      deepStrictEqual((await client.call('link.get', address)).value.rows, rows);
      return ((await stored()) - before) / written;
    },
  };
}

export async function links() {
  const { client, close } = await launchHost(workspaceOf(1));
  const small = await linkOf(client, 100);
  const large = await linkOf(client, 10_000);
  const time = medians(await interleave(ROUNDS, { small: small.write, large: large.write }));
  const bytes = [await large.bytesPerWrite(), await small.bytesPerWrite()];
  await close();
  return [
    row('Writing one field of a link with 10,000 rows, to 100', [time.large, time.small], 'µs', {
      atMost: 2,
    }),
    row('What that write stores', bytes, 'bytes', { atMost: 2 }),
  ];
}
