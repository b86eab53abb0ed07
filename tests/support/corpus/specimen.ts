// The corpus that exploring is measured on: small modules, each with one planted fault or with none.

export interface Specimen {
  name: string;
  language: 'ts' | 'mjs' | 'py';
  /** For each action, its parameters and their types. A name that ends in `?` is optional, and one in `!` an output. */
  actions: Record<string, Record<string, string>>;
  result?: string;
  source: string;
  /** What is wrong with it, and the edit that fixes that. */
  fault?: { kind: string; fix: [from: string, to: string] };
}

const text = { type: 'string' };
const object = (properties: object, ...required: string[]) => ({ type: 'object', properties, required });

export const TYPES = {
  City: object({ name: { type: 'string', minLength: 1, maxLength: 20 }, country: text }, 'name'),
  Person: object(
    { name: text, email: { type: 'string', format: 'email' }, address: object({ town: text }, 'town') },
    'name',
  ),
  Scores: { type: 'array', items: { type: 'integer', minimum: 0, maximum: 100 } },
  Stars: { type: 'integer', minimum: 0, maximum: 5 },
  Measure: object(
    { amount: { type: 'number' }, unit: { enum: ['m', 'km', 'ft', 'mi', 'yd', 'in', 'nmi'] } },
    'amount',
    'unit',
  ),
  Options: { type: 'array', items: { type: 'string', minLength: 1 }, minItems: 1, maxItems: 4 },
  Total: object({ total: { type: 'number', minimum: 0 } }, 'total'),
  Shape: {
    oneOf: [
      object(
        { kind: { const: 'circle' }, radius: { type: 'number', exclusiveMinimum: 0 } },
        'kind',
        'radius',
      ),
      object({ kind: { const: 'group' }, parts: { type: 'array', items: { $ref: '#' } } }, 'kind', 'parts'),
    ],
  },
  Booking: object(
    { day: { type: 'string', format: 'date' }, code: { type: 'string', pattern: '^[A-Z]{3}-\\d{2}$' } },
    'day',
    'code',
  ),
};

const PRELUDES = {
  js: `import { startModule } from 'storyscope/sdk';
const sleep = (ms) => new Promise((done) => setTimeout(done, ms));
const say = (...lines) => module.show(lines.map((line) => (typeof line === 'string' ? { type: 'text', text: line } : line)));
const button = (id) => ({ type: 'button', id, label: id });
const given = (intent, name) => intent.parameters[name]?.value;
`,
  py: `import asyncio, os, random, sys, time
from storyscope import Module
module = Module()
def say(*lines):
    return module.show([{"type": "text", "text": line} if isinstance(line, str) else line for line in lines])
def given(intent, name):
    return intent.value(name)
`,
};

const typeName = (type: string) => (type === 'string' ? 'com.google.fuchsia.string' : `corpus.${type}`);

/** The files of a workspace that has these modules. */
export function filesOf(specimens: Specimen[], fixed = false): Record<string, string> {
  const types = Object.entries(TYPES).map(([name, schema]) => ({ name: typeName(name), schema }));
  const files: Record<string, unknown> = {
    'storyscope.json': { version: 1 },
    'types/meta/entity_type.json': types,
  };
  for (const { name, language, actions, result, source, fault } of specimens) {
    const declared = Object.entries(actions).map(([action, given]) => ({
      action: `${name}.${action}`,
      given: Object.entries(given),
    }));
    const bare = (parameter: string) => parameter.replace(/[?!]$/, '');
    const intent_filters = declared.map(({ action, given }) => ({
      action,
      parameters: given.map(([parameter, type]) => ({ name: bare(parameter), type: typeName(type) })),
    }));
    files[`${name}/meta/${name}.cmx`] = {
      program: { binary: `main.${language}` },
      facets: { 'fuchsia.module': { '@version': 2, intent_filters } },
    };
    files[`${name}/meta/action_template.json`] = declared.map(({ action, given }) => ({
      name: action,
      result: result && typeName(result),
      nouns: given.map(([parameter]) => ({
        name: bare(parameter),
        direction: parameter.endsWith('!') ? 'output' : 'input',
        required: bare(parameter) === parameter,
      })),
    }));
    if (fault && !source.includes(fault.fix[0])) throw new Error(`The fix of ${name} does not apply.`);
    const code = fixed && fault ? source.replace(fault.fix[0], () => fault.fix[1]) : source;
    files[`${name}/main.${language}`] =
      language === 'py' ? `${PRELUDES.py}${code}\nmodule.run()\n` : `${PRELUDES.js}${code}\n`;
  }
  return Object.fromEntries(
    Object.entries(files).map(([file, content]) => [
      file,
      typeof content === 'string' ? content : JSON.stringify(content),
    ]),
  );
}
