import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { failureOf, read, utf16, writeFiles, type Files } from '../../support/harness.js';
import { consoleFor, desk, scenarios, send, suiteWith } from '../../support/scenarios.js';

const DESK = desk({
  open: `await show({ type: 'heading', text: 'Menu' }, 'Soup of the day', { type: 'button', id: 'order', label: 'Order' });
    return { dishes: ['soup', 'stew'], open: true }`,
  order: `await module.ownLink('basket').set({ count: 1 });
    await module.addModule('till', { action: 'say', parameters: { word: { value: 'soup' } } });
    return { id: (memory.id = randomUUID()) }`,
  say: 'return word === memory.id',
});

const OPEN = `  # Opening
  - add: {name: x,   action: open}   # by hand
    expect:
      text: 'Soup' # any soup
`;
const ORDER = `  # Ordering
  - tap: { in: x, on: Order }
`;
const CHECK = `  - check: It looks tasty # ask the cook
`;
const HEAD = `# The menu
version: 1
name:    "Menu"
`;
const textOf = (...steps: string[]) => `${HEAD}steps:\n${steps.join('\n')}# The end\n`;
const TEXT = textOf(OPEN, ORDER, CHECK);

const editing = (files: Files = {}) => consoleFor(suiteWith(DESK, { 'a.scenario.yaml': TEXT }, files));

test('an edit changes just its own lines, and its rewrite undoes it', async () => {
  const { call, edit, text, file } = await editing();
  const expecting = (more: string) => textOf(OPEN + more, ORDER, CHECK).replace('version: 1', 'version: 2');
  const picked = (how: string, words: string) => ({ kind: 'text', step: 0, lane: 'x', how, text: words });
  const edits: [object, string][] = [
    [{ kind: 'title', step: 1, title: 'Buy' }, TEXT.replace('- tap', '- title: Buy\n    tap')],
    [{ kind: 'title', step: 2, title: 'It is hot' }, TEXT.replace('It looks tasty', 'It is hot')],
    [
      { kind: 'check', step: 0, text: 'Price: ${5}' },
      textOf(OPEN, '  - check: "Price: $${5}"\n', ORDER, CHECK),
    ],
    [{ kind: 'move', step: 2, to: 0 }, textOf(CHECK, OPEN, ORDER)],
    [{ kind: 'move', step: 0, to: 2 }, textOf(ORDER, CHECK, OPEN)],
    [{ kind: 'delete', step: 0 }, textOf(ORDER, CHECK)],
    [{ kind: 'delete', step: 1 }, textOf(OPEN, CHECK)],
    [{ kind: 'delete', step: 2 }, textOf(OPEN, ORDER)],
    [{ kind: 'tags', tags: ['smoke'] }, expecting('').replace('steps:', 'tags: [smoke]\nsteps:')],
    [{ kind: 'unexpect', step: 0, claim: 0 }, TEXT.replace(/ {4}expect:\n.*\n/, '')],
    [picked('line', 'Menu'), expecting('      line: Menu\n')],
    [picked('pattern', '^So+up'), expecting('      pattern: ^So+up\n')],
    [picked('absent', 'ERROR'), expecting('      not: {text: ERROR}\n')],
    [picked('text', 'Menu'), TEXT.replace("'Soup' #", '[Soup, Menu] #')],
  ];
  const unpadded = (yaml: string) =>
    yaml.replace(/([[{]) (?=smoke|text|Soup)|(?<=smoke|ERROR|Menu) ([\]}])/g, '$1$2');
  for (const [change, after] of edits) {
    const [rewrite] = (await edit(change)).rewrites;
    expect.soft(unpadded(text()), JSON.stringify(change)).toBe(after);
    expect(rewrite).toMatchObject({ file, before: TEXT, after: text() });
    await call('file.save', { file, text: rewrite.before, base: rewrite.hash });
    expect(text()).toBe(TEXT);
  }
});

