import { describe, expect, test } from 'vitest';
import { useStories } from '../../../src-renderer/state/stories-store.js';
import { failureOf, puppet, run, startHost } from '../../support/harness.js';
import { openWindow } from '../../support/window-stores.js';

describe('the tour', () => {
  const steps = ['first', 'second'].map((name) => ({ name, intent: run('a') }));

  /** The tour waits at a breakpoint in its first step. */
  async function touring() {
    const started = await startHost({
      ...puppet('a'),
      'storyscope.json': { stubs: { a: {} }, tour: { title: 'Play', story: 's', steps } },
    });
    const { call, events } = started;
    await call('breakpoint.set', { breakpoint: { name: 'first' }, enabled: true });
    const playing = call('workspace.playTour', {});
    const sentTo = async () => (await events('intent')).map(({ path }) => path[0]);
    await expect.poll(sentTo).toEqual(['first']);
    await call('breakpoint.set', { breakpoint: { name: 'first' }, enabled: false });
    return { ...started, playing, sentTo };
  }

  test('ends when its story is stopped, and can be played again', async () => {
    const { call, playing, sentTo } = await touring();
    await call('story.stop', { story: 's' });
    await playing;
    expect(await sentTo()).toEqual(['first']);
    await call('workspace.playTour', {});
    expect(await sentTo()).toEqual(['first', 'first', 'second']);
  });

  test('ends without an error when its story is deleted', async () => {
    const { call, playing } = await touring();
    await Promise.all([call('story.delete', { story: 's' }), playing]);
    expect((await call('story.list', {})).stories).toEqual([]);
  });

  test('plays once, however often it is asked for meanwhile', async () => {
    const { call, events, playing, sentTo } = await touring();
    const again = call('workspace.playTour', {});
    await call('breakpoint.continue', { story: 's', seq: (await events('intent'))[0].seq });
    await Promise.all([playing, again]);
    expect(await sentTo()).toEqual(['first', 'second']);
  });
});

test('a new story cannot take the name of one that exists', async () => {
  const { host } = await startHost({});
  await openWindow(host);
  const stories = useStories();
  await stories.create('lunch');
  await stories.create('dinner');
  expect((await failureOf(stories.create('lunch'))).message).toContain('exists already');
  expect(stories.id).toBe('dinner');
});

test('the list of stories counts the held intents of each', async () => {
  const { host, call, add, events } = await startHost({
    ...puppet('a'),
    'storyscope.json': { stubs: { a: {} } },
  });
  await openWindow(host);
  const held = () => useStories().list.map((story) => story.held);
  await call('story.create', { story: 'other' });
  await call('breakpoint.set', { breakpoint: { name: 'x' }, enabled: true });
  const added = add('x', run('a'));
  await expect.poll(held).toEqual([undefined, 1]);
  await call('breakpoint.continue', { story: 's', seq: (await events('intent'))[0].seq });
  await added;
  await expect.poll(held).toEqual([undefined, undefined]);
});
