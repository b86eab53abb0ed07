import { launchHost } from 'storyscope/playwright';
import { interleave, medians, row, workspaceOf } from './harness.js';
import { applyLoad, intentFor } from './parts/load.js';

/** Two stories of this many events. The second lacks one round trip in a thousand, and differs in another. */
async function pairOf({ client }, events) {
  for (const side of ['a', 'b']) {
    let sent = 0;
    const send = async (value) => {
      const nth = sent++;
      const n = side === 'b' && nth % 1000 === 500 ? -1 : nth;
      if (side === 'a' || nth % 1000 !== 999)
        await client.addModule(`${side}${events}`, 'handler', intentFor({ ...value, n }));
      return value.n;
    };
    await applyLoad(send, { inFlight: 64, count: events / 2 });
  }
  return async () => {
    const started = performance.now();
    const { differences } = await client.call('story.compare', { a: `a${events}`, b: `b${events}` });
    const took = performance.now() - started;
    // Each is an intent and its answer.
    if (differences !== (events / 2000) * 4)
      throw new Error(`It found ${differences} differences in ${events} events.`);
    // The host keeps its latest comparison, and this takes its place.
    await client.call('story.compare', { a: `a${events}`, b: `b${events}`, until: { a: 1, b: 1 } });
    return took;
  };
}

export async function comparing() {
  const host = await launchHost(workspaceOf(1));
  const contenders = { short: await pairOf(host, 10_000), long: await pairOf(host, 100_000) };
  await contenders.short();
  const time = medians(await interleave(7, contenders));
  await host.close();
  return [
    row('Comparing two stories of 100,000 events, to 10,000', [time.long, time.short], 'ms', { atMost: 12 }),
  ];
}