test('an edit and its undoing keep the encoding and the line ends', async () => {
  const bytes = utf16(TEXT.replaceAll('\n', '\r\n'));
  const { call, edit, root, file } = await editing({ 'a.scenario.yaml': bytes });
  const [{ before, hash }] = (await edit({ kind: 'delete', step: 1 })).rewrites;
  expect(readFileSync(join(root, file))).toEqual(utf16(textOf(OPEN, CHECK).replaceAll('\n', '\r\n')));
  await call('file.save', { file, text: before, base: hash });
  expect(readFileSync(join(root, file))).toEqual(bytes);
});

test('an edit that cannot be made says why, and leaves the file', async () => {
  const { call, edit, get, text, file } = await editing(scenarios({ one: [send('open')] }));
  const refusals: [object, string][] = [
    [{ kind: 'delete', step: 3 }, '"Menu" has no step 4.'],
    [{ kind: 'unexpect', step: 1, claim: 0 }, 'no expectation 1'],
    [{ kind: 'tags', tags: ['two words'] }, 'must be one word'],
    [{ kind: 'text', step: 0, lane: 'x', how: 'pattern', text: '(' }, 'Unterminated group'],
    [{ kind: 'value', seq: 1, path: ['result'] }, 'Run it again'],
    [{ kind: 'recorded' }, 'Nothing is being recorded'],
  ];
  for (const [change, words] of refusals) expect((await failureOf(edit(change))).message).toContain(words);
  const last = call('scenario.edit', { file: 'one.scenario.yaml', edit: { kind: 'delete', step: 0 } });
  expect((await failureOf(last)).message).toContain('must have a step');
  expect(text()).toBe(TEXT);

  const { edition } = await get();
  await edit({ kind: 'delete', step: 1 });
  const stale = call('scenario.edit', { file, edition, edit: { kind: 'delete', step: 1 } });
  expect((await failureOf(stale)).message).toContain('has changed meanwhile');
});

test('a value picked in a run becomes an expectation of the step that led to it', async () => {
  const { edit, play, events, text } = await editing();
  const { story } = await play();
  const [[opened, child], [tap], links] = await Promise.all(
    ['intent', 'tap', 'link'].map((kind) => events(kind, story!)),
  );
  const basket = links.find(({ name }) => name === 'basket')!;
  await edit({ kind: 'value', seq: opened.seq, path: ['result', 'dishes', '1'] });
  await edit({ kind: 'value', seq: opened.seq, path: ['result', 'open'] });
  await edit({ kind: 'value', seq: tap.seq, path: ['result', 'id'] });
  await edit({ kind: 'value', seq: basket.seq, path: ['written', 'count'] });
  await edit({ kind: 'value', seq: child.seq, path: ['parameters', 'word'] });
  expect(parse(text()).steps.map((step) => step.expect)).toEqual([
    { text: 'Soup', result: { dishes: ['${any}', 'stew'], open: true } },
    [
      { result: { id: '${any}' }, ownLinks: { basket: { count: 1 } } },
      { instance: 'x/till', intents: [{ parameters: { word: { value: 'soup' } } }] },
    ],
    undefined,
  ]);
  expect(text()).toContain('# any soup');
  const passed = await play();
  expect(passed.state).toBe('passed');

  await edit({ kind: 'value', seq: passed.steps[0].seq, path: ['result', 'open'], absent: true });
  expect((await play()).steps[0].failure!.message).toBe('x: result has {"open":true}, which it must not.');
});

test('an included step is changed in its own file, and moved with the others of that', async () => {
  const { edit, text, root, get } = await editing({
    'a.scenario.yaml': 'version: 2\nsteps:\n  - include: menu.steps.yaml\n  - check: Last\n',
    'menu.steps.yaml': textOf(OPEN, ORDER),
  });
  await edit({ kind: 'title', step: 1, title: 'Buy' });
  await edit({ kind: 'check', step: 0, text: 'Next' });
  await edit({ kind: 'move', step: 1, to: 3 });
  expect(read(root, 'menu.steps.yaml')).toContain('- title: Buy');
  expect(text()).toBe('version: 2\nsteps:\n  - check: Next\n  - check: Last\n  - include: menu.steps.yaml\n');
  expect((await get()).steps.map(({ title }) => title)).toEqual(['Next', 'Last', 'Add x: open', 'Buy']);
});

