import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { firstDifference } from '../../../src-main/automation/match.js';
import { completeScenario } from '../../../src-main/scenario-format/completion.js';
import { readScenario } from '../../../src-main/scenario-format/read-scenario.js';
import { escapeReferences, substitute } from '../../../src-main/scenario-format/variables.js';
import { decode } from '../../../src-main/workspace/fs/encoding.js';
import { jsonSchemas } from '../../../src-main/workspace/settings/json-schemas.js';
import { damaged, noise, runs } from '../../support/arbitraries.js';
import { EXAMPLE, read } from '../../support/files.js';

const reading = (text: string) => readScenario('a.scenario.yaml', text);
const steps = (body: string) => `version: 1\nsteps:\n  - add: { name: x, action: go }\n${body}\n`;

describe('a mistake is reported with its place and a suggestion', () => {
  test.each([
    ['    expect: { outcom: reused }', '4:15 unknown-key', 'Did you mean "outcome"'],
    ['    expect:\n      - state: running\n      - txet: hi', '6:9 unknown-key', 'Did you mean "text"'],
    ['    expects: { outcome: reused }', '4:5 unknown-key', 'Did you mean "expect"'],
    ['    expect: { outcome: resued }', '4:24 invalid-value', 'Did you mean "reused"'],
    ['    expect: { fails: NO_MODULE_FOUND }', '4:22 invalid-value', 'Did you mean "NO_MODULES_FOUND"'],
    ['    expect: { intents: [{ parameter: {} }] }', '4:27 unknown-key', 'Did you mean "parameters"'],
    ['    expect: {}', '4:5 invalid-value', 'expects nothing'],
    ['    expect: { instance: x }', '4:5 invalid-value', 'expects nothing'],
    ['    expect: []', '4:5 invalid-value', 'expects nothing'],
    ['    expect:', '4:12 invalid-value', 'expected an expectation'],
    ['    expect: { text: a, text: b }', '4:24 duplicate-key', '"text"'],
    ['    expect: { text: “a” }', '4:21 wrong-quotes', 'curly'],
    ['    expect: { result: .inf }', '4:23 invalid-value', 'no such number'],
    [
      "    expect: { text: '${nmae}' }\nvariables: { name: 1 }",
      '4:21 unknown-variable',
      'Did you mean "name"',
    ],
    ['    remove: x', '4:5 invalid-step', 'A step does one thing'],
    ['  - title: nothing', '4:5 invalid-step', 'does nothing'],
    ['  - story: stop\n    expect: { text: a }', '5:15 invalid-step', '"instance"'],
    ['  - crash: x\n    expect: { outcome: reused }', '5:15 invalid-step', 'Only an add'],
    ['  - tap: { in: x, on: 12 }', '4:23 wrong-type', 'Put it in quotes'],
    ['  - tap: { in: x }', '4:5 missing-field', 'has no "on"'],
    ['\t- remove: x', '4:1 invalid-yaml', 'Tabs'],
    ['  - check: note: this', '4:12 invalid-yaml', 'needs quotes'],
    ['  - check: *bold*', '4:12 invalid-yaml', 'needs quotes'],
    ['```', '4:1 invalid-yaml', 'Markdown fence'],
    ['name:\u00a0x', '4:1 invalid-yaml', 'no-break'],
  ])('%j', (body, place, message) => {
    const { scenario, diagnostics } = reading(steps(body));
    expect(scenario).toBeNull();
    expect(diagnostics.map(({ line, column, code }) => `${line}:${column} ${code}`)).toEqual([place]);
    expect(diagnostics[0].message).toContain(message);
  });

  test.each([
    ['', 'must be an object'],
    ['steps: [{ story: stop }]', 'has no "version"'],
    ['version: 4\nsteps: 3', 'version 4; this Storyscope reads up to 3'],
    ['version: 1\nsteps: []', 'must have a step'],
    ['version: 1\nsteps: &a [*a]', '128'],
    ['['.repeat(900_000), '128'],
    ['- '.repeat(400_000), '128'],
    [
      `a: &a [x, x]\n${Array.from({ length: 30 }, (_, n) => `k${n}: &k${n} [${`*${n ? `k${n - 1}` : 'a'}, `.repeat(9)}]`).join('\n')}`,
      'alias',
    ],
  ])('the whole file: %.40j', (text, message) => {
    expect(reading(text).diagnostics).toMatchObject([
      { severity: 'error', message: expect.stringContaining(message) },
    ]);
  });
});

