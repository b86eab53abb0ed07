// A value arrives as it was sent, or the user is told where it changed.
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runs } from '../../support/arbitraries.js';
import {
  cli,
  facet,
  failureOf,
  puppet,
  rawSocket,
  read,
  run,
  script,
  serve,
  startHost,
  STRING,
  workspaceWith,
} from '../../support/harness.js';
import { python, pythonScript } from '../../support/python.js';

const ID = '1311768467463790321';
const refusal = (place: string) =>
  expect.stringContaining(
    `${ID} at ${place} would arrive as 1311768467463790300, since numbers travel as doubles. Write it as a string.`,
  );

describe('an integer whose digits would change is refused, with its place', () => {
  test("in a Python module's result, links, entities and intents", async () => {
    const { add, logs } = await startHost({ ...python, ...puppet('a') });
    for (const [expression, place] of [
      [`{"orders": [{"id": ${ID}}]}`, 'result.orders[0].id'],
      [`await module.own_link("kept").set({"id": ${ID}})`, 'value.id'],
      [`await module.create_entity("t", [1, ${ID}])`, 'data[1]'],
      [
        `await module.add_module("c", {"handler": "a", "parameters": {"n": {"type": "t", "value": ${ID}}}})`,
        'intent.parameters.n.value',
      ],
    ]) {
      expect((await failureOf(add('x', pythonScript(`return ${expression}`)))).message).toEqual(
        refusal(place),
      );
      expect(await logs()).toContainEqual(refusal(place));
    }
  });

  test('in a bare frame, and in one message of a batch alone', async () => {
    const { host } = await startHost({});
    const { ask, send, socket } = await rawSocket(host.url);
    await ask('hello', { protocol: 1, token: host.token, features: ['batch'] });
    const creating = (id: number, data: string) =>
      `{"jsonrpc":"2.0","id":${id},"method":"entity.create","params":{"story":"s","type":"t","data":${data}}}`;
    expect((await send(creating(2, `{"a b": ${ID}}`))).error).toMatchObject({
      message: refusal('data["a b"]'),
      data: { status: 'INVALID_COMMAND' },
    });
    const answers = [];
    socket.on('message', (frame) => answers.push(...[JSON.parse(String(frame))].flat()));
    socket.send(`[${creating(3, `"${ID}"`)}, ${creating(4, '1e999')}, ${creating(5, '1')}]`);
    await expect
      .poll(() => Object.fromEntries(answers.map(({ id, error }) => [id, error?.message ?? 'OK'])))
      .toEqual({
        3: 'OK',
        4: expect.stringContaining('1e999 at data would arrive as null'),
        5: 'OK',
      });
  });

  test('on the command line, where a key given twice gets a warning', () => {
    const cwd = workspaceWith(puppet('a'));
    const parameters = `{"n": {"type": "t", "value": ${ID}}}`;
    const intent = `{"action": "a.run", "parameters": ${parameters}}`;
    for (const args of [
      ['add', 's', 'x', '--intent', intent],
      ['resolve', '--intent', intent],
    ])
      expect(cli(args, { cwd })).toMatchObject({ status: 2, stderr: refusal('parameters.n.value') });
    expect(cli(['suggest', '--parameters', parameters], { cwd })).toMatchObject({
      status: 2,
      stderr: refusal('n.value'),
    });
    expect(cli(['resolve', '--intent', '{"action": "b", "action": "a.run"}'], { cwd })).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('The key action is given twice'),
    });
  });

  test('in a scenario, the settings and a trace', async () => {
    const { root, add, call } = await serve(
      workspaceWith({
        ...puppet('a'),
        'storyscope.json': `{\n"modules": {"a": {"stub": {"result": {"id": ${ID}}}}}}`,
        'id.scenario.yaml': `version: 1\nsteps:\n  - add: { name: x, action: a.run }\n    expect: { result: { id: 1311768467463790399 } }\n`,
      }),
    );
    expect((await call('workspace.problems', {})).problems).toMatchObject([
      { file: 'id.scenario.yaml', code: 'inexact-number', severity: 'error', line: 4, column: 29 },
      {
        file: 'storyscope.json',
        code: 'inexact-number',
        line: 2,
        message: refusal('modules.a.stub.result.id'),
      },
    ]);
    expect(cli(['test'], { cwd: root }).status).toBe(1);

    await add('x', run('a'));
    cli(['export', 's', 'bug.trace.jsonl'], { cwd: root });
    const text = read(root, 'bug.trace.jsonl').replace('1311768467463790300', ID);
    expect((await failureOf(call('trace.import', { text }))).message).toEqual(refusal('event.result.id'));
  });
});

