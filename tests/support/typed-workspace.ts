// A workspace with every shape of type and filter, and programs for it. `// error: text` marks a line that must fail.
import { moduleFiles, STRING, type Files } from './files.js';

const text = { type: 'string' };
const number = { type: 'number' };
const object = (properties: object, required = Object.keys(properties)) => ({
  type: 'object',
  properties,
  required,
});
const input = (name: string) => ({ name, direction: 'input', required: true });
const WAY = { start: 'geo.Point', end: 'geo.Point' };

const SCHEMAS = {
  'geo.Point': {
    description: 'A place. */ Not code.',
    ...object({ lat: number, lng: number, name: text }, ['lat', 'lng']),
  },
  'geo.Route': object({ km: number, stops: { type: 'array', items: text } }),
  'a.Link': object({ href: text }),
  'a.Item': { enum: ['red', 1, null] },
  'b.Item': { type: 'array', prefixItems: [text, number], minItems: 1, items: false },
  Tree: object({ label: text, children: { type: 'array', items: { $ref: '#' } } }, ['label']),
  Expr: {
    anyOf: [number, { type: 'array', prefixItems: [{ const: '+' }], items: { $ref: '#' }, minItems: 1 }],
  },
  Shape: {
    type: 'object',
    oneOf: [object({ kind: { const: 'dot' } }), object({ kind: { const: 'disc' }, r: number })],
  },
  Both: { type: 'object', allOf: [object({ a: text }), object({ b: number })] },
  Either: { ...object({ a: text, b: text }, []), anyOf: [{ required: ['a'] }, { required: ['b'] }] },
  Scores: { ...object({ best: text }, []), additionalProperties: number },
  Car: object({ constructor: text, valueOf: number, seats: number }, []),
  Box: object({ anything: true, bag: { type: 'object' } }),
  'odd "*/ class': object({ 'a-b': text, '"': number }),
};

export const TYPED_WORKSPACE: Files = {
  'storyscope.json': {},
  'types/meta/entity_type': Object.entries(SCHEMAS).map(([name, schema]) => ({ name, schema })),
  ...moduleFiles('maps', { go: WAY }, ''),
  'maps/meta/action_template': [
    { name: 'go', doc: 'Finds the way.', nouns: [input('start'), input('end')], result: 'geo.Route' },
  ],
  ...moduleFiles('bus', { go: { ...WAY, when: STRING } }, ''),
  ...moduleFiles('picker', { pick: { from: 'geo.Route', hint: STRING, picked: 'geo.Point' }, rest: {} }, ''),
  'picker/meta/action_template': [
    {
      name: 'pick',
      nouns: [input('from'), { name: 'hint', direction: 'input' }, { name: 'picked', direction: 'output' }],
    },
    { name: 'rest' },
  ],
  'notes/main.mjs': '',
  'notes/meta/module': {
    binary: 'main.mjs',
    verb: 'say "*/',
    noun_constraints: [
      { name: 'the note', type: 'Schemaless' },
      { name: 'about', types: ['geo.Point', 'a.Link'] },
    ],
  },
};

/** It compiles with declarations and without. */
export const ORDINARY = `
import { moduleNamed, startModule, untyped, type Intent } from 'storyscope/sdk';
interface Route { km: number; stops: readonly string[] }
interface Facts { Distance: number }
declare const route: Route, facts: Facts, built: Intent;
const module = startModule({ onIntent: () => module.focus(), onTap: async () => (await module.getEntity('e')).data });
const named = moduleNamed('bus').start({ onIntent: () => named.focus() });
await module.addModule('a', { action: 'pick', parameters: { from: { type: 'geo.Route', value: route } } });
await module.addModule('a', { action: 'pick', parameters: { from: { type: ['geo.Route'], value: { km: 1, stops: ['a'] } } } } as const);
await module.addModule('a', untyped(built));
await module.child('a').link('from').set(route);
await module.ownLink('kept').set([route] as const);
await module.createEntity(['geo.Route', 'Schemaless'] as const, route);
await module.show([{ type: 'list', id: 'a', items: [{ title: 'b' }] }, { type: 'fields', fields: facts }] as const);
await module.ownLink('kept').set(module.focus()); // error: Promise
await module.ownLink('kept').set({ late: module.focus() }); // error: Promise
await module.ownLink('kept').set(new Map()); // error: Map
await module.ownLink('kept').set(() => 1); // error: () => number
await module.addModule('a', { handler: 'maps', parameters: { a: { vaule: 1 } } }); // error: vaule
await module.show([{ type: 'fields', fields: { a: true } }]); // error: boolean
`;

