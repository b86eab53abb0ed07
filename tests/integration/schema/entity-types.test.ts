import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  cli,
  codesOf,
  failureOf,
  moduleFiles,
  puppet,
  read,
  run,
  script,
  startHost,
  utf16,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';

const POINT = {
  type: 'object',
  properties: { lat: { type: 'number' }, lng: { type: 'number' } },
  required: ['lat', 'lng'],
  additionalProperties: false,
};
const HERE = { lat: 1, lng: 2 };
const BROKEN_VALUE = { lat: 1, lgn: 2 };
const MEANT = expect.stringContaining(
  'does not fit the type geo.Point: /lgn is unknown, and /lng is missing. Did you mean "lng"?',
);
const MODULES = {
  'storyscope.json': {},
  ...puppet('a', { go: { to: 'geo.Point' }, paint: { color: 'Color' }, other: { thing: 'Untyped' } }),
  ...puppet('b'),
  'b/meta/action_template': [
    { name: 'b.run' },
    { name: 'b.script', nouns: [{ name: 'script' }], result: 'geo.Point' },
  ],
};
const FILES = {
  ...MODULES,
  'geo/meta/entity_type': [
    { name: 'geo.Point', schema: 'point.json' },
    { name: 'Color', schema: { enum: ['red', 'green'] } },
  ],
  'geo/point.json': POINT,
};
const going = (value?: unknown) => ({ action: 'go', parameters: { to: { type: 'geo.Point', value } } });
const returning = (value: unknown) => script('b', `return ${JSON.stringify(value)}`);
const rowsOf = async ({ call }) => (await call('story.timeline', { story: 's' })).rows;
const problemsOf = async ({ call }) =>
  (await call('workspace.problems', {})).problems.map(({ file, code }) => `${file} ${code}`);
const THROWS = `import { startModule } from 'storyscope/sdk';
startModule({ onIntent() { throw new Error('Not yet.'); } });`;
const TO = { story: 's', path: ['x'], name: 'to' };

describe('a value that breaks its schema is TYPE_MISMATCH, and shows', () => {
  test('as a parameter: in the forecast, to the sender and on the timeline, leaving the instance alone', async () => {
    const host = await startHost(FILES);
    const { add, call, root } = host;
    await add('x', going(HERE));
    expect(
      await call('story.forecast', { story: 's', name: 'x', intent: going(BROKEN_VALUE) }),
    ).toMatchObject({
      outcome: null,
      error: { status: 'TYPE_MISMATCH', message: MEANT },
    });
    expect(await failureOf(add('x', going(BROKEN_VALUE)))).toMatchObject({
      status: 'TYPE_MISMATCH',
      message: MEANT,
      details: { parameter: 'to', type: 'geo.Point', pointer: '/lgn' },
    });
    expect((await rowsOf(host))[1]).toMatchObject({ label: 'refused', error: { status: 'TYPE_MISMATCH' } });
    expect((await add('x', going(HERE))).result.nth).toBe(2);
    expect(
      cli(['resolve', '--json', '--intent', JSON.stringify(going(BROKEN_VALUE))], { cwd: root }),
    ).toMatchObject({
      status: 1,
      json: { status: 'TYPE_MISMATCH' },
    });
    for (const intent of [
      { handler: 'b', parameters: going(BROKEN_VALUE).parameters },
      { action: 'go', parameters: { to: { value: { '@type': 'geo.Point', ...BROKEN_VALUE } } } },
      going(null),
    ])
      expect((await failureOf(add('y', intent))).status).toBe('TYPE_MISMATCH');
  });

  test('as a link write, after its pointer is applied', async () => {
    const host = await startHost(FILES);
    const { add, call, logs } = host;
    await add('x', going(HERE));
    await call('link.set', { ...TO, pointer: '/lat', value: 5 });
    for (const write of [
      () => call('link.set', { ...TO, value: BROKEN_VALUE }),
      () => call('link.set', { ...TO, pointer: '/lat', value: 'north' }),
      () => call('link.erase', { ...TO, pointer: '/lng' }),
      () => call('link.set', { ...TO, name: 'kept', own: true, type: 'geo.Point', value: BROKEN_VALUE }),
    ])
      expect((await failureOf(write())).status).toBe('TYPE_MISMATCH');
    expect((await call('link.get', TO)).value).toEqual({ lat: 5, lng: 2 });
    expect((await rowsOf(host)).filter(({ label }) => label === 'refused')).toHaveLength(4);
    await call('link.erase', TO);

    const child = `await module.addModule('c', ${JSON.stringify(going())});
      return module.child('c').link('to').set(${JSON.stringify(BROKEN_VALUE)}).catch((error) => error.status)`;
    expect((await add('p', script('a', child))).result).toBe('TYPE_MISMATCH');
    expect((await call('story.logs', { story: 's', lane: 'p' })).lines).toMatchObject([{ text: MEANT }]);
    expect(await logs()).toHaveLength(1);
  });

  test('as an entity, created or edited', async () => {
    const host = await startHost(FILES);
    const { call } = host;
    expect(
      (
        await failureOf(
          call('entity.create', { story: 's', type: ['Untyped', 'geo.Point'], data: BROKEN_VALUE }),
        )
      ).message,
    ).toEqual(MEANT);
    const { reference } = await call('entity.create', { story: 's', type: 'geo.Point', data: HERE });
    expect((await failureOf(call('entity.set', { story: 's', reference, data: BROKEN_VALUE }))).status).toBe(
      'TYPE_MISMATCH',
    );
    expect((await call('entity.get', { story: 's', reference })).data).toEqual(HERE);
    expect((await rowsOf(host)).map(({ label }) => label)).toEqual(['refused', 'entity', 'refused']);
  });

  test("as a result, a stub's too, where the template names its type", async () => {
    const { add, call, events, logs } = await startHost(FILES);
    expect((await add('x', returning(HERE))).result).toEqual(HERE);
    expect(await failureOf(add('x', returning(BROKEN_VALUE)))).toMatchObject({
      status: 'TYPE_MISMATCH',
      message: MEANT,
    });
    expect((await events('result'))[1]).toMatchObject({
      refused: BROKEN_VALUE,
      error: { status: 'TYPE_MISMATCH' },
    });
    expect(await logs()).toEqual([MEANT]);
    expect((await failureOf(add('x', script('b', 'return')))).message).toContain(
      'must be an object, not null',
    );
    await add('x', run('b'));
    await call('module.stub', { module: 'b', stub: {} });
    await add('y', returning(1));
    await call('module.stub', { module: 'b', stub: { result: BROKEN_VALUE } });
    expect((await failureOf(add('y', returning(1)))).message).toContain("The stub's result");
  });

  test('as an edit at a breakpoint', async () => {
    const { add, call, events } = await startHost(FILES);
    await call('breakpoint.set', { breakpoint: { action: 'go' }, enabled: true });
    const sent = add('x', going(HERE));
    const [{ seq }] = await events('intent');
    expect(
      (await failureOf(call('breakpoint.continue', { story: 's', seq, intent: going(BROKEN_VALUE) }))).status,
    ).toBe('TYPE_MISMATCH');
    await call('breakpoint.continue', { story: 's', seq });
    await sent;
  });
});

