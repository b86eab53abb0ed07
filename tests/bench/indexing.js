import { bundle, interleave, medians, row, startPart, workspaceOf } from './harness.js';

export async function indexing() {
  const part = await bundle('parts/indexing.ts');
  const [small, large] = [workspaceOf(1000), workspaceOf(10_000)];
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
  return [
    row('Until 10,000 modules are indexed and watched, to indexed alone', [time.watch, time.large], 'ms', {
      atMost: 1.5,
    }),
    row('Memory by then', [memory.watch, memory.large], 'MiB'),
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