test('any JSON that JavaScript writes comes back from Python, a link and an entity as it was sent', async () => {
  const { add } = await startHost({
    ...python,
    'py/meta/py.cmx': facet({ py: { script: STRING, data: 'any' } }, {}, 'main.py'),
  });
  const { parameters } = pythonScript(`await module.own_link("kept").set(intent.value("data"))
reference = await module.create_entity("t", await module.own_link("kept").get())
return (await module.get_entity(reference))["data"]`);
  const large = [2 ** 53 + 2, 2 ** 60, 1e21, 1e23, -1.5e300, 5e-324, 0.1 + 0.2, ID, '\ud800\0'];
  await fc.assert(
    fc.asyncProperty(fc.json({ stringUnit: 'binary' }), async (text) => {
      const value = JSON.parse(JSON.stringify(JSON.parse(text)));
      const { result } = await add('x', {
        action: 'py',
        parameters: { ...parameters, data: { type: 'any', value } },
      });
      expect(result).toEqual(value);
    }),
    { ...runs(200), examples: [[JSON.stringify(large)], ['{"__proto__": {"a": 1}}']] },
  );
});

describe('what JSON makes of a JavaScript value is in the log', () => {
  test('for a result', async () => {
    const { add, logs } = await startHost(puppet('a'));
    const values = `return { mean: 0 / 0, by: { tag: new Map([[1, 2]]) }, list: [undefined], later: Promise.resolve(), when: new Date('no') }`;
    expect((await add('x', script('a', values))).result).toEqual({
      mean: null,
      by: { tag: {} },
      list: [null],
      later: {},
      when: null,
    });
    expect(await logs()).toEqual([
      'storyscope: result.mean is NaN, which JSON turns into null.',
      'storyscope: result.by.tag is a Map, which JSON turns into {}. Use Object.fromEntries.',
      'storyscope: result.list[0] is undefined, which JSON turns into null.',
      'storyscope: result.later is a Promise, which JSON turns into {}. Is an await missing?',
      'storyscope: result.when is an invalid Date, which JSON turns into null.',
    ]);
  });

  test('for all else that a module sends, and a few times at most', async () => {
    const { add, call, logs } = await startHost({ ...puppet('a'), ...puppet('b') });
    await add(
      'x',
      script(
        'a',
        `await module.ownLink('kept').set({ tags: new Set('a') });
         await module.createEntity('t', new (class Money { #cents = 1 })());
         await module.addModule('c', { handler: 'b', parameters: { n: { type: 't', value: { run() {} } } } });
         await module.show([{ type: 'input', id: 'code', label: 'Code' }, { type: 'fields', fields: { Mean: 1 / 0 } }]).catch(() => {});
         await module.show([{ type: 'input', id: 'code', label: 'Code' }]);`,
      ),
    );
    await call('view.tap', { story: 's', path: ['x'], id: 'code', value: 'return Array(1000).fill(NaN)' });
    expect((await logs()).filter((line) => line.startsWith('storyscope:'))).toEqual([
      expect.stringContaining('link.set: value.tags is a Set'),
      expect.stringContaining('entity.create: data is a Money, which JSON turns into {}'),
      expect.stringContaining(
        'story.addModule: intent.parameters.n.value.run is a function, which JSON leaves out',
      ),
      expect.stringContaining('view.show: view[1].fields.Mean is Infinity'),
      ...[0, 1, 2, 3, 4].map((index) => expect.stringContaining(`result[${index}] is NaN`)),
      expect.stringContaining('995 more'),
    ]);
  });

  test('but not for what JSON carries well', async () => {
    const { add, logs } = await startHost(puppet('a'));
    const values = `const shared = { n: 1 };
      return { absent: undefined, at: new Date(0), url: new URL('http://a/'), twice: [shared, shared],
        bare: Object.create(null), point: new (class { x = 1 })(), zero: -0 }`;
    expect((await add('x', script('a', values))).result).toMatchObject({
      at: '1970-01-01T00:00:00.000Z',
      point: { x: 1 },
    });
    expect(await logs()).toEqual([]);
  });

  test("and on a script's own stderr", async () => {
    const { add } = await startHost(puppet('a'));
    const printed = vi.spyOn(console, 'error').mockImplementation(() => undefined);
    onTestFinished(() => printed.mockRestore());
    await add('x', { handler: 'a', parameters: { n: { type: 't', value: NaN } } });
    expect(printed.mock.calls).toEqual([[expect.stringContaining('intent.parameters.n.value is NaN')]]);
  });
});

