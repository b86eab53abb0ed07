// Where the window is, and the requests between its panels.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { effectScope, nextTick, ref } from 'vue';
import { useScenarios } from '../../../src-renderer/panels/scenarios/scenarios-store.js';
import { useTimeline } from '../../../src-renderer/panels/timeline/timeline-store.js';
import { useNavigation } from '../../../src-renderer/state/navigation-store.js';
import { useOpenFiles } from '../../../src-renderer/state/open-files-store.js';
import { useSelection } from '../../../src-renderer/state/selection-store.js';
import { useStories } from '../../../src-renderer/state/stories-store.js';
import { useToasts } from '../../../src-renderer/state/toasts-store.js';
import { puppet, run, startHost } from '../../support/harness.js';
import { desk, scenarios, send } from '../../support/scenarios.js';
import { openWindow } from '../../support/window-stores.js';

const FILES = { ...puppet('a'), ...puppet('b'), ...puppet('c') };
const manifest = (name: string) => `${name}/meta/${name}.cmx`;
const tabs = () => useOpenFiles().tabs.map(({ file }) => file);

test('a reload returns to the same screen, story and tabs, without the tab of a deleted file', async () => {
  const { host, root, add } = await startHost(FILES);
  await add('x', run('a'), 'older');
  await add('x', run('a'), 'newer');
  const window = await openWindow(host);
  useStories().show('older');
  useNavigation().go({ side: 'inspect', drawer: 'problems', layout: 'stage' });
  for (const name of ['c', 'b', 'a', 'c']) await useOpenFiles().open(manifest(name));
  await nextTick();
  rmSync(join(root, manifest('b')));

  await window.reload();
  await expect.poll(tabs).toEqual([manifest('c'), manifest('a')]);
  expect(useOpenFiles().active?.file).toBe(manifest('c'));
  expect(useNavigation()).toMatchObject({
    screen: 'manifests',
    side: 'inspect',
    drawer: 'problems',
    layout: 'stage',
  });
  expect(useStories().id).toBe('older');
  expect(useToasts().list).toEqual([]);
});

test('another workspace keeps the layout, and starts on its own Story screen', async () => {
  const first = await openWindow((await startHost(FILES)).host);
  useNavigation().go({ layout: 'stage' });
  await useOpenFiles().open(manifest('a'));
  await nextTick();
  first.close();

  await openWindow((await startHost(FILES)).host, first.stored);
  expect(useNavigation()).toMatchObject({ screen: 'story', layout: 'stage', files: [] });
});

test('the keys that earlier releases stored are read', async () => {
  const { host, call } = await startHost({
    ...desk({ go: '' }),
    ...scenarios({ a: [send('go')], b: [send('go')] }),
  });
  for (const story of ['older', 'newer']) await call('story.create', { story });
  const old = {
    layout: 'stage',
    'scenario-layout': 'timeline',
    drawer: 'problems',
    'index-by': 'type',
    story: 'older',
    scenario: 'b.scenario.yaml',
    'scenario-row': 'null',
  };
  await openWindow(
    host,
    Object.fromEntries(Object.entries(old).map(([key, value]) => [`storyscope.v1.${key}`, value])),
  );
  const navigation = useNavigation();
  expect(navigation).toMatchObject({ screen: 'story', layout: 'stage', drawer: 'problems', indexBy: 'type' });
  expect(useStories().id).toBe('older');
  await expect.poll(() => useScenarios().choice).toEqual({ file: 'b.scenario.yaml', row: null });
  navigation.go({ screen: 'scenarios' });
  expect(navigation.layout).toBe('timeline');
});

test.each(['{', 'null', '{"screen": "settings", "files": 3, "story": []}'])(
  'a saved navigation of %s gives the defaults',
  async (saved) => {
    await openWindow((await startHost({})).host, { 'storyscope.v1.navigation': saved });
    expect(useNavigation()).toMatchObject({ screen: 'story', layout: 'timeline', files: [], story: '' });
  },
);

test('a range to select waits for the editor, and a later editor does not get it again', async () => {
  await openWindow((await startHost(FILES)).host);
  const { open, rangeRequest } = useOpenFiles();
  const range = { line: 1, column: 2, endLine: 1, endColumn: 5 };
  const received: unknown[] = [];
  const isDrawn = ref(false);
  const addEditor = () =>
    effectScope().run(() =>
      rangeRequest.receive(
        (request) => received.push(request),
        () => isDrawn.value,
      ),
    );

  await open(manifest('a'), range);
  addEditor();
  await nextTick();
  expect(received).toEqual([]);
  isDrawn.value = true;
  await expect.poll(rangeRequest.isPending).toBe(false);
  addEditor();
  await nextTick();
  expect(received).toEqual([{ file: manifest('a'), range }]);
});

test('a jump to an event selects its row and asks the grid to scroll, until the story changes', async () => {
  const { host, add, events } = await startHost(FILES);
  await add('x', run('a'));
  const [{ seq }] = await events('intent');
  await openWindow(host);
  const timeline = useTimeline();
  const selection = useSelection();

  selection.jumpTo(seq);
  await expect.poll(selection.jumpRequest.isPending).toBe(false);
  expect(selection.current?.seq).toBe(seq);
  expect(timeline.scrollRequest.isPending()).toBe(true);
  await useStories().create('other');
  expect(timeline.scrollRequest.isPending()).toBe(false);
});