test('an empty slot, a type with no schema, and text for a type that is text are all taken', async () => {
  const { add, call } = await startHost(FILES);
  await add('x', going());
  await add('x', { action: 'other', parameters: { thing: { type: 'Untyped', value: BROKEN_VALUE } } });
  await add('x', { action: 'paint', parameters: { color: { type: 'Color' } } });
  const color = { ...TO, name: 'color' };
  await call('link.set', { ...color, value: 'red' });
  expect(await call('link.get', color)).toEqual({ type: 'Color', value: 'red' });
  expect((await failureOf(call('link.set', { ...color, value: 'gren' }))).message).toContain(
    'Did you mean "green"?',
  );
});

test('a value that offers several types goes to a module that takes one that it fits', async () => {
  const { add } = await startHost({
    ...FILES,
    ...puppet('c', { show: { it: 'geo.Point' } }),
    ...puppet('d', { show: { it: 'Color' } }),
  });
  const showing = (value) => ({
    action: 'show',
    parameters: { it: { type: ['geo.Point', 'Color'], value } },
  });
  expect((await add('x', showing('red'))).url).toContain('/d#');
  expect((await failureOf(add('x', showing(BROKEN_VALUE)))).status).toBe('TYPE_MISMATCH');
});

test('a setting lowers a mismatch to a warning, which a trace keeps', async () => {
  const host = await startHost({ ...FILES, 'storyscope.json': { schemaMismatch: 'warning' } });
  const { add, call } = host;
  expect(
    (await call('story.forecast', { story: 's', name: 'x', intent: going(BROKEN_VALUE) })).resolution,
  ).toMatchObject({ status: 'OK', warnings: [MEANT] });
  await add('x', going(BROKEN_VALUE));
  await call('link.set', { ...TO, pointer: '/lat', value: 3 });
  await call('entity.create', { story: 's', type: 'geo.Point', data: BROKEN_VALUE });
  expect((await add('y', returning(BROKEN_VALUE))).result).toEqual(BROKEN_VALUE);
  const warned = Array(4).fill({
    error: null,
    warning: MEANT,
    detail: expect.stringMatching(/^\S+: \/lgn is unknown/),
  });
  expect(await rowsOf(host)).toMatchObject(warned);
  let text = '';
  for (let page; page?.cursor !== null; text += page.text)
    page = await call('trace.export', { story: 's', cursor: page?.cursor });
  const { story } = await call('trace.import', { text });
  expect((await call('story.timeline', { story: story! })).rows).toMatchObject(warned);
});

