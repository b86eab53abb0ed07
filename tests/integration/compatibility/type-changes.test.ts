// A release's consumer program refuses the changes of type that would break a program, and accepts the rest.
import { expect, test } from 'vitest';
import { FIRST_RELEASE } from '../../compatibility/releases.js';
import { declarationErrors, typeBreaks } from '../../compatibility/surface/types.js';

const consumer = FIRST_RELEASE.text('surface/consumer.ts.txt');

/** The imports, and the parts whose headings have this text. Compiling all the parts takes seconds. */
function partsAbout(heading: string) {
  const [imports, ...parts] = consumer.split(/^(?=\/\/ )/m);
  return imports + parts.filter((part) => part.split('\n')[0].includes(heading)).join('');
}

/** Makes each replacement in whichever declaration files have its text. */
function after(changes, program = consumer, check = typeBreaks) {
  const unused = new Set(changes);
  const breaks = check(program, (text) => {
    for (const change of changes) {
      const edited = text.replaceAll(...change);
      if (edited !== text) unused.delete(change);
      text = edited;
    }
    return text;
  });
  expect([...unused], 'no declaration has these').toEqual([]);
  return breaks;
}

const member = (type: string, text: string) => [
  new RegExp(`(?:interface|class) ${type} [^{]*\\{`, 'g'),
  `$& ${text}`,
];

// What changes; how; the part of the program that then fails; what its error says.
test.each([
  ['a removed function', [/(export \{.*)\bconnect,/g, '$1'], 'sdk.connect', 'connect'],
  [
    'a removed type',
    [/(export type \{.*) ChildState,/g, '$1'],
    'sdk.ChildState',
    "no exported member 'ChildState'",
  ],
  [
    'a class made a type',
    ['export { ConsoleWindow }', 'export type { ConsoleWindow }'],
    'kit.ConsoleWindow',
    'new kit.ConsoleWindow',
  ],
  ['a removed method', ['ownLink(', 'extra('], 'sdk.ModuleContext, read', 'ownLink'],
  [
    'a removed member of a type that is not exported',
    ['intentsTo(', 'extra('],
    'kit.ConsoleWindow, read',
    'intentsTo',
  ],
  ['a removed option', ['onStop?(', 'extra?('], 'sdk.ModuleOptions, sent', 'onStop'],
  ['a new required option', member('ModuleOptions', 'extra: string;'), 'sdk.ModuleOptions, sent', 'extra'],
  [
    'a narrowed parameter',
    ['createEntity(type: string | readonly string[]', 'createEntity(type: string'],
    'ModuleContext, read',
    'createEntity',
  ],
  ['a parameter made required', ['erase(pointer?:', 'erase(pointer:'], 'sdk.Link, read', 'erase'],
  ['a value no longer taken', [" | 'Scenarios'", ''], 'kit.ConsoleWindow, read', 'show'],
  ['a callback that is given less', ['(state: ChildState) =>', '() =>'], 'sdk.Child, read', 'watch'],
  [
    'a callback that must return something',
    ['(state: ChildState) => unknown', '(state: ChildState) => string'],
    'sdk.Child, read',
    'watch',
  ],
  [
    'a member made optional',
    ['consoleUrl: string', 'consoleUrl?: string'],
    'kit.ServedHost, read',
    'consoleUrl',
  ],
  [
    'a result made nullable',
    ['Promise<Entity>', 'Promise<Entity | null>'],
    'sdk.ModuleContext, read',
    'Entity',
  ],
  ['a removed status', ['"INVALID_MOD", ', ''], 'sdk.Status, read', 'INVALID_MOD'],
  ["a removed member of a method's result", ['busUrl:', 'extra:'], 'call workspace.get', 'busUrl'],
  ['a removed matcher', ['toShowText(', 'extra('], 'kit.expect toShowText', 'toShowText'],
  [
    'a removed option of a matcher',
    ['timeout?: number', 'extra?: number'],
    'kit.expect toBeRunning',
    'timeout',
  ],
  ['a removed fixture', ['browserConsole:', 'extra:'], 'kit.StoryscopeFixtures, read', 'browserConsole'],
  ['fixtures that `test` lacks', [' & StoryscopeFixtures,', ','], 'kit.test', 'fixtures'],
])('refuses %s', (_what, change, heading, words) => {
  expect(after([change], partsAbout(heading)).join('\n')).toContain(words);
});

const HARMLESS = {
  'a new export': [/export \{ startModule.*/g, '$& export declare function extra(): void;'],
  'new methods and fixtures': member(
    '(?:Client|ModuleContext|InstanceHandle|HostControls|Sandbox|StoryscopeFixtures)',
    'extra(): void;',
  ),
  'a new private member': member('ConsoleWindow', 'private extra;'),
  'new optional members of what is sent': member('(?:ModuleOptions|Intent)', 'extra?: string;'),
  'a new overload': member('Link', 'get(extra: string[]): Promise<Json[]>;'),
  'a new optional parameter': ['setEntity(reference: string', '$&, extra?: boolean'],
  'a wider parameter': ['getEntity(reference: string', '$& | Entity'],
  'a callback that is given more': ['(state: ChildState', '$&, extra: number'],
  'a new value': ['type ChildState =', "$& 'extra' |"],
  'a new status': [
    /( +)INVALID_MOD: "INVALID_MOD";|"INVALID_MOD",/g,
    (found) => `${found} ${found.replaceAll('INVALID_MOD', 'EXTRA')}`,
  ],
  'a new kind of event': [/(type StoryEvent = .*);/g, "$1 | { kind: 'extra' };"],
  'a new matcher': ['toShowText(', 'extra(this: ExpectMatcherState, instance: InstanceHandle): Outcome; $&'],
  'renamed types that are not exported': [/\b(TimelinePanel|HostControls|BusAddress|Timing)\b/g, 'Extra$1'],
};

test('accepts additions, wider parameters and new names for types that are not exported', () => {
  expect(after(Object.values(HARMLESS))).toEqual([]);
});

test('a declaration that imports a file which is gone is refused, though any program would compile', () => {
  const lost = [/(import type \{ Stub \} from )'.*'/g, "$1'./extra.js'"];
  expect(after([lost], partsAbout('sdk.connect'), declarationErrors).join('\n')).toContain(
    "Cannot find module './extra.js'",
  );
});
