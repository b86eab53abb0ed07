import { expect, test } from 'vitest';
import { failureOf, puppet, run, script, startHost } from '../../support/harness.js';

const send = (name: string, body: string) =>
  `module.addModule('${name}', ${JSON.stringify(script('a', body))})`;
const PAUSE = 'await new Promise((go) => setTimeout(go, 30));';

async function treeOf({ call }, seq = 1) {
  const { effects, cut } = await call('story.effects', { story: 's', seq });
  const lines = effects.map(({ row, depth, phases }) =>
    `${'  '.repeat(depth)}${row.lane} ${row.label} ${phases.map(({ phase }) => phase).join(' ')}`.trimEnd(),
  );
  return { effects, cut, lines };
}

test('a tree has all that an intent caused and nothing else, and its phases add up', async () => {
  const host = await startHost(puppet('a'));
  const child = `await ${send('grandchild', PAUSE)}; await module.ownLink('l').set(1)`;
  await Promise.all([
    host.add('x', script('a', `await ${send('child', child)}; await module.show([])`)),
    host.add('other', run('a')),
  ]);
  await host.call('story.restartModule', { story: 's', path: ['other'] });
  const { effects, lines, cut } = await treeOf(host);
  expect([lines, cut]).toEqual([
    [
      'x launched launching own waiting own',
      '  x/child launched launching own waiting own',
      '    x/child/grandchild launched launching own',
      '    x/child own link',
      '  x shown',
    ],
    false,
  ]);
  for (const { row, phases } of effects.slice(0, 3))
    expect(phases.reduce((sum, { from, to }) => sum + to - from, 0)).toBeCloseTo(row.durationMs, 1);
  expect(effects[0].phases[2].from).toBe(effects[1].start);
  expect((await treeOf(host, (await host.events('intent'))[1].seq)).lines).toEqual([
    'other launched launching own',
  ]);
});

test('a reused instance has no launching, and time at a breakpoint is waiting', async () => {
  const host = await startHost(puppet('a'));
  await host.add('x', run('a'));
  await host.call('breakpoint.set', { breakpoint: { name: 'x' }, enabled: true });
  const held = host.add('x', run('a'));
  await expect.poll(async () => (await host.events('intent')).length).toBe(2);
  const { seq } = (await host.events('intent'))[1];
  expect((await treeOf(host, seq)).lines).toEqual(['x reused ×2 waiting']);
  await host.call('breakpoint.continue', { story: 's', seq });
  await held;
  expect((await treeOf(host, seq)).lines).toEqual(['x reused ×2 waiting own']);
});

test('a large tree says that it is cut, and still has its own end', async () => {
  const host = await startHost(puppet('a'));
  await host.add('x', script('a', "for (let n = 0; n < 300; n++) await module.ownLink('l').set(n)"));
  const { effects, cut } = await treeOf(host);
  expect([effects.length, cut, effects[0].row.pending]).toEqual([200, true, false]);
  expect((await failureOf(treeOf(host, 9999))).message).toContain('no event 9999');
});

test('a handler does not wait for a child that outlasts it', async () => {
  const host = await startHost(puppet('a'));
  await host.add(
    'x',
    script('a', `${send('child', 'await new Promise(() => {})')}.catch(() => {}); await module.focus()`),
  );
  expect((await treeOf(host)).lines[0]).toBe('x launched launching own');
});