export const SENDER = `
import { connect, startModule, type IntentFor, type ResultOf } from 'storyscope/sdk';
import type { Point, Route } from './storyscope-types.js';
const module = startModule({ onIntent: () => null });
const start = { type: 'geo.Point', value: { lat: 1, lng: 2 } } as const;
const end = { entity: await module.createEntity('geo.Point', start.value) };
declare const anyHandler: string | undefined, wide: { action: string };

const { result } = await module.addModule('a', { action: 'go', handler: 'maps', parameters: { start, end } });
result satisfies Route satisfies ResultOf<'go'>;
result.miles; // error: miles
(await module.getEntity(end.entity)).data satisfies Point;
const prepared: IntentFor<'go'> = { action: 'go', parameters: { start, end, when: { value: 'now' } } };
await module.addModule('a', prepared);
await module.addModule('a', { action: 'go', handler: anyHandler, parameters: { start, end: { entity: 'plain' } } });
await module.addModule('a', { action: 'go', parameters: { start, end: { value: { '@type': 'geo.Point', lat: 1, lng: 2 } } } });
await module.addModule('a', { action: 'rest' });
await module.addModule('a', { action: 'pick', parameters: { from: { entity: 'e' }, picked: { type: 'geo.Point' } } });
await module.addModule('a', { handler: 'maps', parameters: { any: { type: 'Thing', value: 1 } } });
await module.addModule('a', {
  action: 'say "*/',
  parameters: { 'the note': { type: 'Schemaless', value: [1] }, about: { type: 'a.Link', value: { href: '/' } } },
});

await module.addModule('a', {
  action: 'go',
  parameters: {
    start: {
      type: 'geo.Point',
      value: {
        lat: 1,
        lng: 2,
        nmae: 'a', // error: 'nmae' does not exist
      },
    },
    end: {
      type: 'geo.Piont', // error: Did you mean '"geo.Point"'
      value: start.value,
    },
  },
});
await module.addModule('a', {
  action: 'go',
  parameters: {
    start,
    end,
    wen: { value: 'now' }, // error: 'wen' does not exist
  },
});
await module.addModule('a', {
  action: 'rset', // error: rset
});
await module.addModule('a', {
  action: 'go',
  handler: 'picker', // error: picker
  parameters: { start, end },
});
await module.addModule('a', { action: 'go' }); // error: 'parameters' is missing
await module.addModule('a', { action: 'go', handler: 'bus', parameters: { start, end } }); // error: 'when' is missing
await module.addModule('a', { action: 'go', parameters: { start, end: { value: start.value } } }); // error: 'type' is missing
await module.addModule('a', { action: 'go', parameters: { start, end: { type: 'geo.Point' } } }); // error: 'value' is missing
await module.addModule('a', { action: 'rest', parameters: { start } }); // error: never
await module.addModule('a', { action: 'pick', parameters: { from: end } }); // error: geo.Route
await module.addModule('a', { action: 'say "*/', parameters: { 'the note': { entity: 'e' }, about: { type: 'a.Link', value: start.value } } }); // error: href
await module.addModule('a', wide); // error: 'string' is not assignable

const picker = module.child<'pick'>('a');
picker.link('picked').watch((point) => point satisfies Point | undefined);
(await picker.link('from').get('/stops/0')) satisfies string | undefined;
await picker.link('from').set('last', { pointer: '/stops/-' });
await picker.link<string>('undeclared').set(1);
await picker.link('from').set('far', { pointer: '/km' }); // error: 'string' is not assignable
await picker.link('from').setEntity(end.entity); // error: geo.Route
picker.link('picked').set; // error: ReadonlyLink
picker.link('start'); // error: "start"
await module.ownLink<string[]>('guests').set([1]); // error: 'number' is not assignable

const client = await connect();
(await client.addModule('s', 'a', { action: 'go', handler: 'maps', parameters: { start, end } })).result.km;
await client.addModule('s', 'a', { action: 'go', parameters: { start } }); // error: 'end' is missing
`;

