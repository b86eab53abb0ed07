import { launchDesktop, launchHost } from 'storyscope/playwright';
import { interleave, medians, row, senderFor, workspaceOf } from './harness.js';

const story = 'bench';
/** Each round trip is two events. */
const grow = (sender, events) => sender.ask({ inFlight: 64, count: events / 2 });

/** Grows a story to a million events with the window following, and reads both processes' memory on the way. */
async function memoryWhileGrowing(sandbox) {
  const desktop = await launchDesktop(sandbox);
  const sender = await senderFor(sandbox);
  const readings = [];
  for (const events of [100_000, 900_000]) {
    await grow(sender, events);
    const metrics = await desktop.app.evaluate(({ app }) => app.getAppMetrics());
    const megabytes = (type) => metrics.find((metric) => metric.type === type).memory.workingSetSize / 1024;
    readings.push({ host: megabytes('Browser'), renderer: megabytes('Tab') });
  }
  await sender.stop();
  await desktop.close();
  return readings;
}

async function timed(work) {
  const started = performance.now();
  const result = await work();
  return [performance.now() - started, result];
}

/** Starts a host, and makes the calls that the window makes. */
async function visit(sandbox) {
  const [open, [host, total]] = await timed(async () => {
    const started = await launchHost(sandbox);
    await started.client.call('story.get', { story });
    return [started, (await started.client.call('story.timeline', { story, limit: 160 })).total];
  });
  const { call } = host.client;
  const readings = { open, jump: 0, lookBack: 0 };
  // Twenty places around the middle, since the cost of looking back depends on the distance from a snapshot.
  for (let place = -10; place < 10; place++) {
    const [jump, { rows }] = await timed(() =>
      call('story.timeline', { story, offset: Math.floor(total / 2) + place * 16, limit: 160 }),
    );
    const at = rows[0].seq;
    const [lookBack] = await timed(() =>
      Promise.all([
        call('story.inspect', { story, seq: at }),
        ...['story.get', 'story.links', 'story.stage'].map((method) => call(method, { story, at })),
      ]),
    );
    readings.jump += jump / 20;
    readings.lookBack += lookBack / 20;
  }
  await host.close();
  return readings;
}

export async function longStory() {
  const short = workspaceOf(200);
  const long = workspaceOf(200);
  const [early, late] = await memoryWhileGrowing(long);
  const host = await launchHost(short);
  const sender = await senderFor(short);
  await grow(sender, 1000);
  await sender.stop().then(host.close);

  const readings = await interleave(7, { short: () => visit(short), long: () => visit(long) });
  const timeOf = (measure, key) =>
    row(
      `${measure} a story of 1,000,000 events, to 1,000`,
      [medians(readings, (one) => one[key]).long, medians(readings, (one) => one[key]).short],
      'ms',
      { atMost: 2 },
    );
  return [
    timeOf('Starting a host and opening', 'open'),
    timeOf('Jumping to the middle of', 'jump'),
    timeOf('Looking back in', 'lookBack'),
    row('Host memory at 1,000,000 events, to 100,000', [late.host, early.host], 'MiB', { atMost: 1.3 }),
    row('Renderer memory at 1,000,000 events, to 100,000', [late.renderer, early.renderer], 'MiB', {
      atMost: 1.3,
    }),
  ];
}
