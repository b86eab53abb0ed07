import { expect, test } from 'vitest';
import { failureOf, puppet, script, startHost, STRING } from '../../support/harness.js';

async function compareLatest(host) {
  const { seq } = (await host.events('intent')).filter(({ from }) => from.length === 0).at(-1);
  return host.call('story.sendFresh', { story: 's', seq });
}

test('shows what an instance remembers, and leaves the story as it was', async () => {
  const host = await startHost(puppet('a'));
  const body = `memory.total = (memory.total ?? 0) + 3;
    await module.addModule('child', { action: 'a.run' });
    await module.show([{ type: 'heading', text: 'Cart' }, { type: 'text', text: memory.total + ' euros' }]);
    return { total: memory.total, pid: process.pid, at: new Date(), id: crypto.randomUUID() };`;
  await host.add('x', script('a', body));
  expect(await compareLatest(host)).toEqual({ answered: true, result: [], view: [], links: [] });
  await host.add('x', script('a', body));
  const before = await host.client.events('s');
  await host.call('breakpoint.set', { breakpoint: { name: 'x' }, enabled: true });
  await host.call('module.configure', { module: 'a', reload: true });
  expect(await compareLatest(host)).toEqual({
    answered: true,
    result: [{ where: 'result.total', before: 6, after: 3 }],
    view: [{ where: 'view.1.text', before: '6 euros', after: '3 euros' }],
    links: [],
  });
  expect(await host.client.events('s')).toEqual(before);
  expect((await host.call('story.list', {})).stories.map(({ id }) => id)).toEqual(['s']);
  expect(host.host.services.store.existing().size).toBe(1);
});

test("the new process has the intent's entities and the story's stubs, but no own links", async () => {
  const host = await startHost({
    ...puppet('a', { take: { script: STRING, thing: 'Thing' } }),
    ...puppet('b'),
  });
  const { reference } = await host.call('entity.create', { story: 's', type: 'Thing', data: { n: 1 } });
  await host.call('module.stub', { module: 'b', story: 's', stub: { result: 'canned' } });
  await host.add('x', script('a', "await module.ownLink('kept').set(true)"));
  const body = `return [(await module.values(intent)).thing, (await module.addModule('c', { action: 'b.run' })).result, await module.ownLink('kept').get() ?? false]`;
  await host.add('x', {
    action: 'take',
    parameters: { script: { value: body }, thing: { entity: reference } },
  });
  expect((await compareLatest(host)).result).toEqual([{ where: 'result.2', before: true, after: false }]);
});

test('a new process that fails, or does not answer, says so', async () => {
  const host = await startHost(puppet('a'));
  await host.add('x', script('a', 'memory.user = { name: 1 }'));
  await host.add('x', script('a', 'return memory.user.name'));
  expect((await compareLatest(host)).result).toMatchObject([
    { where: 'result', before: 1 },
    { where: 'error', after: { status: 'HANDLER_REJECTED' } },
  ]);
  await host.add('x', script('a', 'return memory.user ?? new Promise(() => {})'));
  expect((await compareLatest(host)).answered).toBe(false);
  expect((await failureOf(host.call('story.sendFresh', { story: 's', seq: 999 }))).message).toContain(
    'event 999',
  );
});

test('sees an output link and a remembered id, and waits for a view that came late', async () => {
  const host = await startHost(puppet('a', { give: { script: STRING, out: 'Count' } }));
  const body = `await module.link('out').set((memory.count = (memory.count ?? 0) + 1));
    setTimeout(() => module.show([{ type: 'text', text: 'late ' + intent.parameters.out.value }]), 400);
    return { id: (memory.id ??= crypto.randomUUID()) };`;
  for (const value of [10, 20]) {
    await host.add('x', {
      action: 'give',
      parameters: { script: { value: body }, out: { type: 'Count', value } },
    });
    await expect.poll(async () => (await host.events('view')).length).toBe(value / 10);
  }
  expect(await compareLatest(host)).toMatchObject({
    result: [{ where: 'result.id' }],
    view: [],
    links: [{ where: 'links.out', before: 2, after: 1 }],
  });
});