const EXAMPLE_TEXT = read(EXAMPLE, 'scenarios/recovery.scenario.yaml');

test.each([
  Buffer.from(`\ufeff${EXAMPLE_TEXT}`),
  Buffer.from(`\ufeff${EXAMPLE_TEXT.replaceAll('\n', '\r\n')}`, 'utf16le'),
  Buffer.from(EXAMPLE_TEXT.replaceAll('\n', '\r')),
])('encodings and line ends make no difference: %#', (bytes) => {
  expect(reading(decode(bytes).text).scenario).toEqual(reading(EXAMPLE_TEXT).scenario);
  expect(reading(EXAMPLE_TEXT).scenario?.steps[1].tap?.on).toBe('Casa Limón');
});

test('no text makes the reader or the completion throw', () => {
  const { scenario: schema } = jsonSchemas();
  fc.assert(
    fc.property(fc.oneof(damaged(fc.constant(EXAMPLE_TEXT)), noise), fc.nat(), (text, offset) => {
      const { scenario, diagnostics } = reading(text);
      expect(scenario === null).toBe(diagnostics.some(({ severity }) => severity === 'error'));
      completeScenario(schema, text, offset % (text.length + 1));
    }),
    runs(1000),
  );
});

test.each([
  [{ a: 1 }, { a: 1, b: 2 }, undefined],
  [{ a: { b: [1, { c: 2 }] } }, { a: { b: [1, { c: 3 }] } }, '.a.b[1].c'],
  [{ 'a.b': { c: 1 } }, { 'a.b': { c: 2 } }, '["a.b"].c'],
  [[1], [1, 2], ''],
  [{ a: null }, {}, '.a'],
  [{ a: '${any}' }, { a: null }, undefined],
  [{ a: '${any}' }, {}, '.a'],
  [{ toString: '${any}' }, {}, '.toString'],
  ['1', 1, ''],
  [{}, [], ''],
])('%j against %j differs at %j', (expected, actual, place) => {
  expect(firstDifference(expected, actual)).toBe(place);
});

test('a variable keeps its type alone and is spelt out in text; escaping undoes both', () => {
  const variables = new Map([['n', { a: 1 }]]);
  expect(substitute(['${n}', 'is ${n}', '$${n}'], variables)).toEqual([{ a: 1 }, 'is {"a":1}', '${n}']);
  fc.assert(
    fc.property(
      fc.string({ unit: fc.constantFrom('$', '{', '}', 'n') }),
      (text) => substitute(escapeReferences(text), variables) === text,
    ),
    runs(1000),
  );
});

test.each([
  ['ver|', 'version'],
  ['steps:\n  - |', 'crash'],
  ['steps:\n- add: { name: x }\n  |', 'expect'],
  ['steps:\n  - add:\n      name: x\n      |', 'parameters'],
  ['steps:\n  - add: { name: x, action: |', 'com.x.go'],
  ['steps:\n  - remove: x\n    expect:\n      - text: a\n        sta|', 'state'],
  ['steps:\n  - remove: x\n    expect:\n      text: a\n      outcome: |', 'replaced'],
  ['steps:\n  - remove: x\n  - expect: { text: "a, b", module: |', 'maps'],
  ['stubs:\n  maps:\n    |', 'delayMs'],
])('completion at %j offers %s', (text, label) => {
  const { items } = completeScenario(
    jsonSchemas({ action: ['com.x.go'], module: ['maps'] }).scenario,
    text.replace('|', ''),
    text.indexOf('|'),
  );
  expect(items.map((item) => item.label)).toContain(label);
});