describe('the files', () => {
  test('are live, unlisted ones too, and a broken one is said in the forecast', async () => {
    const host = await startHost({ ...FILES, 'geo/point.json': { $ref: 'https://example.com/point' } });
    const { root, call } = host;
    const resolved = () => call('intent.resolve', { intent: going(BROKEN_VALUE) });
    expect(await problemsOf(host)).toEqual(['geo/point.json dangling-ref']);
    expect(await resolved()).toMatchObject({
      status: 'OK',
      warnings: [expect.stringContaining('has errors, so values of that type are not checked')],
    });
    writeFiles(root, { 'geo/more/shared.json': { $id: 'https://example.com/point', ...POINT } });
    await expect.poll(resolved).toMatchObject({ status: 'TYPE_MISMATCH' });
    writeFiles(root, { 'geo/more/shared.json': { $id: 'https://example.com/point', type: 'object' } });
    await expect.poll(resolved).toMatchObject({ status: 'OK', warnings: [] });
    rmSync(join(root, 'geo/more'), { recursive: true });
    await expect.poll(() => problemsOf(host)).toEqual(['geo/point.json dangling-ref']);
  });

  test.each([
    ['a slip', `${JSON.stringify(FILES['geo/meta/entity_type'])} x`],
    ['nothing left to read', '['],
  ])('can be saved while their list has %s, and the type is said to be unchecked', async (_, broken) => {
    const host = await startHost(FILES);
    const { root, call, add } = host;
    const file = 'geo/point.json';
    const { disk } = await call('file.read', { file });
    writeFiles(root, { 'geo/meta/entity_type': broken });
    await expect.poll(() => problemsOf(host)).not.toEqual([]);

    await call('file.keepDraft', { file, text: '{', base: disk!.hash });
    expect(await call('file.check', { file, text: '{' })).toMatchObject({ kind: 'schema' });
    expect(await call('file.save', { file, text: '{}', base: disk!.hash })).toMatchObject({ saved: true });
    const unchecked = expect.stringContaining(
      '"geo.Point" has errors, so values of that type are not checked',
    );
    const { resolution } = await call('story.forecast', {
      story: 's',
      name: 'x',
      intent: going(BROKEN_VALUE),
    });
    expect(resolution).toMatchObject({ status: 'OK', warnings: [unchecked] });
    await add('x', going(BROKEN_VALUE));
    expect((await rowsOf(host))[0]).toMatchObject({
      warning: unchecked,
      detail: expect.stringMatching(/^geo.Point is not checked/),
    });
  });

  test('keep their unsaved text in reach when the host starts with a broken list', async () => {
    const first = await startHost(FILES);
    const file = 'geo/point.json';
    const { disk } = await first.call('file.read', { file });
    await first.call('file.keepDraft', { file, text: '{}', base: disk!.hash });
    await first.host.close();
    writeFiles(first.root, { 'geo/meta/entity_type': '[{"name": "geo.Point" "schema": "point.json"}]' });

    const { call } = await startHost(first.root);
    expect((await call('intent.resolve', { intent: going(HERE) })).unchecked).toEqual(['geo.Point']);
    expect((await call('file.read', { file })).draft).toMatchObject({ text: '{}' });
    expect(await call('file.save', { file, text: '{}', base: disk!.hash })).toMatchObject({ saved: true });
    expect(await call('file.check', { file, text: '{}' })).toMatchObject({ kind: 'schema' });
  });

  test('report only why they cannot be read, and nothing about their text', async () => {
    const host = await startHost({
      ...FILES,
      'geo/point.json': Buffer.from('{"title": "caf\xe9" 1}', 'latin1'),
    });
    expect(await problemsOf(host)).toEqual(['geo/point.json legacy-encoding']);
  });

  test('are editable, judged as they are typed, and keep their encoding', async () => {
    const { root, call } = await startHost({
      ...FILES,
      'geo/point.json': utf16(`// A place\r\n${JSON.stringify(POINT)}`),
      'geo/data.json': {},
    });
    const file = 'geo/point.json';
    expect((await call('file.list', {})).files).toEqual(
      expect.arrayContaining(['geo/meta/entity_type', file]),
    );
    expect((await failureOf(call('file.read', { file: 'geo/data.json' }))).status).toBe('UNAUTHORIZED');
    expect(await call('file.check', { file, text: '{\n"type": "objet"}' })).toMatchObject({
      kind: 'schema',
      diagnostics: [{ code: 'invalid-schema', line: 2, column: 9 }],
    });
    expect(
      (
        await call('file.check', {
          file: 'geo/meta/entity_type',
          text: '[{"name": "x", "schema": "no.json"}]',
        })
      ).diagnostics,
    ).toMatchObject([{ code: 'dangling-ref', column: 26 }]);
    expect((await call('type.check', { type: 'geo.Point', value: BROKEN_VALUE })).violations).toMatchObject([
      { pointer: '/lgn' },
    ]);
    const { disk } = await call('file.read', { file });
    expect((await call('file.save', { file, text: '{}', base: disk!.hash })).disk!.encoding).toBe(
      'UTF-16LE with BOM',
    );
    expect((await call('type.check', { type: 'geo.Point', value: BROKEN_VALUE })).violations).toEqual([]);
    expect(codesOf(root)).toEqual([]);
  });

  test('are checked by name, in a workspace or not, and stop a test run while they are broken', () => {
    const broken = {
      'geo/meta/entity_type.json': FILES['geo/meta/entity_type'],
      'geo/point.json': { type: 1 },
    };
    for (const files of [broken, { ...MODULES, ...broken }])
      expect(
        cli(['check', 'geo/point.json', '--json'], { cwd: workspaceWith(files) }).json.files,
      ).toMatchObject([{ diagnostics: [{ code: 'invalid-schema' }] }]);
    const cwd = workspaceWith({
      ...MODULES,
      ...broken,
      'a.scenario.yaml': { version: 1, steps: [{ add: { name: 'x', ...going(BROKEN_VALUE) } }] },
    });
    expect(cli(['test'], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/geo\/point\.json:2:11: error invalid-schema/),
    });
  });

  test('may define a type twice alike, but not differently', () => {
    const again = (schema: object, more = {}) =>
      codesOf(workspaceWith({ ...FILES, 'dist/meta/entity_type': [{ name: 'geo.Point', schema }], ...more }));
    expect(again({ ...POINT, description: 'A place', required: ['lng', 'lat'] })).toEqual([]);
    expect(again({ ...POINT, required: [] })).toEqual(['duplicate-type']);
    expect(again({ ...POINT, required: [] }, { '.gitignore': 'dist' })).toEqual(['ignored-copy']);
  });
});