test('a part that others refer to by an anchor is not changed under them', async () => {
  const anchored = `version: 1
steps:
  - { add: { name: x, action: open }, expect: &same { text: Soup } }
  - { add: { name: x, action: open }, expect: *same }
`;
  const { edit, text } = await editing({ 'a.scenario.yaml': anchored });
  const line = { kind: 'text', lane: 'x', how: 'line', text: 'Menu' };
  expect((await failureOf(edit({ ...line, step: 0 }))).message).toContain('has a YAML anchor');
  expect(text()).toBe(anchored);
  await edit({ ...line, step: 1 });
  expect(parse(text()).steps.map((step) => step.expect.line)).toEqual([undefined, 'Menu']);
});

describe('recording more', () => {
  test('puts in what was done after a step, with the variables that were saved before it', async () => {
    const saving = `${ORDER}    expect: { result: { id: '\${any as order}' } }\n`;
    const host = await editing({ 'a.scenario.yaml': textOf(OPEN, saving, CHECK) });
    const { call, file, reach, edit, text, play } = host;
    await call('scenario.run', { file, through: 1, record: true });
    const { story, recordingAfter } = await reach(/paused/);
    expect(recordingAfter).toBe(1);
    const { id } = (await host.events('result', story!)).at(-1)!.result;
    await host.add('x', { action: 'say', parameters: { word: { value: id } } }, story!);
    await edit({ kind: 'recorded' });

    expect(parse(text()).steps[2]).toMatchObject({ ...send('say', '${order}'), expect: { result: true } });
    for (const kept of [OPEN, saving, CHECK]) expect(text()).toContain(kept);
    await expect.poll(async () => (await call('story.list', {})).stories).toEqual([]);
    expect(await play()).toMatchObject({ state: 'passed', history: [{ state: 'passed' }] });
  });

  test("before the first step, has the scenario's stubs", async () => {
    const stubbed = { stubs: { desk: { result: 'canned' } }, steps: [send('open')] };
    const { call, file, reach, edit, add, play } = await editing(scenarios({ a: stubbed }));
    await call('scenario.run', { file, through: -1, record: true });
    const { story } = await reach(/paused/);
    expect((await add('first', { action: 'open' }, story!)).result).toBe('canned');
    await edit({ kind: 'recorded' });
    expect(await play()).toMatchObject({ state: 'passed', steps: [{ title: 'Add first: open' }, {}] });
  });

  test('keeps the story if the file was edited meanwhile', async () => {
    const { call, file, reach, edit, add, root, instances, get } = await editing();
    await call('scenario.run', { file, through: 0, record: true });
    const { story } = await reach(/paused/);
    await add('y', { action: 'open' }, story!);
    writeFiles(root, { [file]: textOf(OPEN) });
    await expect.poll(async () => (await get()).steps.length).toBe(1);
    expect((await failureOf(edit({ kind: 'recorded' }))).message).toContain(
      'edited since the recording began',
    );
    expect(await instances(story!)).toHaveLength(2);
  });
});

test('a picked line keeps the wildcard that its view has, and a step that another needs stays', async () => {
  const steps = [
    { ...send('open'), expect: { view: [{ text: 'Ticket ${any as ticket} is yours' }] } },
    send('say', '${ticket}'),
  ];
  const root = suiteWith(
    desk({ open: "await show('Ticket 635 is yours')", say: '' }),
    scenarios({ a: steps }),
  );
  const { edit, play, text } = await consoleFor(root);
  await play();
  await edit({ kind: 'text', step: 0, lane: 'x', how: 'line', text: 'Ticket 635 is yours' });
  expect(text()).toMatch(/line"?: "?Ticket \$\{any\} is yours/);
  await expect(edit({ kind: 'delete', step: 0 })).rejects.toThrow('step 2 uses a value that it saves');
});