export const HANDLER = `
import { moduleNamed, startModule, type ContextOf, type IntentOf, type Json, type ModuleContext, type ReceivedIntent } from 'storyscope/sdk';
import type { Link, Point, Route } from './storyscope-types.js';
declare function shared(intent: IntentOf<'maps' | 'bus'>, module: ContextOf<'maps' | 'bus'>): Promise<Route>;
declare function older(intent: ReceivedIntent, module: ModuleContext): void;

const maps = moduleNamed('maps').start({
  async onIntent(intent) {
    older(intent, maps);
    const { start, end } = await maps.values(intent);
    const given = intent.parameters.start;
    if (given.entity === undefined) given.value satisfies Point;
    given.value.lat; // error: possibly 'undefined'
    start.lgn; // error: lgn
    (await maps.link('end').get()) satisfies Point | undefined;
    maps.link('end').set; // error: ReadonlyLink
    maps.link('when'); // error: "when"
    await maps.addModule('next', intent);
    return { km: end.lat - start.lat, stops: ['a'] as const };
  },
});
moduleNamed('maps').start({ onIntent: shared });
moduleNamed('maps').start({ onIntent: async () => ({ miles: 1, stops: [] }) }); // error: 'km' is missing
moduleNamed('mpas'); // error: mpas
moduleNamed<string>('draft').start({ onIntent: ({ parameters }) => parameters.any?.value });
moduleNamed('maps', 'bus').start({
  async onIntent(intent, module) {
    const { start, when } = await module.values(intent);
    return [start satisfies Point, when satisfies string | undefined];
  },
});
moduleNamed('picker').start({
  async onIntent(intent, module) {
    if (intent.action === 'go') return; // error: no overlap
    if (intent.action === 'rest') return intent.parameters.from; // error: 'from' does not exist
    const { from, hint, picked } = await module.values(intent);
    [from satisfies Route, picked satisfies Point | undefined];
    hint.length; // error: possibly 'undefined'
    await module.link('picked').set({ lat: 1, lng: 2 });
    await module.link('picked').set({ lat: 1, lgn: 2 }); // error: lgn
  },
});
startModule({
  async onIntent(intent, module) {
    if (intent.action !== 'say "*/') return;
    const values = await module.values(intent);
    [values['the note'] satisfies Json, values.about satisfies Point | Link];
    values['the note'] satisfies string | number | boolean | null | unknown[]; // error: Json
    const { about } = intent.parameters;
    if (about.type === 'a.Link') about.value?.href;
  },
});
`;

export const VALUES = `
import { startModule, type Json } from 'storyscope/sdk';
import type { AItem, BItem, Both, Car, Either, Expr, Class, Scores, Shape, Tree } from './storyscope-types.js';
interface Bag { size: number }
declare const bag: Bag, all: [AItem, Both, Car, Either, Expr, Class, Scores, Shape, Tree];
all satisfies Json;
['a'] satisfies BItem;
const { createEntity: make } = startModule({ onIntent: () => null });
make('a.Item', null);
make('a.Item', 'blue'); // error: blue
make('b.Item', ['a', 1] as const);
make('b.Item', ['a', 1, 2]); // error: 3 element
make('Tree', { label: 'a', children: [{ label: 'b', children: [] }] } as const);
make('Tree', { label: 'a', children: [{ lable: 'b' }] }); // error: lable
make('Expr', ['+', 1, ['+', 2]] as const);
make('Expr', ['+', ['-']]); // error: "-"
make('Shape', { kind: 'disc', r: 1 });
make('Shape', { kind: 'dot', r: 1 }); // error: 'r' does not exist
make('Both', { a: 'a', b: 1 });
make('Both', { a: 'a', b: 1, c: 2 }); // error: 'c' does not exist
make('Either', { b: 'b' });
make('Either', {}); // error: Either
make('Scores', { best: 'ann', ann: 1 });
make('Scores', { ann: true }); // error: boolean
make('Car', { seats: 1 });
make('Car', { constructor: 'Lotus' });
make('Car', { valueOf: 'a' }); // error: 'string' is not assignable
make('Box', { anything: bag, bag });
make('Box', { anything: 1, bag: 1 }); // error: number
make('odd "*/ class', { 'a-b': 'a', '"': 1 });
make('com.google.fuchsia.string', 1); // error: 'number' is not assignable
make('NamedNowhere', bag);
make(['Both', 'a.Link'], { a: 'a', b: 1 }); // error: href
`;

export const FIXTURES = `
import { test } from 'storyscope/playwright';
import { untyped } from 'storyscope/sdk';
interface Route { km: number; stops: readonly string[] }
declare const route: Route;
test('typed', async ({ host, desktop }) => {
  const story = host.story('s');
  const from = { type: 'geo.Route', value: route } as const;
  await story.add('a', { action: 'pick', parameters: { from } });
  await story.add('a', untyped({ action: 'wrong on purpose' }));
  await story.instance('a').setLink('from', route);
  await host.stub('maps', { result: route, delayMs: 1 });
  await host.stub('bus', { result: [route] });
  await desktop.window.composer.compose({ action: 'pick', parameters: { from } }, { name: 'a' });
  (await story.add('a', { action: 'go', handler: 'maps', parameters: { start: { entity: 'e' }, end: { entity: 'e' } } })).result.kms; // error: 'kms' does not exist
  await story.add('a', { action: 'pick', parameters: { form: from } }); // error: 'form' does not exist
  await story.instance('a').add('b', { action: 'pick', parameters: { from, hint: { value: 1 } } }); // error: 'number' is not assignable
  await story.instance('a').setLink('from', { km: 1 }); // error: 'stops' is missing
  await story.instance('a').setLink('form', route); // error: "form"
  await host.stub('maps', { result: { km: 'far', stops: [] } }); // error: 'string' is not assignable
  await host.stub('mpas', null); // error: mpas
});
`;
