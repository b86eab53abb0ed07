// Stop and Resume give a story back as it was, with modules that know nothing of resuming.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emptyState, fold } from '../../../src-main/framework/state/fold.js';
import { runs } from '../../support/arbitraries.js';
import { moduleFiles, startHost, STRING } from '../../support/harness.js';

/** It draws from its parameters and links. The first of its `styles` says how it sets up its child. */
const BRANCH = `
import { startModule } from 'storyscope/sdk';
let text, styles = [], drawing;
const child = () => module.child('child');
const add = (text, handler, given = { value: text }) =>
  module.addModule('child', { action: 'grow', handler, parameters: { text: given, styles: { value: styles.slice(1).join() } } },
    { arrangement: 'sequential' });
const draw = () => (drawing = (async (before) => {
  await before;
  const held = [text, await module.link('answer').get(), await module.ownLink('note').get(), process.env.STORYSCOPE_MODULE];
  await module.show([
    { type: 'text', text: JSON.stringify(held) },
    ...['note', 'answer', 'send', 'replace', 'close', 'focus'].map((id) => ({ type: 'input', id, label: id })),
  ]);
})(drawing));
const setUp = {
  awaited: () => add(text),
  unawaited: () => void setImmediate(() => add(text).catch(String)),
  twice: async () => { await add('loading'); await add(text); },
  entity: async () => add(text, undefined, { entity: await module.createEntity('${STRING}', text) }),
  writing: async () => { await add(text); await child().link('answer').set('none yet'); await child().link('text').get(); },
  focusing: async () => { await add(text); await module.focus(); },
  watching: () => add(text),
  mirroring: () => add(text),
};
const onChange = { watching: () => add(text), mirroring: () => child().link('text').set(text).catch(String) };
let unwatch = [];
const module = startModule({
  async onIntent(intent) {
    const values = await module.values(intent);
    text = values.text;
    styles = values.styles.split(',').filter(Boolean);
    await draw();
    await setUp[styles[0]]?.();
    unwatch.splice(0).forEach((stop) => stop());
    unwatch = [
      module.link('text').watch(async (value) => { text = value; await draw(); await onChange[styles[0]]?.(); }),
      module.link('answer').watch(draw),
    ];
  },
  async onTap({ id, value }) {
    if (id === 'note') await module.ownLink('note').set(value);
    if (id === 'answer') await module.link('answer').set(value);
    if (id === 'send') await add(value);
    if (id === 'replace') await add(value, 'elm');
    if (id === 'close') await child().remove().catch(String);
    if (id === 'focus') await module.focus();
    await draw();
  },
});`;

const FILTER = { grow: { text: STRING, styles: STRING, answer: STRING } };
const TREES = {
  'storyscope.json': { matching: 'lenient', defaults: { grow: 'ash' } },
  ...moduleFiles('ash', FILTER, BRANCH),
  ...moduleFiles('elm', FILTER, BRANCH),
};

const STYLES = ['awaited', 'unawaited', 'twice', 'entity', 'writing', 'focusing', 'watching', 'mirroring'];
const MOVES = ['edit', 'edit', 'note', 'answer', 'send', 'send', 'replace', 'close', 'focus'];

/** A move, and a number that picks the instance. */
const round = fc.array(fc.tuple(fc.constantFrom(...MOVES), fc.nat(5)), { minLength: 1, maxLength: 5 });

async function playWith(
  { call, client, host },
  story: string,
  styles: string[],
  rounds: [string, number][][],
) {
  const settle = async () =>
    expect(await call('story.settle', { story, timeoutMs: 60_000 })).toMatchObject({ state: 'idle' });
  const look = async () => ({
    links: (await call('story.links', { story })).links,
    surfaces: (await call('story.stage', { story })).surfaces.map(({ lane, view, frame }) => ({
      lane,
      view,
      frame,
    })),
  });
  const parameters = { text: { value: 'first' }, styles: { value: styles.join() } };
  await client.addModule(story, 'root', { action: 'grow', parameters });
  await settle();
  let count = 0;
  for (const moves of rounds) {
    for (const [move, choice] of moves) {
      const { surfaces } = await call('story.stage', { story });
      const { path } = surfaces[choice % surfaces.length];
      const value = `${move} ${++count}`;
      if (move === 'edit') await call('link.set', { story, path, name: 'text', value });
      else await call('view.tap', { story, path, id: move, value });
      await settle();
    }
    const before = await look();
    const { events } = await call('story.get', { story });
    await call('story.stop', { story });
    await call('story.resume', { story });
    await settle();
    expect(await look()).toEqual(before);
    const { rows } = await call('story.timeline', { story, limit: 1000 });
    expect(rows.filter(({ seq, race, error }) => seq > events && (race || error))).toEqual([]);
  }
  await call('story.stop', { story });
  const refolded = emptyState();
  for (const event of await client.events(story)) fold(refolded, event);
  expect(refolded).toEqual(host.services.framework.get(story).log.state);
}

test('in random stories, Stop and Resume give back the same links, views and layout, with no race marked', async () => {
  const host = await startHost(TREES);
  let stories = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom(...STYLES), { minLength: 1, maxLength: 2 }),
      fc.array(round, { minLength: 1, maxLength: 3 }),
      (styles, rounds) => playWith(host, `story ${++stories}`, styles, rounds),
    ),
    {
      ...runs(STYLES.length + 3),
      endOnFailure: true,
      // Each style once: its child is sent elsewhere, or has its link edited.
      examples: STYLES.map((style, index) => [
        [style],
        [[index % 2 === 0 ? ['send', 0] : ['edit', 1], ['answer', 1]]],
      ]),
    },
  );
}, 1_800_000);