test("what is picked or recorded in one row is written with that row's variables, so that it holds in the others", async () => {
  const say = `await show('To ' + word, 'Gate 21', { type: 'button', id: 'go', label: 'Go to ' + word });
    await module.ownLink('trip').set({ to: word });
    return { label: 'Via ' + word, letters: word.length }`;
  const rows = [
    { place: 'Saffron Garden (east)', size: 21 },
    { place: 'Casa Limón', size: 10 },
  ];
  const { edit, play, text, call, file, reach, add } = await consoleFor(
    suiteWith(
      desk({ say, go: "return 'add'", sayHello: "return 'Hello, ' + word" }),
      scenarios({ a: { rows, steps: [send('say', '${place}')] } }),
    ),
  );
  const { seq } = (await play(1)).steps[0];
  const picked = { kind: 'text', step: 0, lane: 'x' };
  const { notes } = await edit({ ...picked, how: 'line', text: 'To Saffron Garden (east)' });
  expect(notes).toEqual([expect.stringContaining('expects ${place}')]);
  expect((await edit({ ...picked, how: 'text', text: 'Gate 21' })).notes).toEqual([
    expect.stringContaining('expects "21" as it is'),
  ]);
  await edit({ ...picked, how: 'pattern', text: '^To Saffron Garden \\(east\\)$' });
  await edit({ ...picked, how: 'absent', text: 'From Saffron Garden (east)' });
  await edit({
    kind: 'link',
    step: 0,
    lane: 'x',
    name: 'trip',
    own: true,
    value: { to: rows[0].place },
    path: [],
  });
  for (const key of ['label', 'letters']) await edit({ kind: 'value', seq, path: ['result', key] });
  expect(parse(text()).steps[0].expect).toEqual({
    line: 'To ${place}',
    text: 'Gate 21',
    pattern: '^To ${place}$',
    not: { text: 'From ${place}' },
    ownLinks: { trip: { to: '${place}' } },
    result: { label: 'Via ${place}', letters: '${size}' },
  });

  await call('scenario.run', { file, row: 1, through: 0, record: true, restart: true });
  const { story } = await reach(/paused/, 1);
  await call('view.tap', { story: story!, path: ['x'], id: 'go' });
  await add('x', { action: 'sayHello', parameters: { word: { value: rows[0].place } } }, story!);
  expect((await edit({ kind: 'recorded' })).notes).toEqual([expect.stringContaining('recorded in row 1')]);
  expect(parse(text()).steps.slice(1)).toMatchObject([
    { tap: { on: 'Go to ${place}' } },
    { ...send('sayHello', '${place}'), expect: { result: 'Hello, ${place}' } },
  ]);
  expect([(await play(1)).state, (await play(2)).state]).toEqual(['passed', 'passed']);
});

test('other calls are answered while a long scenario is edited, and an edit never overwrites a save', async () => {
  const long = textOf(...Array.from({ length: 800 }, () => OPEN));
  const { call, edit, text, file, root } = await editing({ 'a.scenario.yaml': long });
  const edited = failureOf(edit({ kind: 'delete', step: 1 }));
  await call('story.list', {});
  expect(text()).toBe(long);
  writeFiles(root, { [file]: TEXT });
  expect((await edited).message).toContain('has changed meanwhile');
  expect(text()).toBe(TEXT);
});

test('other calls are answered while a long scenario is checked or saved', async () => {
  const { call, file, get } = await editing({ 'a.scenario.yaml': TEXT });
  const long = (length: number) => textOf(...Array.from({ length }, () => OPEN));
  const firstAnswer = async (slow: Promise<unknown>) => {
    const first = await Promise.race([slow.then(() => 'slow'), call('story.list', {}).then(() => 'quick')]);
    await slow;
    return first;
  };
  const base = (await call('file.read', { file })).disk!.hash;
  expect(await firstAnswer(call('file.check', { file, text: long(500) }))).toBe('quick');
  expect(await firstAnswer(call('file.save', { file, text: long(501), base }))).toBe('quick');
  expect((await get()).steps).toHaveLength(501);
});
