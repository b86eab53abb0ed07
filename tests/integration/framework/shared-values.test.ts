// Entities that their creators write, and links that many update at once.
import { describe, expect, test } from 'vitest';
import { facet, failureOf, moduleFiles, puppet, script, startHost } from '../../support/harness.js';

const story = 's';
const BOARD = {
  'types/meta/entity_type.json': [
    { name: 'game.Board', schema: { type: 'array', items: { type: 'string' } } },
  ],
  ...moduleFiles(
    'game',
    { play: {} },
    `import { startModule } from 'storyscope/sdk';
    let board;
    startModule({
      async onIntent(intent, module) {
        const entity = await module.createEntity('game.Board', []);
        board = module.entity(entity);
        await board.set(['start']);
        board.watch((moves) => module.show([{ type: 'input', id: 'move', label: moves.join(' ') }]));
        for (const name of ['one', 'two'])
          await module.addModule(name, { action: 'show', parameters: { board: { entity } } });
        return entity;
      },
      onTap: async ({ value }) => board.set([...(await board.get()), value === 'bad' ? 1 : value]),
    });`,
  ),
  ...moduleFiles(
    'board',
    { show: { board: 'game.Board' } },
    `import { startModule } from 'storyscope/sdk';
    const module = startModule({ onIntent() {} });
    module.link('board').watch((moves) => module.show([{ type: 'text', text: moves.join(' ') }]));`,
  ),
  ...puppet('a'),
};

describe('an entity', () => {
  async function play() {
    const host = await startHost(BOARD);
    const { result: reference } = await host.add('game', { action: 'play' });
    const shown = async () => {
      await host.call('story.settle', { story, timeoutMs: 60_000 });
      const { surfaces } = await host.call('story.stage', { story });
      return surfaces.map(({ view }) => view?.[0].text ?? view?.[0].label);
    };
    const move = (value: string) => host.call('view.tap', { story, path: ['game'], id: 'move', value });
    await shown();
    return { ...host, reference, shown, move };
  }

  test('is written by its creator alone, within its schema, and every link that holds it hears that', async () => {
    const { add, move, shown, reference, events } = await play();
    await move('a1');
    expect(await shown()).toEqual(Array(3).fill('start a1'));
    expect((await failureOf(move('bad'))).message).toContain('game.Board');
    const other = await add(
      'a',
      script('a', `return module.entity('${reference}').set([]).catch((e) => e.status)`),
    );
    expect(other.result).toBe('UNAUTHORIZED');
    expect((await events('entity-refused')).map(({ error }) => error.status)).toEqual([
      'TYPE_MISMATCH',
      'UNAUTHORIZED',
    ]);
    expect((await shown()).slice(0, 3)).toEqual(Array(3).fill('start a1'));
  });

  test('is the same one after a resume, with the data that it had', async () => {
    const { call, move, shown } = await play();
    await move('a1');
    for (const next of ['b2', 'c3']) {
      await call('story.stop', { story });
      await call('story.resume', { story });
      await shown();
      await move(next);
    }
    expect(await shown()).toEqual(Array(3).fill('start a1 b2 c3'));
    expect((await call('story.links', { story })).entities).toHaveLength(1);
  });
});

describe('link.update', () => {
  const COUNTERS = {
    ...puppet('a'),
    'py/meta/py.cmx': facet({ count: { total: 'number' } }, {}, 'main.py'),
    'py/main.py': `
import asyncio
from storyscope import Module
module = Module()

@module.on_intent
async def count(intent):
    if intent.value("total") is None:
        entity = module.entity(await module.create_entity("t", 1))
        heard = []
        entity.watch(heard.append)
        await entity.set(await entity.get() + 1)
        await entity.get()
        return heard
    await asyncio.gather(*(module.link("total").update(lambda total: total + 1) for _ in range(100)))

module.run()`,
  };

  test('loses none of the updates that a parent and its child make at once, and marks no race', async () => {
    const { add, events } = await startHost(COUNTERS);
    const { result } = await add(
      'x',
      script(
        'a',
        `await module.addModule('py', { action: 'count', parameters: { total: { type: 'number', value: -100 } } });
        const counting = module.addModule('py', { action: 'count', parameters: { total: { type: 'number', value: 0 } } });
        const total = module.child('py').link('total');
        await Promise.all([counting, ...Array.from({ length: 100 }, () => total.update(async (n) => n + 1))]);
        return total.get();`,
      ),
    );
    expect(result).toBe(200);
    expect((await events('link')).filter(({ overwrote }) => overwrote)).toEqual([]);
  });

  test('starts from an empty link, and goes on after a change that throws or returns nothing', async () => {
    const { add } = await startHost(COUNTERS);
    const body = `const link = module.ownLink('list');
      const changes = [(list = []) => [...list, 1], (list) => void list.push(2), () => missing, (list) => [...list, 3]];
      return Promise.all(changes.map((change) => link.update(change).catch((error) => error.name)));`;
    expect((await add('x', script('a', body))).result).toEqual([[1], 'TypeError', 'ReferenceError', [1, 3]]);
  });

  test('Python reads, writes and watches an entity', async () => {
    const { add } = await startHost(COUNTERS);
    const { result } = await add('x', {
      action: 'count',
      parameters: { total: { type: 'number', value: null } },
    });
    expect(result).toEqual([1, 2]);
  });
});