test('the types are listed with their schemas and the modules that use them', async () => {
  const { types } = await (await startHost(FILES)).call('type.list', {});
  expect(types.filter(({ name }) => !name.startsWith('com.'))).toMatchObject([
    { name: 'Color', source: { file: 'geo/meta/entity_type', line: 8 } },
    { name: 'Untyped', schema: null, source: null, modules: [expect.stringContaining('/a#')] },
    {
      name: 'geo.Point',
      schema: POINT,
      source: { file: 'geo/point.json' },
      modules: [expect.stringContaining('/a#'), expect.stringContaining('/b#')],
    },
  ]);
});

test('a schema is inferred from the values seen so far, and applies at once', async () => {
  const { root, add, call } = await startHost(MODULES);
  await add('x', going({ ...HERE, name: 'Home' }));
  await add('y', returning(HERE));
  const { file, values } = await call('type.infer', { type: 'geo.Point' });
  expect([file, values]).toEqual(['types/schemas/geo.Point.schema.json', 2]);
  expect(JSON.parse(read(root, file))).toMatchObject({
    required: ['lat', 'lng'],
    properties: { name: { type: 'string' } },
  });
  expect((await failureOf(add('x', going(BROKEN_VALUE)))).message).toEqual(MEANT);
  expect((await failureOf(call('type.infer', { type: 'geo.Point' }))).message).toContain(
    'has a schema already',
  );
  expect(await call('type.infer', { type: 'https://example.com/../Odd' })).toEqual({
    file: 'types/schemas/example.com-..-Odd.schema.json',
    values: 0,
  });
  expect([JSON.parse(read(root, 'types/meta/entity_type.json')).length, codesOf(root)]).toEqual([2, []]);
});

