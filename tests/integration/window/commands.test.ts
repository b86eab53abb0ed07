import { expect, test, vi } from 'vitest';
import { useEdits } from '../../../src-renderer/panels/scenarios/editing/edits-store.js';
import { useScenarios } from '../../../src-renderer/panels/scenarios/scenarios-store.js';
import { useSuite } from '../../../src-renderer/panels/scenarios/suite-store.js';
import { useCommandTable } from '../../../src-renderer/shell/command-table.js';
import { useActions } from '../../../src-renderer/state/actions-store.js';
import { useCommands, type CommandName } from '../../../src-renderer/state/commands-store.js';
import { useNavigation } from '../../../src-renderer/state/navigation-store.js';
import { useStories } from '../../../src-renderer/state/stories-store.js';
import { useToasts } from '../../../src-renderer/state/toasts-store.js';
import { consoleFor, desk, scenarios, send, suiteWith } from '../../support/scenarios.js';
import { openWindow } from '../../support/window-stores.js';

// The table imports dialogs, which name the keyboard's modifier. Node 20 has no `navigator`.
vi.hoisted(() => vi.stubGlobal('navigator', { userAgent: '' }));

async function opened(named: Record<string, object>) {
  const started = await consoleFor(suiteWith(desk({ roll: 'return 1' }), scenarios(named)));
  await openWindow(started.host);
  const commands = useCommands();
  commands.source = useCommandTable();
  await expect.poll(() => useScenarios().current).not.toBeNull();
  return { ...started, commands };
}

const run = (name: CommandName) => useActions().run(useCommands().get(name));
const isEnabled = (name: CommandName) => !useCommands().get(name).disabled;

test('running the suite runs what the list shows, and its label says so', async () => {
  const { commands } = await opened({ a: [send('roll')], zebra: [send('roll')] });
  expect(commands.get('run-suite').label).toBe('Run all scenarios');
  useSuite().filter = 'zebra';
  expect(commands.get('run-suite').label).toBe('Run the 1 selected scenario');

  await run('run-suite');
  expect(useNavigation().screen).toBe('scenarios');
  await expect.poll(() => useScenarios().list.map(({ state }) => state)).toEqual(['idle', 'passed']);
  expect(isEnabled('run-failed')).toBe(false);
});

test('a scenario can be run only on its screen, and not while it runs or is being updated', async () => {
  const { reach } = await opened({ a: [send('roll'), { check: 'It looks right' }] });
  expect(isEnabled('run-scenario')).toBe(false);
  await run('show-scenarios');
  await run('run-scenario');
  await expect.poll(() => useScenarios().current?.state).toBe('waiting');
  expect(isEnabled('run-scenario')).toBe(false);

  await useScenarios().stop();
  await expect.poll(() => isEnabled('run-scenario')).toBe(true);
  const updated = run('wildcards');
  expect([useEdits().isUpdating, isEnabled('run-scenario')]).toEqual([true, false]);
  await updated;
  expect(useEdits().isUpdating).toBe(false);
  await reach(/passed/);
});

test('a story can be resumed only while one of its instances is stopped', async () => {
  const { call, commands } = await opened({ a: [send('roll')] });
  expect(commands.inMenu('story').filter(({ disabled }) => !disabled)).toEqual([]);
  await call('story.addModule', { story: 's', name: 'x', intent: { action: 'roll' } });
  await expect.poll(() => useStories().current?.live).toBe(1);
  expect([isEnabled('stop-story'), isEnabled('resume-story')]).toEqual([true, false]);

  await run('stop-story');
  await expect.poll(() => [isEnabled('stop-story'), isEnabled('resume-story')]).toEqual([false, true]);
  await run('resume-story');
  await expect.poll(() => useStories().current?.live).toBe(1);
  expect(useToasts().list).toEqual([]);
});

test('showing the Stage leaves the manifests, which have none', async () => {
  await opened({ a: [send('roll')] });
  await run('show-manifests');
  await run('show-stage');
  expect(useNavigation()).toMatchObject({ screen: 'story', layout: 'stage' });
});

test('on no screen do two commands share a label or a key', async () => {
  const { call, commands } = await opened({ a: [send('roll')] });
  await call('story.addModule', { story: 's', name: 'x', intent: { action: 'roll' } });
  await expect.poll(() => useStories().current?.live).toBe(1);
  for (const screen of ['show-story', 'show-manifests', 'show-scenarios'] as const) {
    await run(screen);
    const names = commands.all.flatMap(({ disabled, label, key }) =>
      disabled ? [] : [label, key ?? []].flat(),
    );
    expect(names).toEqual([...new Set(names)]);
  }
});
