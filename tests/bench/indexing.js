import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { launchHost } from 'storyscope/playwright';
import { connect } from 'storyscope/sdk';
import { bundle, interleave, median, medians, row, startPart, workspaceOf } from './harness.js';

/** Starts a host, and calls it every 5 ms from when its bus opens until it says that it is ready. */
async function callWhileStarting(sandbox) {
  let ready;
  const launching = launchHost(sandbox).then((host) => {
    ready = performance.now();
    return host;
  });
  while (!existsSync(join(sandbox.state, 'bus.json'))) await Promise.race([setTimeout(5), launching]);
  const opened = performance.now();
  const client = await connect(sandbox);
  const waits = [performance.now() - opened];
  while (ready === undefined) {
    const asked = performance.now();
    await client.call('story.list', {});
    waits.push(performance.now() - asked);
    await setTimeout(5);
  }
  await (await launching).close();
  return { longest: Math.max(...waits), reading: ready - opened };
}

export async function indexing() {
  const part = await bundle('parts/indexing.ts');
  const small = workspaceOf(1000);
  const large = workspaceOf(10_000);
  const timed =
    (mode, { workspace }, count) =>
    async () => {
      const { first, stop } = await startPart(part, mode, workspace, count);
      await stop();
      if (first.count !== count) throw new Error(`Read ${first.count} of ${count} manifests.`);
      return first;
    };
  const readings = await interleave(7, {
    small: timed('index', small, 1000),
    large: timed('index', large, 10_000),
    watch: timed('watch', large, 10_000),
    parse: timed('parse', large, 10_000),
  });
  const time = medians(readings, ({ ms }) => ms);
  const memory = medians(readings, ({ megabytes }) => megabytes);
  const { starts } = await interleave(5, { starts: () => callWhileStarting(large) });
  const meanwhile = ['longest', 'reading'].map((key) => median(starts.map((start) => start[key])));
  return [
    row('Until 10,000 modules are indexed and watched, to indexed alone', [time.watch, time.large], 'ms', {
      atMost: 1.5,
    }),
    row('Memory by then', [memory.watch, memory.large], 'MiB'),
    row('The longest wait of a call meanwhile, to the whole reading', meanwhile, 'ms'),
    row('Indexing 10,000 manifests, to reading and parsing them', [time.large, time.parse], 'ms', {
      atMost: 5,
    }),
    row('Indexing, for each manifest, at 10,000 to 1,000', [time.large / 10, time.small], 'µs', {
      atMost: 1.2,
    }),
    row(
      'Files read again after one save',
      [Math.max(...readings.large.map(({ reread }) => reread)), 1],
      'file',
      { atMost: 1 },
    ),
  ];
}
