// The sender's loop, the same for every contender.
const place = (n) => ({ name: 'Noodle Harbor', lat: 37.3861, lng: -122.0839, n });
let next = 0;

/**
 * Keeps `inFlight` round trips going for `ms`, or for `count` of them, checking every answer.
 * `send` takes a value, and resolves to the `n` that the handler found in it.
 */
export async function applyLoad(send, { inFlight, ms = Infinity, count = Infinity }) {
  const latencies = [];
  const started = performance.now();
  let begun = 0;
  const lane = async () => {
    for (let now = started; now - started < ms && begun++ < count;) {
      const n = next++;
      const echoed = await send(place(n));
      if (echoed !== n) throw new Error(`Sent ${n}, and got back ${JSON.stringify(echoed)}.`);
      const before = now;
      now = performance.now();
      if (inFlight === 1) latencies.push(now - before);
    }
  };
  const first = next;
  await Promise.all(Array.from({ length: inFlight }, lane));
  latencies.sort((a, b) => a - b);
  return {
    perSecond: ((next - first) / (performance.now() - started)) * 1000,
    medianUs: latencies[latencies.length >> 1] * 1000,
  };
}

/** Makes this process a sender that applies each load it is told to. */
export function serveLoads(send) {
  process.on('message', async (load) => process.send(await applyLoad(send, load)));
  process.send('ready');
}

export const intentFor = (value) => ({
  action: 'bench.action0',
  parameters: { end: { type: 'bench.place', value } },
});