test('what JSON cannot hold at all is refused with its place, in either language', async () => {
  const { add, logs } = await startHost({ ...puppet('a'), ...python });
  for (const [intent, words] of [
    [script('a', 'return { ids: [1n] }'), 'result.ids[0] is a BigInt'],
    [script('a', 'const a = { b: {} }; a.b.up = a.b.again = a; return a'), 'result.b.again is circular'],
    [script('a', "await module.ownLink('kept').set({ id: 1n })"), 'link.set: value.id is a BigInt'],
    [pythonScript('return {"mean": float("nan")}'), 'result.mean is nan'],
    [pythonScript('return [{"tags": {1}}]'), 'result[0].tags is of type set'],
    [pythonScript('await module.own_link("kept").set({"raw": b""})'), 'link.set: value.raw is of type bytes'],
    [pythonScript('a = []\na.append(a)\nreturn a'), 'hold itself'],
  ] as const)
    expect((await failureOf(add('x', intent))).message).toContain(words);
  expect((await add('x', pythonScript('return {"by": {2024: 1}}'))).result).toEqual({ by: { 2024: 1 } });
  expect(await logs()).toContain('storyscope: result.by has the key 2024, which JSON turns into a string.');
});

test('a scalar that YAML would change gets a warning, and the sure ones are quoted by --fix', () => {
  const scenario = (zip: string, phone: string) => `version: 1
timeoutMs: 1e4
variables:
  zip: ${zip}
  phone: ${phone}
  release: 1.10
  commit: 12e3
  fine: [0, 1.5, -3, "007", true] # as it is spelt
  order: Order #5
  color: #fff
  greeting: { text: Hello, world }
steps:
  - add: { name: x, action: a.run }
`;
  const cwd = workspaceWith({ ...puppet('a'), 'a.scenario.yaml': scenario('02134', '+442079460000') });
  const { status, json } = cli(['check', '.', '--strict', '--json'], { cwd });
  const { diagnostics } = json.files.find(({ file }) => file.endsWith('.yaml'));
  expect([status, diagnostics.map(({ line, severity, code }) => `${line} ${severity} ${code}`)]).toEqual([
    1,
    [
      ...[4, 5, 6, 7].map((line) => `${line} warning number-spelling`),
      ...[9, 10, 11].map((line) => `${line} warning text-cut-short`),
    ],
  ]);
  expect(diagnostics[0].message).toContain('02134 is read as the number 2134');
  cli(['check', '.', '--fix'], { cwd });
  expect(read(cwd, 'a.scenario.yaml')).toBe(scenario('"02134"', '"+442079460000"'));
});
