// Asks a host everything about what it has stored.
import type { Host, Reading } from '../readings.js';

async function take({ call }: Host, calls: [string, object][]): Promise<Reading[]> {
  const readings = [];
  for (const [method, params] of calls) readings.push({ method, params, result: await call(method, params) });
  return readings;
}

export async function storyReadings(host: Host, story: string) {
  const events = await host.client.events(story);
  const pages = Array.from({ length: Math.floor(events.length / 500) + 1 }, (_, page) => page * 500);
  // Of the filler, only the events around a snapshot.
  const moments = events
    .filter(({ name, seq }) => name !== 'filler' || (seq + 1) % 1000 <= 2)
    .map(({ seq }) => seq);
  return take(host, [
    ...pages.flatMap((offset) => [
      ['story.events', { story, after: offset, limit: 500 }],
      ['story.timeline', { story, offset, limit: 500 }],
    ]),
    ['story.logs', { story }],
    ...[undefined, 0, ...moments].flatMap((at) =>
      ['story.get', 'story.links', 'story.stage'].map((method) => [method, { story, at }]),
    ),
    ...moments.map((seq) => ['story.inspect', { story, seq }]),
  ]);
}

/** Each scenario, with its latest result and the earlier ones. */
async function scenarioReadings(host: Host) {
  const { scenarios } = await host.call('scenario.list', {});
  const readings = await take(host, [['scenario.list', {}]]);
  for (const { file, row } of scenarios) {
    const { history } = await host.call('scenario.get', { file, row });
    const runs = [undefined, ...history.map(({ id }) => id)];
    readings.push(
      ...(await take(
        host,
        runs.map((run) => ['scenario.get', { file, row, run }]),
      )),
    );
  }
  return readings;
}

export async function databaseReadings(host: Host) {
  const { stories } = await host.call('story.list', {});
  const { drafts } = await host.call('file.list', {});
  const readings = await take(host, [
    ['story.list', {}],
    ['intent.history', {}],
    ['file.list', {}],
    ...drafts.map((file) => ['file.read', { file }]),
  ]);
  for (const { id } of stories) readings.push(...(await storyReadings(host, id)));
  return [...readings, ...(await scenarioReadings(host))];
}

export async function workspaceReadings(host: Host) {
  const readings = await take(host, [
    ['workspace.get', {}],
    ['index.list', {}],
    ['intent.resolve', { intent: { action: 'pin.show' } }],
    ['type.check', { type: 'pin.Fare', value: { cents: -1 } }],
    ['module.waivers', {}],
  ]);
  for (const ofThisRun of ['root', 'busUrl', 'version', 'shell']) delete readings[0].result[ofThisRun];
  return [...readings, ...(await scenarioReadings(host))];
}