test('a schema is inferred from what was sent to a handler that threw, or to no module, but not from a huge value', async () => {
  const { root, add, call } = await startHost({
    ...MODULES,
    ...moduleFiles('c', { fail: { with: 'Reading' } }, THROWS),
  });
  const sending = (action: string, type: string, value: unknown) => ({
    action,
    parameters: { with: { type, value } },
  });
  expect((await failureOf(add('x', sending('fail', 'Reading', { degrees: 1 })))).status).toBe(
    'HANDLER_REJECTED',
  );
  await failureOf(add('y', sending('nothing', 'Reading', { degrese: 1 })));
  await failureOf(add('y', sending('nothing', 'Unsent', { size: 1 })));
  await failureOf(add('y', sending('nothing', 'Huge', 'x'.repeat(1_000_000))));
  const keysOf = async (type: string) =>
    JSON.parse(read(root, (await call('type.infer', { type })).file)).required;
  expect([await keysOf('Reading'), await keysOf('Unsent')]).toEqual([['degrees'], ['size']]);
  expect(await failureOf(call('type.infer', { type: 'Huge' }))).toMatchObject({
    status: 'LIMIT_EXCEEDED',
    message: expect.stringContaining('Send a smaller one'),
  });
});

test('a step that no longer resolves or fits is flagged at its place, unless it expects to fail', () => {
  const text = `version: 1
variables: { slip: { lat: 1, lgn: 2 }, count: 3 }
stubs:
  a: { result: 1 }
steps:
  - add: { name: x, action: go, parameters: { to: { type: geo.Point, value: { lat: 1, lgn: 2 } } } }
  - add: { name: x, action: go, parameters: { ot: { type: geo.Point } } }
  - add: { name: x, handler: aa }
  - entity: { name: place, type: geo.Point, data: '\${slip}' }
  - add: { name: x, action: go, parameters: { to: { entity: '\${place}' } } }
  - setLink: { of: x, name: to, value: { lat: north, lng: 2 } }
  - add: { name: x, action: gone }
    expect: { fails: NO_MODULES_FOUND }
  - add: { name: '\${count}', action: '\${count}' }
`;
  const { status, json } = cli(['check', 'a.scenario.yaml', '--strict', '--json'], {
    cwd: workspaceWith({ ...FILES, 'a.scenario.yaml': text }),
  });
  expect([status, json.files[0].diagnostics]).toMatchObject([
    1,
    [
      { code: 'step-would-fail', line: 6, column: 87, message: MEANT },
      { line: 7, message: expect.stringContaining('does not take "ot". Did you mean "to"?') },
      { line: 8, message: expect.stringContaining('Did you mean "a"?') },
      { line: 9, message: MEANT },
      { line: 11, message: expect.stringContaining('/lat must be a number') },
    ],
  ]);
});

test('so is a write through a pointer, and a stub beside a step that expects another mismatch', () => {
  const text = `version: 1
stubs:
  b: { result: { lat: 1 } }
steps:
  - add: { name: x, action: go, parameters: { to: { type: geo.Point, value: { lat: 1, lng: 2 } } } }
  - setLink: { of: x, name: to, pointer: /lat, value: 3 }
  - setLink: { of: x, name: to, pointer: /lat, value: north }
  - add: { name: x, action: go, parameters: { to: { type: geo.Point, value: 3 } } }
    expect: { fails: TYPE_MISMATCH }
`;
  const b = {
    ...puppet('b'),
    'b/meta/action_template': ['b.run', 'b.script'].map((name) => ({
      name,
      nouns: [{ name: 'script' }],
      result: 'geo.Point',
    })),
  };
  const { json } = cli(['check', 'a.scenario.yaml', '--json'], {
    cwd: workspaceWith({ ...FILES, ...b, 'a.scenario.yaml': text }),
  });
  expect(json.files[0].diagnostics).toMatchObject([
    { line: 3, message: expect.stringContaining('/lng is missing') },
    { line: 7, message: expect.stringContaining('/lat must be a number') },
  ]);
});

test("a slip in the name of a result's type is a warning", () => {
  const template = [
    { name: 'b.run', result: 'geo.Pont' },
    { name: 'b.script', nouns: [{ name: 'script' }], result: 'Other' },
  ];
  expect(codesOf(workspaceWith({ ...FILES, 'b/meta/action_template': template }))).toEqual(['similar-type']);
});

test.each([
  ['shop.Ordr', ['similar-type']],
  ['shop.order', ['similar-type']],
  ['shop.Order', []],
  ['shop.Border', []],
  ['shop.Orders', []],
])("a manifest's type %s is held against the types that have schemas", (type, codes) => {
  const types = ['shop.Order', 'shop.Orders'].map((name) => ({ name, schema: { type: 'object' } }));
  const till = moduleFiles('till', { 'shop.price': { order: type } }, '');
  expect(codesOf(workspaceWith({ ...till, 'types/meta/entity_type.json': types }))).toEqual(codes);
});
