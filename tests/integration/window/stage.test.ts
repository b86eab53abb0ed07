import { expect, test } from 'vitest';
import { usePages } from '../../../src-renderer/panels/stage/pages-store.js';
import type { SurfacePlace } from '../../../src-renderer/panels/stage/surface-place.js';
import { useTaps } from '../../../src-renderer/panels/stage/use-taps.js';
import { puppet, script, startHost } from '../../support/harness.js';
import { openWindow } from '../../support/window-stores.js';

test('stories in the background keep eight pages at most, the latest first', async () => {
  await openWindow((await startHost({})).host);
  const pages = usePages();
  const show = (story: string, count: number) => {
    pages.noteShown(story);
    pages.notePageCount(story, count);
    return pages.mounted.join(' ');
  };
  expect(show('c', 4)).toBe('c');
  expect(show('none', 0)).toBe('c none');
  expect(show('b', 4)).toBe('b c');
  expect(show('a', 1)).toBe('a b c');
  expect(show('c', 4)).toBe('a b c');
  expect(show('many', 20)).toBe('a c many');
  expect(show('a', 1)).toBe('a c');
  pages.notePageCount('c', 9);
  expect(pages.mounted).toEqual(['a']);
});

test("an input's text survives a reload and a failed tap, but not its story", async () => {
  const { host, call } = await startHost(puppet('a'));
  const begin = async () => {
    const intent = script('a', "await module.show([{ type: 'input', id: 'code', label: 'Code' }])");
    await call('story.addModule', { story: 's', name: 'x', intent });
    const story = await call('story.get', { story: 's' });
    return { story, instance: story.instances[0], readOnly: false } as SurfacePlace;
  };
  let place = await begin();
  const window = await openWindow(host);
  const taps = () => useTaps(() => place);

  taps().type('code', 'throw 1');
  await window.reload();
  await expect(taps().enter('code', 'throw 1')).rejects.toMatchObject({ status: 'HANDLER_REJECTED' });
  expect(taps().draftOf('code')).toBe('throw 1');
  await taps().enter('code', 'return 1');
  expect(taps().draftOf('code')).toBeUndefined();

  taps().type('code', 'of a deleted story');
  await call('story.delete', { story: 's' });
  place = await begin();
  expect(taps().draftOf('code')).toBeUndefined();
});
